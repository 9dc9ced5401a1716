using TestBench.Engine.Text;

namespace TestBench.Engine.SignalFiles.Tables;

/// <summary>The lines of a text file of any size, in any encoding that <see cref="TextFile"/> knows.</summary>
internal static class TextLines
{
    private const int LongestLine = 1 << 14;

    /// <param name="foldsLongLines">A long line then comes in pieces, which end between two values and share its number.</param>
    public static IEnumerable<(int Number, string Text)> Read(FileSource source, bool foldsLongLines = false)
    {
        var (encoding, markLength) = TextFile.DetectEncoding(source.Read(0, 4));

        // Numbers are ASCII in every code page, so a "µs" from a legacy one in a heading does no harm.
        var decoder = System.Text.Encoding.GetEncoding(encoding.CodePage).GetDecoder();
        var line = new System.Text.StringBuilder();
        char[] letters = [];
        char previous = '\0';
        int number = 1;
        foreach (var block in source.Part(markLength, source.Length - markLength).Blocks())
        {
            letters = letters.Length < block.Length + 4 ? new char[block.Length + 4] : letters;
            int count = decoder.GetChars(block.Span, letters, flush: false);
            for (int i = 0; i < count; previous = letters[i++])
            {
                if (letters[i] == '\r' || (letters[i] == '\n' && previous != '\r'))
                {
                    yield return (number++, line.ToString());
                    line.Clear();
                }
                else if (letters[i] == '\0' || line.Length > LongestLine)
                {
                    throw InputException.At(source.Name, number, letters[i] == '\0'
                        ? "this is binary data, not text; give its --format"
                        : "the line is too long; write one sample a line");
                }
                else if (foldsLongLines && line.Length > LongestLine / 2 && EndsValue(previous, letters[i]))
                {
                    yield return (number, line.ToString());
                    line.Clear();
                }
                else if (letters[i] != '\n')
                {
                    line.Append(letters[i]);
                }
            }
        }

        yield return (number, line.ToString());
    }

    // A space may also stand inside a complex number, but not after its end.
    private static bool EndsValue(char previous, char letter) =>
        letter is ',' or ';' or '\t' || (letter == ' ' && previous is 'i' or 'j' or ')');
}
