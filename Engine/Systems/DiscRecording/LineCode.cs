using TestBench.Engine.Coding;

namespace TestBench.Engine.Systems.DiscRecording;

/// <summary>Turns data bits into cells of the common clock, in which a 1 is a reversal at mid-cell.</summary>
internal abstract class LineCode(int bitsPerWord, int cellsPerWord)
{
    public int BitsPerWord => bitsPerWord;

    public int CellsPerWord => cellsPerWord;

    /// <summary>Where the reversals are, as cell numbers.</summary>
    public static int[] Reversals(ReadOnlySpan<byte> cells) =>
        [.. cells.ToArray().Index().Where(cell => cell.Item == 1).Select(cell => cell.Index)];

    public int CellsFor(int bits) => bits / bitsPerWord * cellsPerWord;

    public abstract byte[] Encode(byte[] bits);

    /// <summary>Cells left over after the last whole word are dropped.</summary>
    /// <param name="illegalWords">Receives the numbers of the words that are not in the code; they decode as zeros.</param>
    public abstract byte[] Decode(ReadOnlySpan<byte> cells, List<int>? illegalWords = null);
}

/// <summary>FM and MFM: each bit is a clock position, then a data position in the middle of the bit (Fig. 3 and 7).</summary>
/// <param name="clockAlways">FM. In MFM, a clock reversal stands only between two zeros.</param>
internal sealed class ClockedCode(int cellsPerBit, bool clockAlways) : LineCode(1, cellsPerBit)
{
    public static ClockedCode Fm { get; } = new(2, clockAlways: true);

    /// <summary>Its shortest interval is 2T, which is four of the cells of 3PM.</summary>
    public static ClockedCode Mfm { get; } = new(4, clockAlways: false);

    public override byte[] Encode(byte[] bits)
    {
        byte[] cells = new byte[CellsFor(bits.Length)];
        for (int i = 0; i < bits.Length; i++)
        {
            cells[i * CellsPerWord] = (byte)(clockAlways || (bits[i] == 0 && (i == 0 || bits[i - 1] == 0)) ? 1 : 0);
            cells[(i * CellsPerWord) + (CellsPerWord / 2)] = bits[i];
        }

        return cells;
    }

    public override byte[] Decode(ReadOnlySpan<byte> cells, List<int>? illegalWords = null)
    {
        byte[] bits = new byte[cells.Length / CellsPerWord];
        for (int i = 0; i < bits.Length; i++)
        {
            bits[i] = cells[(i * CellsPerWord) + (CellsPerWord / 2)];
        }

        return bits;
    }
}

/// <summary>A code that looks each group of bits up in a table.</summary>
internal class TableCode(int bitsPerWord, int cellsPerWord, params int[] words) : LineCode(bitsPerWord, cellsPerWord)
{
    /// <summary>The 4-5 code of Fig. 4, with its two misprints mended.</summary>
    public static TableCode FourFive { get; } =
        new(4, 5, 0x19, 0x1B, 0x12, 0x13, 0x1D, 0x15, 0x16, 0x17, 0x1A, 0x09, 0x0A, 0x0B, 0x1E, 0x0D, 0x0E, 0x0F);

    public override byte[] Encode(byte[] bits)
    {
        Bits.RequireMultiple(bits.Length, BitsPerWord, "word");
        return Bits.FromWords(Array.ConvertAll(Bits.ToWords(bits, BitsPerWord), value => words[value]), CellsPerWord);
    }

    public override byte[] Decode(ReadOnlySpan<byte> cells, List<int>? illegalWords = null)
    {
        int[] values = Array.ConvertAll(Bits.ToWords(cells, CellsPerWord), word => Array.IndexOf(words, word));
        illegalWords?.AddRange(Enumerable.Range(0, values.Length).Where(i => values[i] < 0));
        return Bits.FromWords(Array.ConvertAll(values, value => Math.Max(value, 0)), BitsPerWord);
    }
}
