using System.Text.RegularExpressions;
using Gherkin;
using Gherkin.Ast;

namespace TestBench.Runner.Specifications;

/// <summary>Gherkin's parser, with errors that name the file and the line.</summary>
internal static partial class GherkinFile
{
    public static Feature Parse(SpecificationFile file)
    {
        // No-break spaces come with text pasted from documents and look like any other.
        string text = file.ReadText().Replace('\u00A0', ' ').Replace('\u202F', ' ');
        try
        {
            var document = new Parser { StopAtFirstError = true }.Parse(new StringReader(text));
            return document.Feature ?? throw InputException.At(file.Path, 1, "the file holds no 'Feature:'");
        }
        catch (ParserException e)
        {
            throw InputException.At(file.Path, Math.Max(1, e.Location?.Line ?? 1), Explain(e));
        }
        catch (Exception e) when (e is IndexOutOfRangeException or ArgumentException or InvalidOperationException)
        {
            // The parser reads past the end of such a row.
            int index = Array.FindIndex(text.Split('\n'), line => RowEndingInBackslash().IsMatch(line));
            string cause = index < 0 ? "the file cannot be read as Gherkin" : "a table row must end with '|', not with a backslash";
            throw InputException.At(file.Path, Math.Max(0, index) + 1, cause);
        }
    }

    private static string Explain(ParserException e) => e switch
    {
        UnexpectedTokenException unexpected =>
            $"Gherkin allows no such line here: '{Wording.Start(unexpected.ReceivedToken.Line.GetLineText(0).Trim())}'",
        UnexpectedEOFException => "the file ends too early: after a tag, or inside a doc string",
        _ => ParserPosition().Replace(e.Message, ""),
    };

    [GeneratedRegex(@"^\(\d+:\d+\): ")]
    private static partial Regex ParserPosition();

    [GeneratedRegex(@"^\s*\|.*\\\s*$")]
    private static partial Regex RowEndingInBackslash();
}
