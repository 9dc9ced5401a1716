using System.Collections.Concurrent;
using System.Reflection;
using TestBench.Drivers;
using TestBench.Reports;
using TestBench.StepDefinitions.Specifications;

namespace TestBench.StepDefinitions.Running;

/// <summary>One run, from reaching the equipment to the finished run folder. The tool and NUnit both go through it.</summary>
internal sealed class BenchRun : IDisposable
{
    private readonly Selection _selection;
    private readonly RunFolder _folder;

    /// <param name="folder">By default, a new folder under <paramref name="parent"/>, named after the run.</param>
    public BenchRun(RunContext context, Selection selection, string? folder = null, string parent = "runs")
    {
        (Context, _selection) = (context, selection);
        Device = new DeviceUnderTest(context.Rig);
        try
        {
            Header = CreateHeader(Device.Identify());
            _folder = RunFolder.Create(folder ?? Path.Combine(parent, Header.Id), Header);
        }
        catch
        {
            Device.Dispose();
            throw;
        }
    }

    public static string ToolVersion { get; } =
        typeof(BenchRun).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion;

    public RunContext Context { get; }

    public RunHeader Header { get; }

    public DeviceUnderTest Device { get; }

    public string Folder => _folder.Path;

    /// <summary>Runs the selected scenarios until all are done or the run is cancelled.</summary>
    /// <param name="done">Called for each result, from any thread.</param>
    public void Execute(Action<ScenarioRecord> done)
    {
        var waiting = new ConcurrentQueue<ScenarioSpecification>(_selection.Scenarios);
        Workers.Run(Context.Rig.RunsInProcess ? Environment.ProcessorCount : 1, worker =>
        {
            using var ownDevice = worker == 0 ? null : new DeviceUnderTest(Context.Rig);
            var runner = new ScenarioRunner();
            while (waiting.TryDequeue(out var scenario))
            {
                done(Append(runner.Run(Context, ownDevice ?? Device, scenario)));
            }
        });
    }

    public ScenarioRecord Append(ScenarioOutcome outcome) => _folder.Append(outcome.Record, outcome.Captures);

    /// <summary>Leaves the equipment safe, then writes the reports, which show any teardown that failed.</summary>
    public RunRecord Finish() => _folder.Finish(Device.Close());

    public void Dispose()
    {
        Device.Dispose();
        _folder.Dispose();
    }

    private RunHeader CreateHeader(IReadOnlyDictionary<string, string> identities)
    {
        var (rig, started) = (Context.Rig, DateTimeOffset.UtcNow);
        return new RunHeader
        {
            Id = $"{started:yyyyMMdd-HHmmss}-{Guid.NewGuid().ToString("N")[..8]}",
            ToolVersion = ToolVersion,
            Seed = Context.Seed,
            Started = started,
            RigFile = rig.Path,
            Lab = rig.Lab,
            Device = rig.Device,
            Equipment = [.. rig.Equipment.Select(item => new EquipmentRecord(item.Name, item.Driver, item.Simulated, identities.GetValueOrDefault(item.Name)))],
            Fault = rig.Fault,
            Filter = _selection.Filter,
            Suites = _selection.Suites(),
            PlannedScenarios = [.. _selection.Scenarios.Select(scenario => scenario.Id)],
        };
    }
}
