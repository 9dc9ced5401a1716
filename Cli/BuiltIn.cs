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
    public static SpecificationLibrary LibraryFor(Rig rig)
    {
        var added = rig.Extensions;
        var vocabulary = added.Assemblies.Count == 0
            ? Library.Vocabulary
            : new StepVocabulary([.. Library.Vocabulary.Assemblies, .. added.Assemblies]);
        return added.Files.Count == 0 ? Library : new SpecificationLibrary(Files, vocabulary, added.SuitePaths);
    }
}
