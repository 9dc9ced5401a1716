using System.Buffers.Binary;
using TestBench.Drivers.Transports;
using TestBench.Engine.Cards;

namespace TestBench.Drivers.Simulators.SmartCards;

/// <summary>A raw reader with its card. Every byte is echoed, and the card hears only those that come at its own speed.</summary>
/// <remarks>A pty has no parity, so this also plays the part of Linux, which marks a damaged byte with FF 00.</remarks>
internal sealed class PhoenixSimulator(SimulatedApplet applet)
{
    private const double ClockHz = 3571200;
    private const double SpeedTolerance = 0.02;

    private readonly Lock _lock = new();
    private IByteChannel? _host;
    private IActiveCard? _card;
    private int _hostBaud;
    private bool _hostParityIsOdd;

    /// <summary>A card to hold in place of the one that runs the applet.</summary>
    public ICardChip? Chip { get; init; }

    public bool HasCard { get; set; } = true;

    public bool UsesInverseConvention { get; set; }

    public bool UsesCrc { get; set; }

    /// <summary>Is given what a sound card would send, and returns what this one sends, with good parity.</summary>
    public Func<byte[], byte[]> Sends { get; set; } = bytes => bytes;

    /// <summary>Is given what the card sends, and may change it. An odd number of flipped bits breaks the parity.</summary>
    public Func<byte[], byte[]> Contacts { get; set; } = bytes => bytes;

    public void Serve(IByteChannel host, CancellationToken stop)
    {
        byte[] one = new byte[1];
        while (host.Fill(one, TimeSpan.MaxValue, stop))
        {
            lock (_lock)
            {
                _host = host;
                bool isHeard = _card is not null && Math.Abs((_hostBaud * _card.CyclesPerBit / ClockHz) - 1) < SpeedTolerance;
                var answer = isHeard ? _card!.Hear(Coded(one[0])) : Utterance.None;
                byte[] echo = Marked(one[0], isDamaged: false);
                if (answer.Delay > TimeSpan.Zero)
                {
                    host.Write(echo);
                    Deadline.Sleep(answer.Delay, CancellationToken.None);
                    echo = [];
                }

                host.Write([.. echo, .. OnWire(answer.Characters)]);
            }
        }
    }

    /// <summary>What a pty cannot carry: one byte for the reset line, or five for the host's speed and parity.</summary>
    public void Control(byte[] transfer)
    {
        lock (_lock)
        {
            if (transfer is [_, _, _, _, var parity])
            {
                _hostBaud = BinaryPrimitives.ReadInt32LittleEndian(transfer);
                _hostParityIsOdd = parity == 1;
                return;
            }

            applet.Reset();
            _card = null;
            if (transfer is [0] && HasCard)
            {
                _card = Chip?.Activate() ?? new ContactCard(applet, UsesCrc, UsesInverseConvention);
                UsesInverseConvention = _card.Atr is [0x3F, ..];
                _host?.Write(OnWire(_card.Atr));
            }
        }
    }

    private static byte[] Marked(byte value, bool isDamaged) =>
        isDamaged ? [0xFF, 0x00, value] : value == 0xFF ? [0xFF, 0xFF] : [value];

    private byte[] OnWire(byte[] answer)
    {
        if (answer.Length == 0)
        {
            return [];
        }

        byte[] sent = Sends(answer);
        byte[] arrived = Contacts(sent);
        bool hasOtherParity = _hostParityIsOdd != UsesInverseConvention;
        bool IsFlipped(int index) => index < sent.Length && byte.PopCount((byte)(sent[index] ^ arrived[index])) % 2 == 1;
        return [.. arrived.SelectMany((value, index) => Marked(Coded(value), IsFlipped(index) != hasOtherParity))];
    }

    private byte Coded(byte value) =>
        UsesInverseConvention ? (byte)~Convert.ToByte(string.Concat($"{value:B8}".Reverse()), fromBase: 2) : value;
}
