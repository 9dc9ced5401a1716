using NATS.Client.Core;
using NATS.Client.JetStream;
using TestBench.Drivers.Routing;

namespace TestBench.Farm;

/// <summary>A worker's part in one run: its equipment, held open, and the loop that takes jobs.</summary>
internal sealed class Shift : IDisposable
{
    private readonly RunQueue _queue;
    private readonly RunContext _context;
    private readonly Dictionary<string, ScenarioSpecification> _scenarios;
    private readonly DeviceUnderTest _device;
    private readonly Action<string> _log;
    private readonly CancellationTokenSource _ending;
    private readonly ScenarioRunner _runner;
    private Task? _loop;

    private Shift(RunQueue queue, string run, Plan plan, LoadedRig loaded, Action<string> log, CancellationToken stop)
    {
        var rig = loaded.Rig;
        var selection = plan.Select(loaded.Library);
        _runner = new ScenarioRunner(loaded.Library.Vocabulary);
        (_queue, Run, _log) = (queue, run, log);
        _scenarios = selection.Scenarios.ToDictionary(scenario => scenario.Id);
        _ending = CancellationTokenSource.CreateLinkedTokenSource(stop);
        _context = new RunContext(rig, plan.Seed, _ending.Token);
        _device = new DeviceUnderTest(rig);
        try
        {
            var header = RunHeaders.Create(_context, selection, _device, stop);
            Offer = new Reply
            {
                Header = header,
                RigFile = header.Inputs.FirstOrDefault(input => input.Kind == InputKind.Rig)?.Content,
                Layout = rig.Layout,
            };
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public string Run { get; }

    /// <summary>What the rig says of itself.</summary>
    public Reply Offer { get; }

    public bool Broken => _loop?.IsFaulted == true;

    public static async Task<Shift> BeginAsync(
        RunQueue queue, string run, LoadedRig loaded, Action<string> log, CancellationToken stop)
    {
        // A call that waited while this worker was away may name a run that is over.
        using var reading = CancellationTokenSource.CreateLinkedTokenSource(stop);
        reading.CancelAfter(Worker.Patience);
        var plan = await queue.ReadPlanAsync(reading.Token);
        if (plan.ToolVersion != RunHeaders.ToolVersion)
        {
            throw new InputException($"it runs TestBench {RunHeaders.ToolVersion}, and the run {plan.ToolVersion}");
        }

        var shift = new Shift(queue, run, plan, loaded, log, stop);
        log($"joined the run {run}");
        return shift;
    }

    /// <summary>Starts to take jobs, if it has not yet. Throws what stopped the loop, if anything has.</summary>
    public Reply Work(int seat)
    {
        _loop ??= Task.Run(() => TakeJobsAsync(seat), CancellationToken.None);
        return Broken ? throw _loop.Exception!.GetBaseException() : new Reply();
    }

    /// <summary>Drops a scenario that is half done, hands in one that is done, and returns the teardowns that failed.</summary>
    public async Task<IReadOnlyList<string>> EndAsync()
    {
        await _ending.CancelAsync();
        await (_loop ?? Task.CompletedTask).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return _device.Close();
    }

    public void Dispose()
    {
        _device.Dispose();
        _ending.Dispose();
    }

    private static async Task KeepLeaseAsync(INatsJSMsg<byte[]> message, Task work)
    {
        while (await Task.WhenAny(work, Task.Delay(RunQueue.Lease / 8)) != work)
        {
            await Acknowledge(message.AckProgressAsync());
        }
    }

    // A lost acknowledgement only brings the job back, and then its result is found.
    private static async Task Acknowledge(ValueTask sent)
    {
        try
        {
            await sent;
        }
        catch (Exception e) when (e is NatsException or OperationCanceledException)
        {
        }
    }

    private async Task TakeJobsAsync(int seat)
    {
        while (true)
        {
            if (await _queue.TakeAsync(seat, _ending.Token) is not { } message)
            {
                await Task.Delay(100, _ending.Token);
                continue;
            }

            var work = DoAsync(Protocol.Decode<Job>(message.Data), seat, again: message.Metadata?.NumDelivered > 1);
            await KeepLeaseAsync(message, work);
            await work;
            await Acknowledge(message.AckAsync());
        }
    }

    private async Task DoAsync(Job job, int seat, bool again)
    {
        if (again && await _queue.HasResultAsync(job, _ending.Token))
        {
            return;
        }

        var scenario = _scenarios.GetValueOrDefault(job.Scenario)
            ?? throw new InputException($"the plan has no scenario {job.Scenario}");
        var (record, captures) = await Task.Factory.StartNew(
            () => _runner.Run(_context, _device, scenario), CancellationToken.None, TaskCreationOptions.LongRunning,
            TaskScheduler.Default);

        // Only what the run folder could keep is sent.
        long room = Offer.Header!.EvidenceAllowanceBytes(record.Verdict);
        Capture[] fitting =
            [.. captures.OrderBy(capture => capture.EstimatedBytes).TakeWhile(capture => (room -= capture.EstimatedBytes) >= 0)];
        record = record with { OmittedEvidence = [.. captures.Except(fitting).Select(capture => capture.Name)] };

        // A result is handed in even if the shift is ending: it may be a failure.
        using var grace = new CancellationTokenSource();
        using var ending = _ending.Token.Register(() => grace.CancelAfter(Worker.Patience));
        await _queue.AnnounceAsync(
            new JobResult(
                job, seat, again, record, [.. fitting.Select(capture => KeyValuePair.Create(capture.Name, capture.Content()))]),
            grace.Token);
        _log($"{record.Verdict.Word()} {record.Title()}");
    }
}
