using System.Reflection;
using System.Text.RegularExpressions;
using TechTalk.SpecFlow;

namespace TestBench.Runner.Specifications;

/// <summary>One phrase that a step definition answers to, read from the attribute that SpecFlow binds by.</summary>
internal sealed partial class StepPhrase
{
    private readonly MethodInfo _method;
    private readonly string _source;

    public StepPhrase(MethodInfo method, StepDefinitionBaseAttribute attribute, string? suite)
    {
        (_method, _source) = (method, attribute.Regex);
        Kind = attribute switch
        {
            GivenAttribute => StepKind.Given,
            WhenAttribute => StepKind.When,
            _ => StepKind.Then,
        };
        Suite = suite;
        Pattern = StepPattern.Of(_source);
    }

    public StepKind Kind { get; }

    /// <summary>The suite that owns it; null for a shared step.</summary>
    public string? Suite { get; }

    public StepPattern Pattern { get; }

    /// <summary>The pattern for people, with &lt;names&gt; for its values.</summary>
    public string Phrase => field ??= Readable(_source, _method.GetParameters());

    /// <summary>The shared phrase to use in its place, if this one restates it.</summary>
    public string? AliasOf => _method.GetCustomAttribute<AliasOfAttribute>()?.Phrase;

    public UnitSlots Slots => field ??= new UnitSlots(_source);

    public Assembly Assembly => _method.Module.Assembly;

    public bool NeedsOperator => _method.IsDefined(typeof(NeedsOperatorAttribute));

    /// <summary>What stands below the step: a table, a doc string, or nothing.</summary>
    public string? Below
    {
        get
        {
            var parameters = _method.GetParameters();
            int valuesInText = Pattern.Regex.GetGroupNumbers().Length - 1;
            if (parameters.Length <= valuesInText)
            {
                return null;
            }

            return parameters[^1].ParameterType == typeof(string) ? "doc string" : "table";
        }
    }

    /// <summary>Throws now for a pattern that is malformed or has more values than its method, and not in mid-run.</summary>
    public void Check() => _ = (Pattern.Regex, Phrase);

    public bool Serves(string? suite) => Suite is null || Suite == suite;

    public override string ToString() => $"{Kind} {Phrase}";

    // Capture groups become the names of the method's parameters; a group of plain words shows them.
    private static string Readable(string pattern, ParameterInfo[] parameters)
    {
        int next = 0;
        string named = CaptureGroup().Replace(pattern, group =>
        {
            string name = parameters[next++].Name!;
            return PlainWords().IsMatch(group.Value) ? group.Value : $"<{name}>";
        });
        string bracketed = OptionalPart().Replace(named, part => $"[{part.Groups["text"].Value}]");
        return bracketed.Replace("(?:", "(", StringComparison.Ordinal).Replace("\\", "", StringComparison.Ordinal);
    }

    [GeneratedRegex(@"(?<!\\)\((?!\?)(?>\\.|[^()\\]|\((?<open>)|\)(?<-open>))*?(?(open)(?!))\)")]
    private static partial Regex CaptureGroup();

    [GeneratedRegex(@"^\([\w -]+(\|[\w -]+)+\)$")]
    private static partial Regex PlainWords();

    [GeneratedRegex(@"\(\?:(?<text>[^()]*)\)\?|(?<text>\w)\?")]
    private static partial Regex OptionalPart();
}
