using TestBench.Drivers.Rigs;
using TestBench.Runner.Specifications;
using TestBench.StepDefinitions;

namespace TestBench.Cli;

/// <summary>Joins the runner, which knows no suite, to the suites and steps that the tool carries.</summary>
internal static class BuiltIn
{
    private static readonly BuiltInFiles Files = new(typeof(BuiltIn).Assembly);
    private static readonly Lazy<SpecificationLibrary> Plain = new(() => new(Files, new(typeof(ScenarioBench).Assembly)));

    public static SpecificationLibrary Library => Plain.Value;

    /// <summary>The library with the steps of the rig's own assemblies.</summary>
    public static SpecificationLibrary LibraryFor(Rig rig) => rig.Extensions.Assemblies.Any()
        ? new SpecificationLibrary(Files, new StepVocabulary([typeof(ScenarioBench).Assembly, .. rig.Extensions.Assemblies]))
        : Library;
}
