using System.Reflection;
using System.Text;
using System.Text.RegularExpressions;
using TestBench.Engine.Text;

namespace TestBench.StepDefinitions.Specifications;

/// <summary>One phrase that a step definition answers to.</summary>
/// <param name="Suite">The suite that owns it; null for a shared step.</param>
/// <param name="Phrase">The pattern for people, with &lt;names&gt; for its values.</param>
internal sealed record StepPhrase(StepKind Kind, string? Suite, string Phrase, Regex Pattern, ParameterInfo[] Parameters)
{
    public bool Serves(string? suite) => Suite is null || Suite == suite;

    /// <summary>What stands below the step: a table, a doc string, or nothing.</summary>
    public string? Below => Parameters.Length < Pattern.GetGroupNumbers().Length ? null
        : Parameters[^1].ParameterType == typeof(string) ? "doc string"
        : "table";

    public override string ToString() => $"{Kind} {Phrase}";
}

/// <summary>All step phrases, read from the same attributes that SpecFlow binds by.</summary>
internal static partial class StepVocabulary
{
    public static IReadOnlyList<StepPhrase> Phrases { get; private set; } = PhrasesOf(typeof(StepVocabulary).Assembly);

    /// <summary>The users' assemblies that have added steps.</summary>
    public static IReadOnlyList<Assembly> Extensions { get; private set; } = [];

    /// <summary>Adds the steps of users' assemblies, for the whole process. It must come before the first scenario.</summary>
    public static void Include(IEnumerable<Assembly> assemblies)
    {
        Assembly[] added = [.. assemblies.Except(Extensions)];
        (Phrases, Extensions) = ([.. Phrases, .. added.SelectMany(PhrasesOf)], [.. Extensions, .. added]);
    }

    private static StepPhrase[] PhrasesOf(Assembly assembly) =>
    [
        .. from type in assembly.GetTypes()
           where type.IsDefined(typeof(BindingAttribute))
           from method in type.GetMethods()
           from step in method.GetCustomAttributes<StepDefinitionBaseAttribute>()
           select new StepPhrase(
               step switch { GivenAttribute => StepKind.Given, WhenAttribute => StepKind.When, _ => StepKind.Then },
               type.GetCustomAttribute<ScopeAttribute>()?.Tag,
               Readable(step.Regex, method.GetParameters()),
               new Regex($"^{step.Regex}$", RegexOptions.CultureInvariant),
               method.GetParameters()),
    ];

    public static IEnumerable<StepPhrase> Matches(StepSpecification step) =>
        Phrases.Where(phrase => phrase.Kind == step.Kind && phrase.Pattern.IsMatch(step.Text));

    /// <summary>True for a known step behind any first word, such as a mistyped keyword.</summary>
    public static bool LooksLikeStep(string line) =>
        line.Split(' ', 2, StringSplitOptions.TrimEntries) is [_, var text]
            && Phrases.Any(phrase => phrase.Pattern.IsMatch(text));

    /// <summary>The one suite whose own steps an untagged scenario uses, if there is just one.</summary>
    public static string? InferSuite(IEnumerable<StepSpecification> steps)
    {
        var owners = steps.Select(step => Matches(step).Select(phrase => phrase.Suite).ToList())
            .Where(suites => suites.Count > 0 && !suites.Contains(null)).ToList();
        return owners.SelectMany(suites => suites).Distinct().Where(suite => owners.All(suites => suites.Contains(suite)))
            .ToList() is [var only]
            ? only
            : null;
    }

    /// <summary>Why a step cannot run, with the nearest known phrase; null if it can.</summary>
    public static string? Problem(StepSpecification step, string? suite)
    {
        if (Matches(step).Where(phrase => phrase.Serves(suite)).Select(phrase => phrase.Below).ToList() is [var wanted, ..] forms)
        {
            string? below = step.Table is not null ? "table" : step.DocString is not null ? "doc string" : null;
            return forms.Contains(below) ? null
                : $"'{step.Keyword} {step.Text}' {(wanted is null ? $"takes no {below}" : $"needs a {wanted}")} below it";
        }

        string undefined = $"undefined step '{step.Keyword} {step.Text}'";
        if (Matches(step).Select(phrase => $"@{phrase.Suite}").ToList() is { Count: > 0 } owners)
        {
            return $"{undefined}; it belongs to a suite, so tag the feature {string.Join(" or ", owners)}";
        }

        string shape = Shape(step.Text);
        var nearest = Phrases.Where(phrase => suite is null || phrase.Serves(suite)).MinBy(phrase =>
            (phrase.Pattern.IsMatch(step.Text) ? 0 : 2 + Spelling.Distance(shape, Shape(phrase.Phrase)))
                + (phrase.Kind == step.Kind ? 0 : 1));
        return $"{undefined}; the nearest known phrase is '{nearest}'";
    }

    private static string Shape(string text) => Values().Replace(text, "#");

    // Capture groups become the names of the method's parameters; a group of plain words shows them.
    private static string Readable(string pattern, ParameterInfo[] parameters)
    {
        int next = 0;
        string named = CaptureGroup().Replace(pattern, group =>
        {
            string name = parameters[next++].Name!;
            return PlainWords().IsMatch(group.Value) ? group.Value : $"<{name}>";
        });
        named = OptionalPart().Replace(named, part => $"[{part.Groups["text"].Value}]");
        return new StringBuilder(named).Replace("(?:", "(").Replace("\\", "").ToString();
    }

    [GeneratedRegex(@"(?<!\\)\((?!\?)(?>\\.|[^()\\]|\((?<open>)|\)(?<-open>))*?(?(open)(?!))\)")]
    private static partial Regex CaptureGroup();

    [GeneratedRegex(@"^\([\w -]+(\|[\w -]+)+\)$")]
    private static partial Regex PlainWords();

    [GeneratedRegex(@"\(\?:(?<text>[^()]*)\)\?|(?<text>\w)\?")]
    private static partial Regex OptionalPart();

    [GeneratedRegex("""<\w+>|"[^"]*"|\S+/\S+|(at (most|least) |exactly )?[-+]?\d[\d.,e+-]*""")]
    private static partial Regex Values();
}
