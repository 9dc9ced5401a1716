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

    /// <summary>The library with the rig's own suites, and the steps of its assemblies.</summary>
    public static SpecificationLibrary LibraryFor(Rig rig) => LibraryFor(rig, rig.Extensions.SuitePaths);

    /// <summary>For a worker, which must file a run's scenarios as the run does, where the rig is not known.</summary>
    public static SpecificationLibrary LibraryWithStepsOf(Rig rig) => LibraryFor(rig, suitePaths: []);

    private static SpecificationLibrary LibraryFor(Rig rig, IReadOnlyList<string> suitePaths)
    {
        var assemblies = rig.Extensions.Assemblies;
        if (assemblies.Count == 0)
        {
            return suitePaths.Count == 0 ? Library : new SpecificationLibrary(Files, Library.Vocabulary, suitePaths);
        }

        return new SpecificationLibrary(Files, new StepVocabulary([.. Library.Vocabulary.Assemblies, .. assemblies]), suitePaths);
    }
}
