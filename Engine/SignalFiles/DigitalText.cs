using System.Globalization;
using System.Text;
using TestBench.Engine.Text;

namespace TestBench.Engine.SignalFiles;

/// <summary>Bits and symbols as text. In both, <c>#</c> starts a comment.</summary>
internal static class DigitalText
{
    private static readonly char[] Separators = [' ', '\t', '\u00A0', '"', ';'];

    public static byte[] ParseBits(string text, string name)
    {
        var bits = new List<byte>(text.Length);
        foreach (var (number, line) in Lines(text))
        {
            foreach (char letter in line)
            {
                if (letter is '0' or '1')
                {
                    bits.Add((byte)(letter - '0'));
                }
                else if (letter != ',' && !Separators.Contains(letter))
                {
                    string shown = char.IsControl(letter) ? $"the byte 0x{(int)letter:X2}" : $"'{letter}'";
                    throw InputException.At(name, number, $"{shown} is not a bit; write bits as the characters 0 and 1");
                }
            }
        }

        return [.. bits];
    }

    public static int[] ParseSymbols(string text, string name)
    {
        var symbols = new List<int>();
        foreach (var (number, line) in Lines(text))
        {
            foreach (string word in line.Split(Separators, StringSplitOptions.RemoveEmptyEntries))
            {
                symbols.Add(int.TryParse(word, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out int symbol)
                    ? symbol
                    : CsvTable.At(name, number, () => ParseUnusualSymbol(word.TrimEnd(','))));
            }
        }

        return [.. symbols];
    }

    public static byte[] FormatBits(byte[] bits)
    {
        byte[] text = [.. bits, (byte)'\n'];
        for (int n = 0; n < bits.Length; n++)
        {
            text[n] += (byte)'0';
        }

        return text;
    }

    public static byte[] FormatSymbols(int[] symbols) =>
        Encoding.ASCII.GetBytes(string.Concat(symbols.Select(symbol => symbol.ToString(CultureInfo.InvariantCulture) + "\n")));

    // NumPy and MATLAB write 3 as 3.000e+00. "3,0" could be one symbol or two.
    private static int ParseUnusualSymbol(string word) =>
        !word.Contains(',', StringComparison.Ordinal)
            && Numbers.ParseInteger(word) is >= int.MinValue and <= int.MaxValue and var value
            ? (int)value
            : throw new InputException($"'{word}' is not a symbol; write one integer a line");

    private static IEnumerable<(int Number, string Text)> Lines(string text) =>
        text.Split('\n').Select((line, i) => (i + 1, line.Split('#', 2)[0]));
}
