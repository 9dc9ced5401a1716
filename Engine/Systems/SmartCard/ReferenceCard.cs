using TestBench.Engine.Cards;
using TestBench.Engine.Functions;

namespace TestBench.Engine.Systems.SmartCard;

/// <summary>A contact card that offers T=0 and T=1, in an ideal reader.</summary>
internal class ReferenceCard : ReferenceModem, ICardChip, IActiveCard
{
    /// <summary>TA1: Fi = 372 and Di = 12. TD1: T=0. TD2: T=1, IFSC = 64, BWI = 4, CWI = 5. TD3: T=15, classes A and B.</summary>
    public const string InterfaceBytes = "18 80 B1 40 45 1F 03";

    /// <summary>Compact TLV: the issuer's data "TB", and the status 9000.</summary>
    public const string HistoricalBytes = "80 52 5442 82 9000";

    private const byte PpsStart = 0xFF;

    private CardProtocol? _protocol;

    public virtual byte[] Atr { get; init; } = AtrOf(InterfaceBytes, HistoricalBytes);

    public CardApplication Application { get; init; } = new();

    public CardPps Pps { get; init; } = new();

    public CardCharacters Characters { get; init; } = new();

    public CardBlocks Blocks { get; init; } = new();

    public double CyclesPerBit => Pps.CyclesPerBit;

    /// <summary>Adds TS, T0 and TCK.</summary>
    /// <param name="interfaceBytes">They begin with TA1 and TD1.</param>
    public static byte[] AtrOf(string interfaceBytes, string historicalBytes, byte convention = AnswerToReset.DirectConvention)
    {
        const byte HasTa1AndTd1 = 0x90;
        byte[] history = Convert.FromHexString(historicalBytes.Replace(" ", "", StringComparison.Ordinal));
        byte[] parameters = Convert.FromHexString(interfaceBytes.Replace(" ", "", StringComparison.Ordinal));
        byte[] body = [(byte)(HasTa1AndTd1 | history.Length), .. parameters, .. history];
        return [convention, .. body, CardLine.Xor(body)];
    }

    public virtual IActiveCard Activate()
    {
        var atr = new AnswerToReset(Atr);
        Array.ForEach<CardProtocol>([Pps, Characters, Blocks], protocol => protocol.Reset(atr));
        Application.Reset();
        _protocol = null;
        return this;
    }

    public Utterance Hear(byte character)
    {
        _protocol ??= character == PpsStart ? Pps : ProtocolNumbered(new AnswerToReset(Atr).Protocols[0]);
        var answer = _protocol.Hear(character, Application);
        if (_protocol == Pps && Pps.Protocol is { } agreed)
        {
            _protocol = ProtocolNumbered(agreed);
        }

        return answer;
    }

    public DataStream AnswerReset() => CardSession.AnswerOf("ATR", Activate().Atr);

    public DataStream AnswerApdus(FunctionCall call)
    {
        Activate();
        return CardSession.OfApdus(CardScript.Of(call), command => Application.Execute(new CommandApdu(command))).ToAnswer();
    }

    public DataStream AnswerCharacters(FunctionCall call) => CardSession.OfCharacters(call, new IdealContacts(this)).ToAnswer();

    private CardProtocol ProtocolNumbered(int number) => number == 0 ? Characters : Blocks;

    /// <summary>Wires with no delay of their own, on which time only passes in thought.</summary>
    private sealed class IdealContacts(ReferenceCard card) : ICardContacts
    {
        private readonly Queue<HeardCharacter> _heard = [];
        private double _cyclesPerBit = AnswerToReset.DefaultFi;

        public LineTiming Timing { get; } = new(LineTiming.UsualClockHz);

        public byte[] Reset() => card.Activate().Atr;

        public void SetRate(double cyclesPerBit) => _cyclesPerBit = cyclesPerBit;

        public void Send(byte[] characters)
        {
            foreach (byte character in characters)
            {
                var answer = card.CyclesPerBit == _cyclesPerBit ? card.Hear(character) : Utterance.None;
                foreach (var (index, value) in answer.Characters.Index())
                {
                    _heard.Enqueue(new HeardCharacter(value, index == 0 ? answer.Delay : TimeSpan.Zero));
                }
            }
        }

        public HeardCharacter? Receive(TimeSpan waitingTime) => _heard.TryDequeue(out var character) ? character : null;

        public byte[] Surplus()
        {
            byte[] surplus = [.. _heard.Select(character => character.Value)];
            _heard.Clear();
            return surplus;
        }
    }
}
