using TestBench.Engine.Cards;

namespace TestBench.Engine.Systems.SmartCard;

/// <summary>A card's side of a protocol. It gathers characters until they make something to answer.</summary>
internal abstract class CardProtocol
{
    /// <summary>How long the card works before it answers.</summary>
    public TimeSpan Delay { get; init; } = TimeSpan.FromMilliseconds(1);

    protected List<byte> Heard { get; } = [];

    public virtual void Reset(AnswerToReset atr) => Heard.Clear();

    public Utterance Hear(byte character, CardApplication application)
    {
        Heard.Add(character);
        return Answer(application) is { Length: > 0 } answer ? new Utterance(answer, Delay) : Utterance.None;
    }

    /// <summary>Empty while the card is still listening.</summary>
    protected abstract byte[] Answer(CardApplication application);

    protected byte[] TakeHeard()
    {
        byte[] bytes = [.. Heard];
        Heard.Clear();
        return bytes;
    }
}

/// <summary>The card's side of PPS. It confirms a protocol that it offers, and its own rate or the default one.</summary>
internal class CardPps : CardProtocol
{
    private const byte HasRate = 0x10, DefaultRateCode = 0x11;

    private AnswerToReset _atr = new([]);

    /// <summary>Null until a request has been confirmed.</summary>
    public int? Protocol { get; private set; }

    public double CyclesPerBit { get; private set; }

    public override void Reset(AnswerToReset atr)
    {
        base.Reset(atr);
        (_atr, Protocol, CyclesPerBit) = (atr, null, AnswerToReset.DefaultFi);
    }

    protected override byte[] Answer(CardApplication application)
    {
        if (Heard.Count < 3 || Heard.Count < 3 + byte.PopCount((byte)(Heard[1] & 0x70)))
        {
            return [];
        }

        byte[] request = TakeHeard();
        if (!Accepts(request))
        {
            return [];
        }

        int protocol = request[1] & 0x0F;
        byte? rateCode = (request[1] & HasRate) != 0 ? request[2] : null;
        bool confirmsRate = rateCode == _atr.RateCode || rateCode == DefaultRateCode;
        Protocol = protocol;
        CyclesPerBit = rateCode == _atr.RateCode ? OwnCyclesPerBit(_atr) : AnswerToReset.DefaultFi;
        return WithCheck(confirmsRate ? [0xFF, (byte)(HasRate | protocol), request[2]] : [0xFF, (byte)protocol]);
    }

    protected virtual bool Accepts(byte[] request) => CardLine.Xor(request) == 0 && _atr.Protocols.Contains(request[1] & 0x0F);

    protected virtual double OwnCyclesPerBit(AnswerToReset atr) => (double)atr.Fi / atr.Di;

    protected virtual byte[] WithCheck(byte[] response) => [.. response, CardLine.Xor(response)];
}

/// <summary>The card's side of T=0.</summary>
internal class CardCharacters : CardProtocol
{
    private const byte MoreTime = 0x60;

    /// <summary>Data of up to this length passes a byte at a time, and longer data all at once.</summary>
    public int LongestByteByByte { get; init; } = 2;

    protected override byte[] Answer(CardApplication application)
    {
        if (Heard is not [_, var instruction, _, _, var length, ..])
        {
            return [];
        }

        bool sendsData = CardApplication.SendsData(instruction);
        if (!sendsData && Heard.Count < CommandApdu.DataStart + length)
        {
            return length <= LongestByteByByte ? [Acknowledgement(instruction, forAll: false)]
                : Heard.Count == CommandApdu.DataStart ? [Acknowledgement(instruction, forAll: true)]
                : [];
        }

        byte[] bytes = TakeHeard();
        bool isHeaderAlone = !sendsData && length == 0;
        byte[] response = application.Execute(new CommandApdu(isHeaderAlone ? bytes[..CommandApdu.HeaderBytes] : bytes));
        return [MoreTime, .. Announced(response[..^2], instruction), .. response[^2..]];
    }

    protected virtual byte Acknowledgement(byte instruction, bool forAll) => forAll ? instruction : (byte)~instruction;

    protected virtual byte[] Announced(byte[] data, byte instruction) => data.Length <= LongestByteByByte
        ? [.. data.SelectMany(value => new[] { Acknowledgement(instruction, forAll: false), value })]
        : [Acknowledgement(instruction, forAll: true), .. data];
}
