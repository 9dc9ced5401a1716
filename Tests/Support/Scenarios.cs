using TestBench.Cli;
using TestBench.Drivers.Rigs;
using TestBench.Drivers.Routing;
using TestBench.Engine.Systems;
using TestBench.Reports.Record;
using TestBench.Runner.Execution;
using TestBench.Runner.Specifications;

namespace TestBench.Tests.Support;

/// <summary>Runs scenarios in this process, with no run folder. Much quicker than starting the tool.</summary>
internal static class Scenarios
{
    /// <param name="rigFile">By default, the simulated device.</param>
    public static List<ScenarioRecord> Run(
        IEnumerable<ScenarioSpecification> scenarios, string? rigFile = null, string? fault = null, long seed = 1)
    {
        var rig = rigFile is null ? Rig.Simulated(BuiltInSystems.Catalog) : Rig.Load(rigFile, BuiltInSystems.Catalog);
        var context = new RunContext(fault is null ? rig : rig.WithFault(fault), seed);
        using var device = new DeviceUnderTest(context.Rig);
        var runner = new ScenarioRunner(BuiltIn.Library.Vocabulary);
        return [.. scenarios.Select(scenario => runner.Run(context, device, scenario).Record)];
    }

    public static IReadOnlyList<ScenarioSpecification> Of(string target, string? tags = null) =>
        new Selection(BuiltIn.Library, new RunRequest([target], tags)).Scenarios;

    /// <summary>
    /// One scenario made of the given steps, which start on line 3 of its file, or on line 4 with a suite's tag.
    /// </summary>
    public static ScenarioRecord RunSteps(string steps, string? rigJson = null, string? fault = null, string? suite = null)
    {
        using var scratch = new ScratchFolder();
        string feature =
            scratch.Write("my.feature", $"{(suite is null ? "" : $"@{suite}\n")}Feature: Mine\nScenario: One\n{steps}\n");
        return Run(Of(feature), rigJson is null ? null : scratch.Write("rig.json", rigJson), fault).Single();
    }
}
