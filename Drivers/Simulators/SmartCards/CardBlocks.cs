namespace TestBench.Drivers.Simulators.SmartCards;

/// <summary>
/// A card's side of T=1 and T=1' from one reset to the next, by the rules that Android's libese lists. A block is its PCB and
/// then its information. It shares no code with the reader's side.
/// </summary>
internal sealed class CardBlocks(SimulatedApplet applet, int ifsc)
{
    private const byte Verify = 0x20;

    private readonly List<byte> _command = [];
    private readonly Queue<byte[]> _links = [];
    private int _ifsd = 32;
    private bool _expectsOne;
    private bool _sendsOne;
    private byte[]? _lastData;
    private byte[]? _lastRequest;

    /// <summary>Rule 7.1: the answer to a block with a wrong check.</summary>
    public byte[] Damaged() => _lastRequest ?? Receipt(error: 1);

    /// <summary>Null for silence.</summary>
    public byte[]? Answer(byte pcb, byte[] information) => (pcb, information) switch
    {
        (0xC1, [var size]) => AcceptIfsd(size),
        _ when applet.Flaw == CardFlaw.Mute => null,
        (0xC0, []) => Resynchronise(),
        (0xE3, _) when _lastRequest is not null => NextLink(),
        ( < 0x80, _) => Take(pcb, information),
        ( < 0xC0, []) => Repeat(asksForOne: (pcb & 0x10) != 0),
        _ => Receipt(error: 2),
    };

    private byte[] AcceptIfsd(byte size)
    {
        _ifsd = size;
        return [0xE1, size];
    }

    // Rule 6.3: the protocol starts again.
    private byte[] Resynchronise()
    {
        _command.Clear();
        _links.Clear();
        (_ifsd, _expectsOne, _sendsOne, _lastData, _lastRequest) = (32, false, false, null, null);
        return [0xE0];
    }

    private byte[] Receipt(int error) => [(byte)(0x80 | (_expectsOne ? 0x10 : 0) | error)];

    private byte[] Take(byte pcb, byte[] information)
    {
        if ((pcb & 0x40) != 0 != _expectsOne || information.Length > ifsc)
        {
            return Receipt(error: 2);
        }

        _expectsOne = !_expectsOne;
        _lastData = null;
        _command.AddRange(information);
        if ((pcb & 0x20) != 0)
        {
            return Receipt(error: 0);
        }

        bool isSlow = _command is [_, Verify, ..];
        Array.ForEach([.. applet.Execute([.. _command]).Chunk(_ifsd)], _links.Enqueue);
        _command.Clear();

        // Rule 3: checking a PIN takes two more waiting times.
        return isSlow ? _lastRequest = [0xC3, 2] : NextLink();
    }

    // Rule 5 if the reader asks for the next number, and rule 7 if for the last.
    private byte[] Repeat(bool asksForOne) => _lastRequest
        ?? (asksForOne != _sendsOne ? _lastData : _links.Count > 0 ? NextLink() : null)
        ?? Receipt(error: 0);

    private byte[] NextLink()
    {
        byte[] link = _links.Dequeue();
        _lastData = [(byte)((_sendsOne ? 0x40 : 0) | (_links.Count > 0 ? 0x20 : 0)), .. link];
        _lastRequest = null;
        _sendsOne = !_sendsOne;
        return _lastData;
    }
}
