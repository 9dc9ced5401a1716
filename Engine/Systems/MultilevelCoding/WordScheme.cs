namespace TestBench.Engine.Systems.MultilevelCoding;

/// <summary>One way to send a word: its digits from the most significant, and the duration of each symbol.</summary>
/// <param name="Durations">In clock intervals, of which the prior art takes one for each bit.</param>
internal sealed record WordScheme(double[] Durations, WordField[] Fields, bool IsIq = false)
{
    /// <summary>Words run from 0 to one less than this.</summary>
    public int WordCount { get; } = Fields.Aggregate(1, (count, field) => count * field.Radix);

    public int SymbolsPerWord => Durations.Length;

    public int SlotsPerWord => IsIq ? 2 * SymbolsPerWord : SymbolsPerWord;

    /// <summary>The slots of each word in turn: real symbols, or I and Q of each symbol.</summary>
    public float[] Encode(int[] words)
    {
        int width = SlotsPerWord;
        float[] table = new float[WordCount * width];
        float[] slots = new float[words.Length * width];
        for (int word = 0; word < WordCount; word++)
        {
            int weight = WordCount;
            foreach (var field in Fields)
            {
                weight /= field.Radix;
                field.Write(word / weight % field.Radix, table.AsSpan(word * width, width));
            }
        }

        for (int k = 0; k < words.Length; k++)
        {
            // A word has so few slots that a call to copy them would cost more than this loop.
            for (int slot = 0; slot < width; slot++)
            {
                slots[(k * width) + slot] = table[(words[k] * width) + slot];
            }
        }

        return slots;
    }

    public int[] Decode(ReadOnlySpan<float> slots)
    {
        int width = SlotsPerWord;
        if (slots.Length % width != 0)
        {
            throw new InputException($"the symbols are not a whole number of words of {SymbolsPerWord} symbols");
        }

        int[] words = new int[slots.Length / width];
        foreach (var field in Fields)
        {
            for (int k = 0; k < words.Length; k++)
            {
                words[k] = (words[k] * field.Radix) + field.Read(slots.Slice(k * width, width));
            }
        }

        return words;
    }
}
