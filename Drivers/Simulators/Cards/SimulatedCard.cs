using TestBench.Drivers.Instruments.Cards;

namespace TestBench.Drivers.Simulators.Cards;

/// <summary>A MIFARE Classic 1K with its transport key, or an NFC Forum Type 2 tag. The cipher is not modelled.</summary>
internal sealed class SimulatedCard(bool classic)
{
    private readonly byte[] _memory = new byte[classic ? 1024 : 64];
    private int? _openSector;

    /// <summary>False while the card is out of the field.</summary>
    public bool Present { get; set; } = true;

    /// <summary>A worn card acknowledges a write and keeps nothing.</summary>
    public bool Worn { get; set; }

    public byte[] Uid { get; } = classic ? [0xDE, 0xAD, 0x0A, 0x01] : [0x04, 0x11, 0x22, 0x33, 0x44, 0x55, 0x66];

    /// <summary>The low byte of ATQA; the high one is 0.</summary>
    public byte Atqa => classic ? (byte)0x04 : (byte)0x44;

    public byte Sak => classic ? (byte)0x08 : (byte)0x00;

    private int BlockBytes => classic ? 16 : 4;

    public void Deselect() => _openSector = null;

    /// <summary>A whole command without its CRC. Returns the data of the answer, or null for a refusal or silence.</summary>
    public byte[]? Execute(ReadOnlySpan<byte> command)
    {
        if (!Present || command.Length < 2 || command[1] * BlockBytes >= _memory.Length)
        {
            return null;
        }

        int sector = command[1] / 4, start = command[1] * BlockBytes;
        switch (command[0])
        {
            case CardReader.AuthenticateA when classic && command.Length == 12:
                _openSector = !command[2..8].ContainsAnyExcept((byte)0xFF) && command[8..].SequenceEqual(Uid) ? sector : null;
                return _openSector is null ? null : [];
            case CardReader.ReadCommand when !classic || _openSector == sector:
                return [.. Enumerable.Range(start, 16).Select(address => _memory[address % _memory.Length])];
            case CardReader.WriteBlockCommand when _openSector == sector && command.Length == 18:
            case CardReader.WritePageCommand when !classic && command.Length == 6:
                command[2..].CopyTo(Worn ? new byte[BlockBytes] : _memory.AsSpan(start));
                return [];
            default:
                return null;
        }
    }
}
