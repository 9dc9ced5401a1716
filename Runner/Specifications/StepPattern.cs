using System.Collections.Concurrent;
using System.Text.RegularExpressions;

namespace TestBench.Runner.Specifications;

/// <summary>
/// The regular expression of a phrase, which must match a step's whole text. There are over a thousand, so each is built and
/// tried only for a text that holds its longest run of plain words.
/// </summary>
internal sealed partial class StepPattern
{
    private const string Escape = @"\\.";
    private const string CharacterClass = @"\[\^?\]?(?:\\.|[^\]\\])*\]";
    private const string Group = $@"\((?>{Escape}|{CharacterClass}|[^()]|\((?<open>)|\)(?<-open>))*(?(open)(?!))\)";

    private static readonly ConcurrentDictionary<string, StepPattern> Known = [];

    private readonly string _source;
    private readonly string _plainWords;

    private StepPattern(string source) => (_source, _plainWords) = (source, LongestPlainWords(source));

    public Regex Regex => field ??= new Regex($"^{_source}$", RegexOptions.CultureInvariant);

    public static StepPattern Of(string source) => Known.GetOrAdd(source, static source => new StepPattern(source));

    /// <summary>False only for a text that cannot match.</summary>
    public bool MayMatch(string text) => text.Contains(_plainWords, StringComparison.Ordinal);

    public bool IsMatch(string text) => MayMatch(text) && Regex.IsMatch(text);

    private static string LongestPlainWords(string source)
    {
        string outline = VariablePart().Replace(source, ".");
        if (outline.Contains('|') || InlineOption().IsMatch(source))
        {
            return "";
        }

        string longest = "";
        foreach (var words in PlainWords().EnumerateMatches(outline))
        {
            longest = words.Length > longest.Length ? outline.Substring(words.Index, words.Length) : longest;
        }

        return longest;
    }

    [GeneratedRegex($"{Escape}|{CharacterClass}|{Group}")]
    private static partial Regex VariablePart();

    [GeneratedRegex(@"\(\?[imnsxIMNSX#+-]")]
    private static partial Regex InlineOption();

    // Starting at a space keeps the rest of an escape such as \x4A out. The last letter must not be optional.
    [GeneratedRegex("(?:^| )[A-Za-z ]+(?![?*{])")]
    private static partial Regex PlainWords();
}
