using System.Diagnostics;
using NATS.Client.Core;
using TestBench.Reports;

namespace TestBench.Farm;

/// <summary>Offers one rig to a farm, for one run at a time. Between runs it holds no equipment.</summary>
/// <param name="loadRig">Called for each run, so that a run never records an outdated rig file.</param>
internal sealed class Worker(string name, Func<LoadedRig> loadRig, Action<string> log)
{
    /// <summary>A run that has not called for this long is taken for dead, and its equipment let go.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(20);

    private readonly Dictionary<string, List<string>> _teardownProblems = [];
    private readonly Stopwatch _sinceLastCall = new();
    private Shift? _shift;

    public async Task ServeAsync(FarmAddress address, CancellationToken stop)
    {
        string subject = Protocol.SubjectOf(name);
        loadRig();
        await using var connection = await address.ConnectAsync($"testbench worker {name}");
        await using var calls = await connection.SubscribeCoreAsync<byte[]>(subject, cancellationToken: CancellationToken.None);
        await using var rollCalls = await connection.SubscribeCoreAsync<byte[]>(
            Protocol.RollCall, cancellationToken: CancellationToken.None);
        try
        {
            await connection.PingAsync(stop);
            log($"{name} offers its rig at {address}");
            await Task.WhenAny(AnswerRollCallsAsync(rollCalls, stop), AnswerCallsAsync(connection, calls, stop)).Unwrap();
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            log($"{name} stops");
        }
        finally
        {
            await EndShiftAsync();
        }

        if (_teardownProblems.Values.SelectMany(problems => problems).ToList() is [_, ..] unreported)
        {
            throw new BenchException(string.Join('\n', unreported));
        }
    }

    private async Task AnswerRollCallsAsync(INatsSub<byte[]> rollCalls, CancellationToken stop)
    {
        await foreach (var call in rollCalls.Msgs.ReadAllAsync(stop))
        {
            await ReplyAsync(call, name, stop);
        }
    }

    private async Task AnswerCallsAsync(NatsConnection connection, INatsSub<byte[]> calls, CancellationToken stop)
    {
        Task<NatsMsg<byte[]>>? next = null;
        while (true)
        {
            next ??= calls.Msgs.ReadAsync(stop).AsTask();
            if (await Task.WhenAny(next, Task.Delay(1000, CancellationToken.None)) == next)
            {
                var call = await next;
                next = null;
                await ReplyAsync(call, await AnswerAsync(connection, call.Data, stop), stop);
            }
            else if (connection.ConnectionState != NatsConnectionState.Open)
            {
                // The run cannot call while the server is down, and a result in hand must not be dropped for that.
                _sinceLastCall.Restart();
            }
            else if (_sinceLastCall.Elapsed > Patience)
            {
                await EndShiftAsync();
            }
        }
    }

    private async Task ReplyAsync<T>(NatsMsg<byte[]> call, T reply, CancellationToken stop)
    {
        try
        {
            await call.ReplyAsync(Protocol.Encode(reply), cancellationToken: stop);
        }
        catch (Exception e) when (e is NatsException or OperationCanceledException && !stop.IsCancellationRequested)
        {
            log($"a reply was lost: {e.Message}");
        }
    }

    private async Task<Reply> AnswerAsync(NatsConnection connection, byte[]? message, CancellationToken stop)
    {
        try
        {
            var call = Protocol.Decode<Call>(message);
            bool ours = _shift?.Run == call.Run;
            if (call.Verb == Verb.Leave)
            {
                await (ours ? EndShiftAsync() : Task.CompletedTask);
                return new Reply { Problems = _teardownProblems.Remove(call.Run, out var problems) ? problems : [] };
            }

            if (!ours && (call.Verb == Verb.Work || _shift is not null))
            {
                return new Reply
                {
                    Refusal = _shift is null
                    ? "it has not joined this run"
                    : "it serves another run",
                    Busy = _shift is not null
                };
            }

            _shift ??= await Shift.BeginAsync(new RunQueue(connection, call.Run), call.Run, loadRig(), log, stop);
            _sinceLastCall.Restart();
            return call.Verb == Verb.Join ? _shift.Offer : _shift.Work(call.Seat);
        }
        catch (Exception e) when (!stop.IsCancellationRequested)
        {
            // Whatever a run sends, the worker stays up for the next.
            string cause = e is InputException or BenchException or ReportException
                ? e.Message
                : Mishap.Describe(e);
            log($"refused: {cause}");
            bool broken = _shift?.Broken == true;
            await (broken ? EndShiftAsync() : Task.CompletedTask);
            return new Reply { Refusal = cause, Broken = broken };
        }
    }

    private async Task EndShiftAsync()
    {
        if (Interlocked.Exchange(ref _shift, null) is { } shift)
        {
            using (shift)
            {
                _teardownProblems[shift.Run] =
                    [.. _teardownProblems.GetValueOrDefault(shift.Run) ?? [], .. await shift.EndAsync()];
            }

            log($"left the run {shift.Run}");
        }
    }
}
