using NATS.Client.Core;
using TestBench.Drivers.Rigs;
using TestBench.Reports.Folder;

namespace TestBench.Farm;

/// <param name="Workers">The workers that must all take part; none means any that can.</param>
/// <param name="Folder">By default, a new folder under runs/.</param>
/// <param name="Resumes">The folder holds a run that stopped.</param>
internal sealed record FarmOrder(Selection Selection, long Seed, IReadOnlyList<string> Workers, string? Folder, bool Resumes);

/// <summary>One run whose scenarios are shared among the workers of a farm. It touches no equipment itself.</summary>
internal sealed class FarmRun : IRun
{
    private static readonly TimeSpan ResultInterval = TimeSpan.FromMilliseconds(50);

    private readonly NatsConnection _connection;
    private readonly RunQueue _queue;
    private readonly Crew _crew;
    private readonly CancellationToken _cancel;
    private readonly List<string> _problems = [];
    private RunFolder? _folder;
    private bool _dismissed;

    private FarmRun(NatsConnection connection, Action<string> notice, CancellationToken cancel)
    {
        string id = Guid.NewGuid().ToString("N")[..12];
        (_connection, _cancel) = (connection, cancel);
        (_queue, _crew) = (new RunQueue(connection, id), new Crew(connection, id, notice));
    }

    public RunHeader Header => _folder!.Header;

    public string Folder => _folder!.Path;

    public IReadOnlyList<ScenarioRecord> Earlier => _folder!.Earlier;

    /// <param name="notice">Hears of workers that are left out or lost.</param>
    public static FarmRun Open(FarmAddress address, FarmOrder order, Action<string> notice, CancellationToken cancel)
    {
        var run = new FarmRun(address.ConnectAsync("testbench run").GetAwaiter().GetResult(), notice, cancel);
        try
        {
            run.OpenAsync(order).GetAwaiter().GetResult();
            return run;
        }
        catch
        {
            run.Dispose();
            throw;
        }
    }

    public void Execute(Action<ScenarioRecord> done) => ExecuteAsync(done).GetAwaiter().GetResult();

    public RunRecord Finish() => _folder!.Finish(_problems);

    public void Dispose()
    {
        CloseAsync().GetAwaiter().GetResult();
        _folder?.Dispose();
    }

    // The record keeps this machine's copy of the features, so a worker must have the very same.
    private static RunHeader WithContent(string worker, Reply offer, Dictionary<string, InputFile> features) => offer.Header! with
    {
        Inputs = [.. offer.Header.Inputs.Select(input => input.Kind switch
        {
            InputKind.Rig => input with { Content = offer.RigFile, Copy = null },
            InputKind.Extension => input with { Copy = null },
            _ => features.TryGetValue(input.Name, out var ours) && ours.Sha256 == input.Sha256
                ? ours
                : throw new BenchException($"{worker} has another {input.Name}; install the same build of TestBench there"),
        })],
    };

    private async Task OpenAsync(FarmOrder order)
    {
        var selection = order.Selection;
        await _queue.CreateAsync(Plan.Of(selection, order.Seed), _cancel);
        await _crew.HireAsync(order.Workers, _cancel);

        var features = selection.Library.Provenance.InputsOf(selection.Scenarios).ToDictionary(input => input.Name);
        var header =
            RigPool.Join([.. _crew.Members.Select(member =>
                (member.Name, WithContent(member.Name, member.Offer, features)))]) with
            {
                Id = RunHeader.NewId(DateTimeOffset.UtcNow),
                PlannedScenarios = [.. selection.Scenarios.Select(scenario => scenario.Id)],
            };
        if (order.Resumes)
        {
            BenchRun.RequireSameGoldenVectors(selection, order.Folder!);
        }

        _folder = order.Resumes
            ? RunFolder.Resume(order.Folder!, header)
            : RunFolder.Create(order.Folder ?? Path.Combine("runs", header.Id), header);
    }

    private async Task ExecuteAsync(Action<ScenarioRecord> done)
    {
        var rigs = _crew.Members.Select(member => RigPool.Describe(member.Name, member.Offer.Header!)).ToList();
        var ledger = new Ledger(
            Header.PlannedScenarios.Except(Earlier.Select(scenario => scenario.Id)), _crew.AllSeats, result => done(
                _folder!.Append(
                    result.Record with { Rig = rigs[result.Seat] },
                    [.. result.Captures.Select(
                        capture => new Capture(capture.Key, capture.Value.Length, () => capture.Value))])));

        using var working = CancellationTokenSource.CreateLinkedTokenSource(_cancel);
        var calls = _crew.KeepAtWorkAsync(working.Token);
        await Surviving(async () =>
        {
            foreach (var job in ledger.OpenJobs.ToList())
            {
                await _queue.OfferAsync(job, _cancel);
            }

            for (; AnyFor(ledger, _crew.LiveSeats); await Task.Delay(ResultInterval, _cancel))
            {
                await _queue.ReadResultsAsync(result =>
                    ledger.Receive(result) is { } next ? _queue.OfferAsync(next, _cancel) : Task.CompletedTask, _cancel);
            }
        });
        await working.CancelAsync();
        await calls.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

        // Workers hand in what they hold as they leave.
        _dismissed = true;
        _problems.AddRange(await _crew.DismissAsync());
        using var last = new CancellationTokenSource(Worker.Patience);
        await Surviving(() => _queue.ReadResultsAsync(result => Task.FromResult(ledger.Receive(result)), last.Token));
        ledger.Close(_crew.SeatsLike);
        if (ledger.OpenJobs.Count() is > 0 and var open && !_cancel.IsCancellationRequested)
        {
            _problems.Add($"No worker that is left can test {Wording.Count(open, "scenario")}.");
        }
    }

    private static bool AnyFor(Ledger ledger, ulong seats) => ledger.OpenJobs.Any(job => (job.Seats & seats) != 0);

    // The results so far still become a run folder, which shows what is missing and can be resumed.
    private async Task Surviving(Func<Task> work)
    {
        try
        {
            await work();
        }
        catch (Exception e) when (e is BenchException or InputException or OperationCanceledException)
        {
            _problems.AddRange(_cancel.IsCancellationRequested
                ? []
                : [e is OperationCanceledException ? "The farm's server does not answer." : e.Message]);
        }
    }

    private async Task CloseAsync()
    {
        await (_dismissed ? Task.CompletedTask : _crew.DismissAsync());

        // What cannot be deleted now expires on the server.
        using var brief = new CancellationTokenSource(TimeSpan.FromSeconds(5));
        await _queue.DeleteAsync(brief.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await _connection.DisposeAsync();
    }
}
