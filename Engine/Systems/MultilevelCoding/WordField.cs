using TestBench.Engine.Modulation;

namespace TestBench.Engine.Systems.MultilevelCoding;

/// <summary>
/// One digit of a word, and the slots that carry it. A word has one slot for each real symbol, or two for each IQ symbol.
/// </summary>
/// <param name="radix">The number of values that the digit takes.</param>
internal abstract class WordField(int radix)
{
    public int Radix => radix;

    public abstract void Write(int digit, Span<float> slots);

    public abstract int Read(ReadOnlySpan<float> slots);
}

/// <summary>One level, sent in one slot or repeated in several. The copies are combined before the decision.</summary>
internal sealed class LevelField(Pam levels, params int[] places) : WordField(levels.Levels.Length)
{
    public override void Write(int digit, Span<float> slots)
    {
        foreach (int place in places)
        {
            slots[place] = levels[digit];
        }
    }

    public override int Read(ReadOnlySpan<float> slots)
    {
        float sum = 0;
        foreach (int place in places)
        {
            sum += slots[place];
        }

        return levels.Slice(sum / places.Length);
    }
}

/// <summary>A point in the plane or a codeword, in successive slots. The nearest is decided.</summary>
internal sealed class CodewordField(int firstPlace, params float[][] codewords) : WordField(codewords.Length)
{
    public override void Write(int digit, Span<float> slots) => codewords[digit].CopyTo(slots[firstPlace..]);

    public override int Read(ReadOnlySpan<float> slots)
    {
        var received = slots.Slice(firstPlace, codewords[0].Length);
        int nearest = 0;
        float least = float.PositiveInfinity;
        for (int digit = 0; digit < codewords.Length; digit++)
        {
            float[] codeword = codewords[digit];
            float distance = 0;
            for (int n = 0; n < received.Length; n++)
            {
                distance += (received[n] - codeword[n]) * (received[n] - codeword[n]);
            }

            nearest += (digit - nearest) * (distance < least ? 1 : 0); // with no branch, which noise would make unpredictable
            least = float.MinNative(distance, least);
        }

        return nearest;
    }
}

/// <summary>A nibble as nibble + 1 = 6t + e, in a three-level symbol T and six of the eight levels of a symbol E.</summary>
internal sealed class SplitNibbleField(Pam threeLevels, Pam eightLevels, int firstPlace) : WordField(16)
{
    private const int LevelsOfE = 6;

    private static readonly int[] UsedLevels = [0, 1, 3, 4, 6, 7];

    private readonly Pam _sixLevels = new(UsedLevels.Select(level => eightLevels[level]));

    public override void Write(int digit, Span<float> slots)
    {
        slots[firstPlace] = threeLevels[(digit + 1) / LevelsOfE];
        slots[firstPlace + 1] = _sixLevels[(digit + 1) % LevelsOfE];
    }

    public override int Read(ReadOnlySpan<float> slots)
    {
        int t = threeLevels.Slice(slots[firstPlace]);
        int e = _sixLevels.Slice(slots[firstPlace + 1]);
        return Math.Clamp((LevelsOfE * t) + e - 1, 0, Radix - 1);
    }
}
