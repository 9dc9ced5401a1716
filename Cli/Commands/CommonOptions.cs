using System.CommandLine;
using TestBench.Drivers.Rigs;
using TestBench.Engine.Systems;
using TestBench.Runner.Execution;

namespace TestBench.Cli.Commands;

/// <summary>Options that mean the same in several commands.</summary>
internal static class CommonOptions
{
    public const string DefaultRigFile = "benchrig.json";

    public static Option<string> Rig(
        string whenAbsent = $"{DefaultRigFile} in this folder or beside the targets, else the simulated device") =>
        new("--rig") { Description = $"The rig file. By default: {whenAbsent}", HelpName = "file" };

    public static Option<long> Seed() =>
        new("--seed")
        {
            Description = "Seeds every random stimulus",
            HelpName = "n",
            DefaultValueFactory = _ => RunContext.DefaultSeed,
        };

    public static Option<string> Fault() =>
        new("--fault")
        {
            Description = "Gives the simulated device a fault; 'testbench list SUITE' names them",
            HelpName = "name",
        };

    public static Option<string> Tags() =>
        new("--tags") { Description = "Only scenarios whose tags match", HelpName = "expression" };

    public static Option<string[]> Scenarios() =>
        new("--scenario") { Description = "Only the scenario with this ID; may be repeated", HelpName = "id" };

    public static Option<string> Sign() =>
        new("--sign") { Description = "Signs the folder with this private key, as PEM", HelpName = "file" };

    public static Option<bool> Certify() => new("--certify")
    {
        Description = "Exits 0 only for a whole, passing run of unedited specifications on real equipment in calibration",
    };

    public static Option<bool> Json() => new("--json") { Description = "Prints JSON" };

    /// <summary>The rig that <c>--rig</c> names, or that of this folder or of the targets, or the simulated device.</summary>
    public static Rig FindRig(string? path, string? fault = null, IReadOnlyList<string>? targets = null) =>
        LoadRig(path ?? RigSearch.Find(targets ?? []), fault);

    /// <summary>The rig in a file, or the simulated device for none.</summary>
    public static Rig LoadRig(string? path, string? fault = null)
    {
        var catalog = BuiltInSystems.Catalog;
        var rig = path is null ? Drivers.Rigs.Rig.Simulated(catalog) : Drivers.Rigs.Rig.Load(path, catalog);
        return fault is null ? rig : rig.WithFault(fault);
    }

    /// <summary>A command's description, followed by examples of its use.</summary>
    public static string WithExamples(string summary, params string[] examples) =>
        $"{summary}{string.Concat(examples.Select(example => $"\n  testbench {example}"))}";
}
