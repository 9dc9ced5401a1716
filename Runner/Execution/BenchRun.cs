using System.Collections.Concurrent;
using TestBench.Drivers;
using TestBench.Drivers.Rigs;
using TestBench.Drivers.Routing;
using TestBench.Reports.Evidence;
using TestBench.Reports.Folder;
using TestBench.Runner.Planning;

namespace TestBench.Runner.Execution;

/// <summary>One run, from reaching the equipment to the finished run folder. The tool and NUnit both go through it.</summary>
internal sealed class BenchRun : IRun
{
    private readonly Selection _selection;
    private readonly SigningKey? _key;
    private readonly RunFolder _folder;

    private BenchRun(RunContext context, Selection selection, Func<RunHeader, RunFolder> open)
    {
        (Context, _selection) = (context, selection);

        // A key that cannot sign must be found now, not after a night's run.
        _key = context.Rig.Certificate.SigningKey is { } path ? SigningKey.LoadPrivate(path) : null;
        Device = new DeviceUnderTest(context.Rig);
        try
        {
            _folder = open(RunHeaders.Create(context, selection, Device, context.Cancellation));
        }
        catch (Exception e)
        {
            // There is no report to say that equipment may still be on.
            var failures = Device.Close();
            Device.Dispose();
            _key?.Dispose();
            if (failures.Count > 0)
            {
                throw new BenchException(string.Join('\n', failures.Prepend(e.Message)), e);
            }

            throw;
        }
    }

    public RunContext Context { get; }

    public RunHeader Header => _folder.Header;

    public DeviceUnderTest Device { get; }

    public bool AsksOperator => Context.Operator is not null && _selection.Scenarios.Any(Vocabulary.NeedsOperator);

    /// <summary>How many scenarios run side by side.</summary>
    public int WorkerCount => Context.Rig.RunsInProcess && !AsksOperator ? Environment.ProcessorCount : 1;

    /// <summary>Is told of each scenario as it begins, from any thread.</summary>
    public Action<ScenarioSpecification>? Starting { get; set; }

    /// <summary>Null while the scenarios run in their written order.</summary>
    public Schedule? Schedule { get; private set; }

    public string Folder => _folder.Path;

    public IReadOnlyList<ScenarioRecord> Earlier => _folder.Earlier;

    private StepVocabulary Vocabulary => _selection.Library.Vocabulary;

    /// <param name="folder">By default, a new folder under <paramref name="parent"/>, named after the run.</param>
    public static BenchRun Start(RunContext context, Selection selection, string? folder = null, string parent = "runs") =>
        new(context, selection, header => RunFolder.Create(folder ?? Path.Combine(parent, header.Id), header));

    /// <summary>Takes up a run that stopped, unless its rig, features, golden vectors or device have changed.</summary>
    public static BenchRun Resume(RunContext context, Selection selection, string folder)
    {
        RequireSameGoldenVectors(selection, folder);
        return new BenchRun(context, selection, header => RunFolder.Resume(folder, header));
    }

    public static void RequireSameGoldenVectors(Selection selection, string folder)
    {
        var changed =
            from earlier in RunFolder.Read(folder).Scenarios
            join scenario in selection.Scenarios on earlier.Id equals scenario.Id
            from vector in earlier.GoldenVectors
            where GoldenVector.Locate(vector.Name, scenario.File, scenario.BuiltInSuite)?.Sha256() != vector.Sha256
            select vector.Name;
        if (changed.FirstOrDefault() is { } name)
        {
            throw new InputException(
                $"cannot resume {folder}: the golden vector \"{name}\" has changed. Undo that, or start a new run");
        }
    }

    public BenchRun QuickFirst()
    {
        Schedule = new Schedule(this, Vocabulary);
        return this;
    }

    public void Execute(Action<ScenarioRecord> done)
    {
        var written = _selection.Scenarios.ExceptBy(Earlier.Select(scenario => scenario.Id), scenario => scenario.Id);
        var waiting = new ConcurrentQueue<ScenarioSpecification>(Schedule?.Arrange([.. written]) ?? written);
        Workers.Run(WorkerCount, worker =>
        {
            using var ownDevice = worker == 0 ? null : new DeviceUnderTest(Context.Rig);
            var runner = new ScenarioRunner(Vocabulary);
            while (waiting.TryDequeue(out var scenario))
            {
                Context.Cancellation.ThrowIfCancellationRequested();
                Starting?.Invoke(scenario);
                var record = Append(runner.Run(Context, ownDevice ?? Device, scenario));
                if (record.Verdict == Verdict.Fail && _selection.Request.FailFast)
                {
                    waiting.Clear();
                }

                Schedule?.Note(record);
                done(record);
            }
        });
    }

    public ScenarioRecord Append(ScenarioOutcome outcome) => _folder.Append(outcome.Record, outcome.Captures);

    public RunRecord Finish()
    {
        string? swap = new UnitIdentity(Context, Device).Swap(Header);
        var failures = Device.Close();
        return _folder.Finish(swap is null ? failures : [swap, .. failures], _key);
    }

    public void Dispose()
    {
        Device.Dispose();
        _folder.Dispose();
        _key?.Dispose();
    }
}
