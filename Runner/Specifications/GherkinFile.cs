using System.Text.RegularExpressions;
using Gherkin;
using Gherkin.Ast;

namespace TestBench.Runner.Specifications;

/// <summary>Gherkin's parser, with errors that name the file and the line.</summary>
internal static partial class GherkinFile
{
    public static IGherkinDialectProvider Dialects { get; } = new DialectsReadOnce();

    public static Feature Parse(SpecificationFile file)
    {
        // No-break spaces come with text pasted from documents and look like any other.
        string text = file.ReadText().Replace('\u00A0', ' ').Replace('\u202F', ' ');
        try
        {
            var parser = new Parser { StopAtFirstError = true };
            var document = parser.Parse(new TokenScanner(new StringReader(text)), new TokenMatcher(Dialects));
            return document.Feature ?? throw InputException.At(file.Path, 1, "the file holds no 'Feature:'");
        }
        catch (ParserException e)
        {
            throw InputException.At(file.Path, Math.Max(1, e.Location?.Line ?? 1), Explain(e, text.Split('\n')));
        }
        catch (Exception e) when (e is IndexOutOfRangeException or ArgumentException or InvalidOperationException)
        {
            // The parser reads past the end of such a row.
            int index = Array.FindIndex(text.Split('\n'), line => RowEndingInBackslash().IsMatch(line));
            string cause = index < 0
                ? "the file cannot be read as Gherkin"
                : "a table row must end with '|', not with a backslash";
            throw InputException.At(file.Path, Math.Max(0, index) + 1, cause);
        }
    }

    private static string Explain(ParserException e, string[] lines) => e switch
    {
        UnexpectedTokenException unexpected => Misplaced(lines, unexpected.Location.Line - 1),
        UnexpectedEOFException => "the file ends too early: after a tag, or inside a doc string",
        _ => ParserPosition().Replace(e.Message, ""),
    };

    // Later versions of Gherkin allow the two forms that are named here.
    private static string Misplaced(string[] lines, int index)
    {
        string line = lines[index].Trim();
        string before = lines.Take(index).Select(earlier => earlier.Trim()).LastOrDefault(earlier => earlier.Length > 0) ?? "";
        string rule = (before, line) switch
        {
            (['|', ..], ['"' or '`', ..]) or (['"' or '`', ..], ['"' or '`' or '|', ..]) =>
                "; a step takes one table or doc string",
            (['#', ..], _) => "; TestBench takes no description after a comment, where a mistyped step could hide",
            _ => "",
        };
        return $"Gherkin allows no such line here: '{Wording.Start(line)}'{rule}";
    }

    [GeneratedRegex(@"^\(\d+:\d+\): ")]
    private static partial Regex ParserPosition();

    [GeneratedRegex(@"^\s*\|.*\\\s*$")]
    private static partial Regex RowEndingInBackslash();

    // Gherkin's own provider parses the keywords of all its languages each time that it is asked for one.
    private sealed class DialectsReadOnce : GherkinDialectProvider
    {
        private Dictionary<string, GherkinLanguageSetting>? _languages;

        protected override Dictionary<string, GherkinLanguageSetting> LoadLanguageSettings() =>
            _languages ??= base.LoadLanguageSettings();
    }
}
