using System.Diagnostics;
using NATS.Client.Core;
using TestBench.Reports.Folder;

namespace TestBench.Farm;

/// <summary>The workers of one run: found at its start, kept at work while it goes, and let go at its end.</summary>
internal sealed class Crew(NatsConnection connection, string run, Action<string> notice)
{
    // A scenario that brings its worker down would otherwise go round for ever.
    private const int MostReturns = 3;
    private static readonly TimeSpan CallInterval = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan QuickAnswer = TimeSpan.FromSeconds(2);

    // Joining and leaving wait for equipment.
    private static readonly TimeSpan SlowAnswer = TimeSpan.FromSeconds(90);

    private readonly List<Member> _members = [];

    /// <summary>A worker that takes no work for this long is not waited for.</summary>
    public TimeSpan Patience { get; init; } = Worker.Patience;

    /// <summary>By seat.</summary>
    public IReadOnlyList<(string Name, Reply Offer)> Members => [.. _members.Select(member => (member.Name, member.Offer))];

    public ulong AllSeats => Seats(_ => true);

    public ulong LiveSeats => Seats(member => !member.Gone);

    public ulong SeatsLike(int seat) => Seats(member => member.Offer.Layout == _members[seat].Offer.Layout);

    /// <param name="named">The workers that must all take part; none means any that can.</param>
    public async Task HireAsync(IReadOnlyList<string> named, CancellationToken cancel)
    {
        string[] names = [.. (named.Count > 0 ? named.Distinct() : await RollCallAsync(cancel)).Order(StringComparer.Ordinal)];
        if (names.CountBy(name => name).FirstOrDefault(same => same.Value > 1).Key is { } twin)
        {
            throw new BenchException($"two workers are named {twin}; give each its own --name");
        }

        if (names.Length is 0 or > Protocol.MostWorkers)
        {
            throw new BenchException(names.Length == 0
                ? "no worker offers a rig on this farm; start one with 'testbench worker'"
                : $"a run takes up to {Protocol.MostWorkers} workers; choose them with --worker");
        }

        // The workers of a run that was killed come free after a while.
        Reply[] replies;
        for (var waited = Stopwatch.StartNew(); ; await Task.Delay(CallInterval, cancel))
        {
            replies = await Task.WhenAll(names.Select(async name =>
                await CallAsync(name, new Call(Verb.Join, run), SlowAnswer, cancel)
                    ?? new Reply { Refusal = "it does not answer" }));
            bool needed = named.Count > 0 || replies.All(reply => reply.Header is null);
            if (!needed || !replies.Any(reply => reply.Busy) || waited.Elapsed > Worker.Patience * 1.2)
            {
                break;
            }
        }

        _members.AddRange(
            names.Zip(replies, (name, reply) => new Member(name, reply)).Where(member => member.Offer.Header is not null));
        List<string> refusals =
            [.. names.Zip(replies).Where(pair => pair.Second.Header is null)
                .Select(pair => $"{pair.First}: {pair.Second.Refusal}")];
        if (refusals.Count > 0 && (named.Count > 0 || _members.Count == 0))
        {
            throw new BenchException($"the run lacks its workers\n{string.Join('\n', refusals)}");
        }

        refusals.ForEach(refusal => notice($"going on without {refusal}"));
    }

    /// <summary>
    /// Calls each worker once a second until cancelled. The call sets it to work, and shows that both are alive.
    /// </summary>
    public Task KeepAtWorkAsync(CancellationToken cancel) =>
        Task.WhenAll(_members.Select((member, seat) => KeepAtWorkAsync(member, seat, cancel)));

    /// <summary>Returns the teardowns that failed.</summary>
    public async Task<List<string>> DismissAsync()
    {
        var replies = await Task.WhenAll(_members.Select(member => CallAsync(
            member.Name, new Call(Verb.Leave, run), member.Silence > TimeSpan.Zero ? QuickAnswer : SlowAnswer,
            CancellationToken.None)));
        var dismissed = _members.Zip(replies).ToList();
        dismissed.Where(pair => pair.Second is null).ToList()
            .ForEach(pair => notice($"{pair.First.Name} did not answer at the end; check that its equipment is safe"));
        return [.. dismissed.SelectMany(pair => pair.Second?.Problems ?? [], (pair, problem) => $"{pair.First.Name}: {problem}")];
    }

    // A worker that was restarted may come back, but it gets no work until it has shown itself unchanged.
    private async Task KeepAtWorkAsync(Member member, int seat, CancellationToken cancel)
    {
        var round = Stopwatch.StartNew();
        for (var (verb, returns) = (Verb.Work, 0); ; await Task.Delay(CallInterval, cancel))
        {
            var patience = verb == Verb.Join ? SlowAnswer : QuickAnswer;
            var reply = await CallAsync(member.Name, new Call(verb, run, seat), patience, cancel);
            string? unfit = reply switch
            {
                { Broken: true } => $"it broke down: {reply.Refusal}",
                { Header: { } now } when ResumeCheck.Changes(member.Offer.Header!, now).FirstOrDefault() is { } change =>
                    $"it came back changed: {change}",
                { Header: not null } when ++returns > MostReturns => $"it has dropped out {returns} times",
                _ => null,
            };
            if (unfit is not null)
            {
                member.Gone = true;
                notice($"{member.Name} is left out, since {unfit}");
                return;
            }

            if (reply is { Refusal: null } && verb == Verb.Work)
            {
                (member.Silence, member.Gone) = (TimeSpan.Zero, false);
            }
            else if (reply is not { Refusal: null } && await ServerAnswersAsync(cancel)
                && (member.Silence += round.Elapsed) >= Patience && !member.Gone)
            {
                member.Gone = true;
                notice($"{member.Name} has gone: {reply?.Refusal ?? "it does not answer"}");
            }

            round.Restart();
            verb = reply is null ? verb : reply.Refusal is null ? Verb.Work : Verb.Join;
        }
    }

    // A server that hangs keeps its connections open, and its silence is not the worker's.
    private async Task<bool> ServerAnswersAsync(CancellationToken cancel)
    {
        if (connection.ConnectionState != NatsConnectionState.Open)
        {
            return false;
        }

        Task ping = connection.PingAsync(cancel).AsTask().WaitAsync(QuickAnswer, cancel);
        await ping.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return ping.IsCompletedSuccessfully;
    }

    private ulong Seats(Func<Member, bool> among) =>
        _members.Index().Where(m => among(m.Item)).Aggregate(0UL, (mask, m) => mask | (1UL << m.Index));

    private async Task<List<string>> RollCallAsync(CancellationToken cancel)
    {
        var listening = new NatsSubOpts { StartUpTimeout = QuickAnswer, IdleTimeout = TimeSpan.FromMilliseconds(400) };
        List<string> names = [];
        try
        {
            await foreach (var reply in connection.RequestManyAsync<byte[], byte[]>(
                Protocol.RollCall, [], replyOpts: listening, cancellationToken: cancel))
            {
                names.Add(Protocol.Decode<string>(reply.Data));
            }
        }
        catch (NatsNoRespondersException)
        {
            // No worker is there, which the empty list says.
        }

        return names;
    }

    /// <summary>Null if the worker does not answer.</summary>
    private async Task<Reply?> CallAsync(string worker, Call call, TimeSpan patience, CancellationToken cancel)
    {
        try
        {
            var reply = await connection.RequestAsync<byte[], byte[]>(
                Protocol.SubjectOf(worker), Protocol.Encode(call), replyOpts: new NatsSubOpts { Timeout = patience },
                cancellationToken: cancel);
            return Protocol.Decode<Reply>(reply.Data);
        }
        catch (Exception e) when (e is NatsException or OperationCanceledException or TimeoutException
            && !cancel.IsCancellationRequested)
        {
            return null;
        }
    }

    private sealed record Member(string Name, Reply Offer)
    {
        /// <summary>For how long it has taken no work while the server was up.</summary>
        public TimeSpan Silence { get; set; }

        public bool Gone { get; set; }
    }
}
