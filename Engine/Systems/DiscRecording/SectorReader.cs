using TestBench.Engine.Coding;

namespace TestBench.Engine.Systems.DiscRecording;

/// <param name="FieldEnd">The number of the first cell after the address field.</param>
internal sealed record FoundAddress(int Address, int FieldEnd);

/// <summary>Finds the fields in recovered cells.</summary>
internal class SectorReader
{
    private const int MarkSearchStartCells = 8;
    private const int MarkSearchSlackCells = 16;

    /// <summary>The payload behind the first mark between two cells; null if there is none, or if its CRC is wrong.</summary>
    public static byte[]? Payload(byte[] cells, SectorFormat format, int from, int to)
    {
        if (CellAfter(format.Mark, cells, from, to) is not { } start || start + format.CheckedPayloadCells > cells.Length)
        {
            return null;
        }

        byte[] bits = format.DataCode.Decode(cells.AsSpan(start, format.CheckedPayloadCells));
        return SectorFormat.Check.Verify(bits) ? Bits.ToBytes(bits.AsSpan(0, 8 * SectorFormat.PayloadBytes)) : null;
    }

    public IEnumerable<FoundAddress> Addresses(byte[] cells, SectorFormat format)
    {
        for (int from = 0; CellAfter(format.AddressSync, cells, from, cells.Length) is { } start; from = start)
        {
            int end = start + format.CheckedAddressCells;
            if (end > cells.Length)
            {
                yield break;
            }

            byte[] bits = format.AddressCode.Decode(cells.AsSpan(start..end));
            if (IsSoundAddress(bits))
            {
                // One closing bit follows the CRC.
                int address = (int)Bits.Read(bits.AsSpan(0, SectorFormat.AddressBits));
                yield return new FoundAddress(address, end + format.AddressCode.CellsPerWord);
            }
        }
    }

    public List<Sector> Read(byte[] cells, SectorFormat format) =>
    [
        .. from found in Addresses(cells, format)
           let markFrom = found.FieldEnd + MarkSearchStartCells
           let markTo = found.FieldEnd + SectorFormat.GapCells + format.DataHeadCells + MarkSearchSlackCells
           select new Sector(found.Address, Payload(cells, format, markFrom, markTo)),
    ];

    protected virtual bool IsSoundAddress(byte[] bitsWithCrc) => SectorFormat.Check.Verify(bitsWithCrc);

    private static int? CellAfter(byte[] pattern, byte[] cells, int from, int to)
    {
        if (from >= cells.Length)
        {
            return null;
        }

        int offset = cells.AsSpan(from..Math.Min(to, cells.Length)).IndexOf(pattern);
        return offset >= 0 ? from + offset + pattern.Length : null;
    }
}
