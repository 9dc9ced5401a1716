using TestBench.Engine.Coding;

namespace TestBench.Engine.Systems.DiscRecording;

/// <summary>The layout of a track, in cells: address field, gap, data field and gap, for each sector.</summary>
internal sealed class SectorFormat
{
    public const int PayloadBytes = 64;
    public const int LeadInCells = 8;
    public const int GapCells = 16;
    public const int AddressBits = 16;
    private const int EndGapCells = 32;
    private const int AddressSyncBits = 24;

    private static readonly byte[] AddressPreamble = Bits.FromHex("FFFFFFFFFFFFFFFFFFFFFFFF0B");
    private readonly byte[] _preamble;
    private readonly byte[] _postamble;

    /// <param name="preambleReversals">P.</param>
    public SectorFormat(CodePair pair, LineCode addressCode, LineCode dataCode, int preambleReversals)
    {
        Pair = pair;
        AddressCode = addressCode;
        DataCode = dataCode;
        AddressSync = addressCode.Encode(AddressPreamble[^AddressSyncBits..]);

        // The preamble repeats the shortest interval of the data code.
        bool isPairA = pair == CodePair.A;
        byte[] shortestInterval = Bits.Parse(isPairA ? "1" : "100");
        _preamble = [.. Enumerable.Repeat(shortestInterval, preambleReversals).SelectMany(cells => cells)];
        Mark = Bits.Parse(isPairA ? "0011100111" : "000100000001000100");
        _postamble = Bits.Parse(isPairA ? "1" : "001");
    }

    public static Crc Check { get; } = new(16, 0x1021, initial: 0xFFFF);

    public CodePair Pair { get; }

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

    public byte[] WriteData(byte[] payload)
    {
        if (payload.Length != PayloadBytes)
        {
            throw new InputException($"a payload holds {PayloadBytes} bytes, not {payload.Length}");
        }

        return [.. _preamble, .. Mark, .. DataCode.Encode(Checked(Bits.FromBytes(payload))), .. _postamble];
    }

    public byte[] WriteTrack(IReadOnlyList<Sector> sectors)
    {
        byte[] cells = new byte[LeadInCells + (sectors.Count * SectorCells)];
        foreach (var (place, sector) in sectors.Index())
        {
            // The closing 1 gives the field a last reversal at a known place, from which the data field is timed.
            byte[] addressBits = [.. AddressPreamble, .. Checked(Bits.FromWords([sector.Address], AddressBits)), 1];
            AddressCode.Encode(addressBits).CopyTo(cells.AsSpan(AddressField(place)));
            if (sector.Payload is not null)
            {
                WriteData(sector.Payload).CopyTo(cells.AsSpan(DataField(place)));
            }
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
