using System.Collections.Concurrent;
using System.Reflection;
using System.Text.RegularExpressions;
using TechTalk.SpecFlow;
using TestBench.Engine.Text;

namespace TestBench.Runner.Specifications;

/// <summary>All step phrases that some assemblies define.</summary>
internal sealed partial class StepVocabulary
{
    private readonly ConcurrentDictionary<string, StepPhrase[]> _phrasesBySuite = [];
    private readonly StepPhrase[] _operatorsPhrases;

    /// <param name="assemblies">The built-in steps first, and then those of a lab.</param>
    public StepVocabulary(params IReadOnlyList<Assembly> assemblies)
    {
        Assemblies = assemblies;
        Phrases =
        [
            .. from assembly in assemblies
               from type in assembly.GetTypes()
               where type.IsDefined(typeof(BindingAttribute))
               let suite = type.GetCustomAttribute<ScopeAttribute>()?.Tag
               from method in type.GetMethods()
               from attribute in method.GetCustomAttributes<StepDefinitionBaseAttribute>()
               select new StepPhrase(method, attribute, suite),
        ];
        _operatorsPhrases = [.. Phrases.Where(phrase => phrase.NeedsOperator)];
        foreach (var labsOwn in Phrases.Where(phrase => phrase.Assembly != assemblies[0]))
        {
            labsOwn.Check();
        }
    }

    public IReadOnlyList<Assembly> Assemblies { get; }

    public IReadOnlyList<StepPhrase> Phrases { get; }

    public IEnumerable<StepPhrase> Matches(StepSpecification step) => MatchesAmong(Phrases, step);

    /// <summary>A step that states its values in other units than its phrase does, with those values converted.</summary>
    /// <param name="suite">Null if it is not yet known.</param>
    public StepSpecification InUnits(StepSpecification step, string? suite)
    {
        var usable = suite is null ? Phrases : Serving(suite);
        if (MatchesAmong(usable, step).Any())
        {
            return step;
        }

        string? problem = null;
        foreach (var phrase in usable.Where(phrase => phrase.Kind == step.Kind))
        {
            try
            {
                if (phrase.Slots.Convert(step.Text) is { } converted && phrase.Pattern.IsMatch(converted))
                {
                    return step with { Spoken = converted };
                }
            }
            catch (InputException e)
            {
                problem ??= e.Message;
            }
        }

        return step with { UnitProblem = problem };
    }

    /// <summary>True for a step that a lab's assembly defines.</summary>
    public bool IsLabsOwn(StepSpecification step) =>
        Assemblies.Count > 1 && Matches(step).Any(phrase => phrase.Assembly != Assemblies[0]);

    public bool NeedsOperator(ScenarioSpecification scenario) =>
        _operatorsPhrases.Any(phrase => scenario.Steps.Any(step => phrase.Pattern.IsMatch(step.Text)));

    /// <summary>True for a known step behind any first word, such as a mistyped keyword.</summary>
    public bool LooksLikeStep(string line)
    {
        string[] keywordAndText = line.Split(' ', 2, StringSplitOptions.TrimEntries);
        return keywordAndText.Length == 2 && Phrases.Any(phrase => phrase.Pattern.IsMatch(keywordAndText[1]));
    }

    /// <summary>The one suite whose own steps an untagged scenario uses, if there is just one.</summary>
    public string? InferSuite(IEnumerable<StepSpecification> steps)
    {
        var ownersOfEachStep = steps.Select(step => Matches(step).Select(phrase => phrase.Suite).ToList())
            .Where(owners => owners.Count > 0 && !owners.Contains(null)).ToList();
        var ownersOfAll = ownersOfEachStep.SelectMany(owners => owners).Distinct()
            .Where(suite => ownersOfEachStep.TrueForAll(owners => owners.Contains(suite))).ToList();
        return ownersOfAll.Count == 1 ? ownersOfAll[0] : null;
    }

    /// <summary>Why a step cannot run, with the nearest known phrase; null if it can.</summary>
    public string? Problem(StepSpecification step, string? suite)
    {
        StepPhrase[] usable = [.. MatchesAmong(Serving(suite), step)];
        if (usable.Length > 0)
        {
            return ProblemBelow(step, usable);
        }

        if (step.UnitProblem is not null)
        {
            return $"'{step.Keyword} {Wording.Start(step.Text)}': {step.UnitProblem}";
        }

        string undefined = $"undefined step '{step.Keyword} {Wording.Start(step.Text)}'";
        StepPhrase[] matches = [.. Matches(step)];
        if (matches.Length > 0)
        {
            string tags = string.Join(" or ", matches.Select(phrase => $"@{phrase.Suite}"));
            return $"{undefined}; it belongs to a suite, so tag the feature {tags}";
        }

        var nearest = Phrases.Where(phrase => suite is null || phrase.Serves(suite)).MinBy(phrase => Distance(step, phrase));
        return $"{undefined}; the nearest known phrase is '{nearest}'";
    }

    private static IEnumerable<StepPhrase> MatchesAmong(IEnumerable<StepPhrase> phrases, StepSpecification step) =>
        phrases.Where(phrase => phrase.Kind == step.Kind && phrase.Pattern.IsMatch(step.Spoken));

    private StepPhrase[] Serving(string? suite) =>
        _phrasesBySuite.GetOrAdd(suite ?? "", _ => [.. Phrases.Where(phrase => phrase.Serves(suite))]);

    private static string? ProblemBelow(StepSpecification step, StepPhrase[] phrases)
    {
        string? below = step.Table is not null ? "table" : step.DocString is not null ? "doc string" : null;
        if (phrases.Any(phrase => phrase.Below == below))
        {
            return null;
        }

        string complaint = phrases[0].Below is { } wanted ? $"needs a {wanted}" : $"takes no {below}";
        return $"'{step.Keyword} {step.Text}' {complaint} below it";
    }

    // The right words under the wrong keyword are nearer than any other words.
    private static int Distance(StepSpecification step, StepPhrase phrase)
    {
        int ofKeyword = phrase.Kind == step.Kind ? 0 : 1;
        string shape = Shape(Wording.Start(step.Text));
        int ofText = phrase.Pattern.IsMatch(step.Text) ? 0 : 2 + Spelling.Distance(shape, Shape(phrase.Phrase));
        return ofKeyword + ofText;
    }

    private static string Shape(string text) => Values().Replace(text, "#");

    [GeneratedRegex("""<\w+>|"[^"]*"|\S+/\S+|(at (most|least) |exactly )?[-+]?\d[\d.,e+-]*""")]
    private static partial Regex Values();
}
