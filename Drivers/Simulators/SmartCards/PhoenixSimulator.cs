using System.Buffers.Binary;
using TestBench.Drivers.Transports;

namespace TestBench.Drivers.Simulators.SmartCards;

/// <summary>A raw reader with its card. Every byte is echoed, and the card hears only those that come at its own speed.</summary>
internal sealed class PhoenixSimulator(SimulatedApplet applet)
{
    private const double ClockHz = 3571200;
    private const double SpeedTolerance = 0.02;

    private readonly Lock _lock = new();
    private IByteChannel? _host;
    private ContactCard? _card;
    private int _hostBaud;

    public bool HasCard { get; set; } = true;

    public bool UsesInverseConvention { get; set; }

    /// <summary>Is given what the card sends, and may damage it.</summary>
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
                host.Write([one[0], .. isHeard ? OnWire(_card!.Hear(Coded(one[0]))) : []]);
            }
        }
    }

    /// <summary>What a pty cannot carry: one byte for the reset line, or four for the host's speed.</summary>
    public void Control(byte[] transfer)
    {
        lock (_lock)
        {
            if (transfer.Length == sizeof(int))
            {
                _hostBaud = BinaryPrimitives.ReadInt32LittleEndian(transfer);
                return;
            }

            applet.Reset();
            _card = transfer is [0] && HasCard ? new ContactCard(applet) : null;
            if (_card is not null)
            {
                _host?.Write(OnWire([UsesInverseConvention ? (byte)0x3F : (byte)0x3B, .. _card.AnswerAfterTs()]));
            }
        }
    }

    private byte[] OnWire(byte[] sent) => sent.Length == 0 ? [] : Array.ConvertAll(Contacts(sent), Coded);

    private byte Coded(byte value) =>
        UsesInverseConvention ? (byte)~Convert.ToByte(string.Concat($"{value:B8}".Reverse()), fromBase: 2) : value;
}
