using System.Globalization;

namespace TestBench.Engine.SignalFiles;

/// <summary>One channel of a file, or two as I and Q. Each is given by its number from 0, or by its name.</summary>
internal sealed record ChannelChoice(IReadOnlyList<string> Parts)
{
    public static ChannelChoice Parse(string text)
    {
        string[] parts = text.Split(',', StringSplitOptions.TrimEntries);
        if (parts.Length > 2 || parts.Contains(""))
        {
            throw new InputException($"--channel {text}: give one channel, or two as I and Q, such as 0,1 or CH1,CH2");
        }

        return new ChannelChoice(parts);
    }

    public int[] In(SampleTable table)
    {
        int[] columns = [.. Parts.Select(part => Find(part, table))];
        if (columns.Length == 2 && (columns[0] == columns[1] || columns.Any(table.IsComplex)))
        {
            throw new InputException($"{table.File}: I and Q must be two different channels of real samples");
        }

        return columns;
    }

    private static int Find(string part, SampleTable table)
    {
        if (int.TryParse(part, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out int number))
        {
            return number >= 0 && number < table.Count
                ? number
                : throw new InputException($"{table.File}: there is no channel {number}; it holds {table.Count}, counted from 0");
        }

        // "CH1" finds "CH 1 (V)", and "C1" finds "C1 in V".
        int[] exact = table.Named(name => Squeezed(name) == Squeezed(part));
        int[] found = exact.Length > 0 ? exact : table.Named(name => Squeezed(WithoutUnit(name)) == Squeezed(part));
        return found.Length == 1
            ? found[0]
            : throw new InputException($"{table.File}: '{part}' does not name one channel; choose from {table.Choices}");
    }

    private static string WithoutUnit(string name) => name.Split(["(", "[", " in "], StringSplitOptions.None)[0];

    private static string Squeezed(string name) => name.Replace(" ", "", StringComparison.Ordinal).ToUpperInvariant();
}
