using TestBench.Engine.Coding;

namespace TestBench.Engine.Systems.DiscRecording;

/// <param name="Payload">Null while the data field is blank.</param>
internal sealed record Sector(int Address, byte[]? Payload);

/// <summary>The layout of a track, in cells: address field, gap, data field and gap, for each sector.</summary>
internal sealed class SectorFormat
{
    public const int PayloadBytes = 64;
    public const int LeadInCells = 8;
    public const int GapCells = 16;
    public const int AddressBits = 16;
    private const int EndGapCells = 32;

    private static readonly byte[] AddressPreamble = Bits.FromHex("FFFFFFFFFFFFFFFFFFFFFFFF0B");
    private readonly byte[] _preamble;
    private readonly byte[] _postamble;

    /// <param name="pair">A is FM with the 4-5 code, B is MFM with 3PM.</param>
    /// <param name="preambleReversals">P.</param>
    public SectorFormat(string pair, LineCode addressCode, LineCode dataCode, int preambleReversals)
    {
        var (unit, mark, postamble) = pair == "A" ? ("1", "0011100111", "1") : ("100", "000100000001000100", "001");
        (Pair, AddressCode, DataCode) = (pair, addressCode, dataCode);
        (_preamble, Mark, _postamble) =
            (Bits.Parse(string.Concat(Enumerable.Repeat(unit, preambleReversals))), Bits.Parse(mark), Bits.Parse(postamble));
        AddressSync = addressCode.Encode(AddressPreamble[^24..]);
    }

    public static Crc Check { get; } = new(16, 0x1021, initial: 0xFFFF);

    public string Pair { get; }

    public LineCode AddressCode { get; }

    public LineCode DataCode { get; }

    /// <summary>FF FF 0B as cells. The address and its CRC follow.</summary>
    public byte[] AddressSync { get; }

    /// <summary>Ends the data preamble. The payload and its CRC follow.</summary>
    public byte[] Mark { get; }

    public int CheckedAddressCells => AddressCode.CellsFor(AddressBits + Check.Width);

    public int CheckedPayloadCells => DataCode.CellsFor((8 * PayloadBytes) + Check.Width);

    /// <summary>From the start of a data field to the end of its mark.</summary>
    public int DataHeadCells => _preamble.Length + Mark.Length;

    public int AddressFieldCells => AddressCode.CellsFor(AddressPreamble.Length + 1) + CheckedAddressCells;

    public int DataFieldCells => DataHeadCells + CheckedPayloadCells + _postamble.Length;

    public int SectorCells => AddressFieldCells + GapCells + DataFieldCells + EndGapCells;

    public Range AddressField(int place) => Field(place, 0, AddressFieldCells);

    public Range DataField(int place) => Field(place, AddressFieldCells + GapCells, DataFieldCells);

    public byte[] WriteData(byte[] payload) => payload.Length == PayloadBytes
        ? [.. _preamble, .. Mark, .. DataCode.Encode(Checked(Bits.FromBytes(payload))), .. _postamble]
        : throw new InputException($"a payload holds {PayloadBytes} bytes, not {payload.Length}");

    public byte[] WriteTrack(IReadOnlyList<Sector> sectors)
    {
        byte[] cells = new byte[LeadInCells + (sectors.Count * SectorCells)];
        foreach (var (place, sector) in sectors.Index())
        {
            // The closing 1 gives the field a last reversal at a known place, from which the data field is timed.
            AddressCode.Encode([.. AddressPreamble, .. Checked(Bits.FromWords([sector.Address], AddressBits)), 1])
                .CopyTo(cells.AsSpan(AddressField(place)));
            (sector.Payload is null ? [] : WriteData(sector.Payload)).CopyTo(cells.AsSpan(DataField(place)));
        }

        return cells;
    }

    private static byte[] Checked(byte[] bits) => [.. bits, .. Check.CheckBits(bits)];

    private Range Field(int place, int offset, int length)
    {
        int start = LeadInCells + (place * SectorCells) + offset;
        return start..(start + length);
    }
}
