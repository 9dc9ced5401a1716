using TestBench.Engine.Coding;

namespace TestBench.Engine.Systems.DiscRecording;

/// <summary>Finds the fields in recovered cells.</summary>
/// <param name="checksAddresses">False takes an address whatever its CRC.</param>
internal sealed class SectorReader(SectorFormat format, bool checksAddresses = true)
{
    private const int MarkSearchStartCells = 8;
    private const int MarkSearchSlackCells = 16;

    /// <summary>Each address, with the number of the first cell after its field.</summary>
    public IEnumerable<(int Address, int FieldEnd)> Addresses(byte[] cells)
    {
        for (int from = 0; Find(cells, format.AddressSync, from, cells.Length) is { } start; from = start)
        {
            int end = start + format.CheckedAddressCells;
            if (end <= cells.Length && format.AddressCode.Decode(cells.AsSpan(start..end)) is var bits
                && (SectorFormat.Check.Verify(bits) || !checksAddresses))
            {
                yield return ((int)Bits.Read(bits.AsSpan(0, SectorFormat.AddressBits)), end + format.AddressCode.CellsPerWord);
            }
        }
    }

    public List<Sector> Read(byte[] cells) =>
    [
        .. Addresses(cells).Select(found => new Sector(found.Address, Payload(
            cells, found.FieldEnd + MarkSearchStartCells,
            found.FieldEnd + SectorFormat.GapCells + format.DataHeadCells + MarkSearchSlackCells))),
    ];

    /// <summary>The payload behind the first mark between two cells; null if there is none, or if its CRC is wrong.</summary>
    public byte[]? Payload(byte[] cells, int from, int to) =>
        Find(cells, format.Mark, from, to) is { } start && start + format.CheckedPayloadCells <= cells.Length
            && format.DataCode.Decode(cells.AsSpan(start, format.CheckedPayloadCells)) is var bits
                && SectorFormat.Check.Verify(bits)
            ? Bits.ToBytes(bits.AsSpan(0, 8 * SectorFormat.PayloadBytes))
            : null;

    // The cell after the pattern.
    private static int? Find(byte[] cells, byte[] pattern, int from, int to) =>
        from < cells.Length && cells.AsSpan(from..Math.Min(to, cells.Length)).IndexOf(pattern) is >= 0 and var offset
            ? from + offset + pattern.Length
            : null;
}
