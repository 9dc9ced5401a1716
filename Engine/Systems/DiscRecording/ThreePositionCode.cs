namespace TestBench.Engine.Systems.DiscRecording;

/// <summary>
/// 3PM: three bits to the six positions P1 to P6. A reversal at P5 and one at the next word's P1 would be two cells
/// apart, so they merge into one at P6, which no word uses.
/// </summary>
internal class ThreePositionCode() : TableCode(
    3, 6, 0b000010, 0b000100, 0b010000, 0b010010, 0b001000, 0b100000, 0b100010, 0b100100)
{
    // P5, P6 and the next P1.
    private static ReadOnlySpan<byte> Apart => [1, 0, 1];

    private static ReadOnlySpan<byte> Merged => [0, 1, 0];

    public override byte[] Encode(byte[] bits)
    {
        byte[] cells = base.Encode(bits);
        Merge(cells);
        return cells;
    }

    public override byte[] Decode(ReadOnlySpan<byte> cells, List<int>? illegalWords = null)
    {
        byte[] words = cells.ToArray();
        Unmerge(words);
        return base.Decode(words, illegalWords);
    }

    protected virtual void Merge(byte[] cells)
    {
        for (int p6 = CellsPerWord - 1; p6 + 1 < cells.Length; p6 += CellsPerWord)
        {
            if (cells[p6 - 1] == 1 && cells[p6 + 1] == 1)
            {
                Merged.CopyTo(cells.AsSpan(p6 - 1));
            }
        }
    }

    protected virtual void Unmerge(byte[] cells)
    {
        for (int p6 = CellsPerWord - 1; p6 + 1 < cells.Length; p6 += CellsPerWord)
        {
            if (cells[p6] == 1)
            {
                Apart.CopyTo(cells.AsSpan(p6 - 1));
            }
        }
    }
}
