namespace TestBench.Drivers.Simulators.SmartCards;

/// <summary>A card of ISO/IEC 14443-4, as a PN532 shows it to its host in InListPassiveTarget and InDataExchange.</summary>
internal sealed class ContactlessTarget(SimulatedApplet applet)
{
    private const byte MoreInformation = 0x40, TimedOut = 0x01;

    // Fewer than the chip's 262, so that both an extended frame and a second piece occur.
    private const int PieceBytes = 256;

    private readonly List<byte> _command = [];
    private Queue<byte[]> _response = [];

    /// <summary>Its number, ATQA, SAK, UID and ATS.</summary>
    public byte[] Activate()
    {
        applet.Reset();
        _command.Clear();
        _response.Clear();
        byte[] answer = [0x78, 0x77, 0x81, 0x02, .. SimulatedApplet.HistoricalBytes];
        byte[] surplus = applet.Flaw == CardFlaw.LongAnswer ? [0] : [];
        return [1, 0x00, 0x04, 0x20, 4, 0x08, 0x54, 0x42, 0x01, (byte)(answer.Length + 1), .. answer, .. surplus];
    }

    /// <summary>Returns the chip's status and the data.</summary>
    public byte[] Exchange(byte target, byte[] piece)
    {
        _command.AddRange(piece);
        if ((target & MoreInformation) != 0)
        {
            return [0];
        }

        if (_command.Count > 0 && applet.Flaw != CardFlaw.Mute)
        {
            _response = new(applet.Execute([.. _command]).Chunk(PieceBytes));
        }

        _command.Clear();
        return _response.TryDequeue(out byte[]? next) ? [_response.Count > 0 ? MoreInformation : (byte)0, .. next] : [TimedOut];
    }
}
