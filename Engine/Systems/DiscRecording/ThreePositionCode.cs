namespace TestBench.Engine.Systems.DiscRecording;

/// <summary>
/// 3PM: three bits to the six positions P1 to P6. A reversal at P5 and one at the next word's P1 would be two cells
/// apart, so they merge into one at P6, which no word uses.
/// </summary>
internal class ThreePositionCode() : TableCode(
    3, 6, 0b000010, 0b000100, 0b010000, 0b010010, 0b001000, 0b100000, 0b100010, 0b100100)
{
    protected virtual bool Merges => true;

    protected virtual bool Unmerges => true;

    public override byte[] Encode(byte[] bits)
    {
        byte[] cells = base.Encode(bits);
        for (int p6 = CellsPerWord - 1; Merges && p6 + 1 < cells.Length; p6 += CellsPerWord)
        {
            if (cells[p6 - 1] == 1 && cells[p6 + 1] == 1)
            {
                (cells[p6 - 1], cells[p6], cells[p6 + 1]) = (0, 1, 0);
            }
        }

        return cells;
    }

    public override byte[] Decode(ReadOnlySpan<byte> cells, List<int>? illegalWords = null)
    {
        byte[] apart = cells.ToArray();
        for (int p6 = CellsPerWord - 1; Unmerges && p6 + 1 < apart.Length; p6 += CellsPerWord)
        {
            if (apart[p6] == 1)
            {
                (apart[p6 - 1], apart[p6], apart[p6 + 1]) = (1, 0, 1);
            }
        }

        return base.Decode(apart, illegalWords);
    }
}
