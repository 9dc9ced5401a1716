using TestBench.Engine.Cards;

namespace TestBench.Engine.Systems.SmartCard;

/// <summary>The card's side of T=1. Here a block is its PCB and then its information.</summary>
internal class CardBlocks : CardProtocol
{
    private const byte More = 0x20, NoError = 0, CheckError = 1, OtherError = 2;
    private const byte ResynchRequest = 0xC0, IfsRequest = 0xC1, TimeRequest = 0xC3;
    private const byte ResynchResponse = 0xE0, IfsResponse = 0xE1, TimeResponse = 0xE3;
    private const int InitialIfsd = 32;

    private readonly Queue<byte[]> _links = [];
    private bool _usesCrc;
    private byte[]? _lastData;
    private byte[]? _openRequest;

    /// <summary>The most bytes that it puts into a block, however many the reader takes.</summary>
    public int LargestLink { get; init; } = CardScript.LargestBlock;

    /// <summary>What it asks for before it gives a challenge: by default, two waiting times.</summary>
    public byte[] RequestBeforeChallenge { get; init; } = [TimeRequest, 2];

    public byte Address { get; init; }

    protected List<byte> Command { get; } = [];

    protected int Ifsc { get; set; }

    protected int Ifsd { get; set; }

    protected int NumberDue { get; set; }

    protected int NumberToSend { get; set; }

    public override void Reset(AnswerToReset atr)
    {
        base.Reset(atr);
        (Ifsc, _usesCrc) = (atr.Ifsc, atr.UsesCrc);
        Restart();
    }

    protected override byte[] Answer(CardApplication application)
    {
        int checkBytes = _usesCrc ? 2 : 1;
        if (Heard.Count < 3 || Heard.Count < 3 + Heard[2] + checkBytes)
        {
            return [];
        }

        byte[] heard = TakeHeard();
        byte[] block = IsIntact(heard[..^checkBytes], heard[^checkBytes..])
            ? Respond(heard[1], heard[3..^checkBytes], application)
            : _openRequest ?? Receipt(CheckError);
        return WithCheck([Address, block[0], (byte)(block.Length - 1), .. block[1..]]);
    }

    protected virtual bool IsIntact(byte[] block, byte[] check) => BlockTerminal.CheckOf(block, _usesCrc).SequenceEqual(check);

    protected virtual byte[] WithCheck(byte[] block) => [.. block, .. BlockTerminal.CheckOf(block, _usesCrc)];

    protected virtual byte[] Respond(byte pcb, byte[] information, CardApplication application)
    {
        switch (pcb, information)
        {
            case (ResynchRequest, []):
                Restart();
                return [ResynchResponse];
            case (IfsRequest, [> 0 and < 0xFF and var size]):
                Ifsd = size;
                return [IfsResponse, size];
            case (TimeResponse or IfsResponse, _) when _openRequest is not null:
                return NextLink();
            case ( < 0x80, _):
                return Take(pcb, information, application);
            case ( < 0xC0, []):
                bool asksForNext = ((pcb >> 4) & 1) == NumberToSend;
                return _openRequest ?? (!asksForNext ? _lastData : _links.Count > 0 ? NextLink() : null) ?? Receipt(OtherError);
            default:
                return Receipt(OtherError);
        }
    }

    private void Restart()
    {
        Command.Clear();
        _links.Clear();
        (Ifsd, NumberDue, NumberToSend, _lastData, _openRequest) = (InitialIfsd, 0, 0, null, null);
    }

    private byte[] Receipt(byte error) => [(byte)(0x80 | (NumberDue << 4) | error)];

    private byte[] Take(byte pcb, byte[] information, CardApplication application)
    {
        if (pcb >> 6 != NumberDue || information.Length > Ifsc)
        {
            return Receipt(OtherError);
        }

        NumberDue ^= 1;
        _lastData = null;
        Command.AddRange(information);
        if ((pcb & More) != 0)
        {
            return Receipt(NoError);
        }

        _openRequest = Command is [_, CommandApdu.GetChallenge, ..] ? RequestBeforeChallenge : null;
        byte[] response = application.Execute(new CommandApdu([.. Command]));
        Command.Clear();
        Array.ForEach([.. response.Chunk(Math.Min(Ifsd, LargestLink))], _links.Enqueue);
        return _openRequest ?? NextLink();
    }

    private byte[] NextLink()
    {
        byte[] link = _links.Dequeue();
        _lastData = [(byte)((NumberToSend << 6) | (_links.Count > 0 ? More : 0)), .. link];
        _openRequest = null;
        NumberToSend ^= 1;
        return _lastData;
    }
}
