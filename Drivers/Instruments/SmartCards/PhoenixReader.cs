using System.IO.Ports;
using TestBench.Drivers.Rigs;
using TestBench.Drivers.Transports;
using TestBench.Engine.Cards;

namespace TestBench.Drivers.Instruments.SmartCards;

/// <summary>A raw reader: the card's contacts on a serial port. The answer to reset, PPS, T=0 and T=1 are all ours.</summary>
internal sealed class PhoenixReader : Instrument, IRawCardReader
{
    private const byte PpsStart = 0xFF, PpsHasRate = 0x10, DefaultRateCode = 0x11;
    private const int InitialWaitingEtu = 9600;
    private const double BaudTolerance = 0.01;

    private static readonly string[] ResetLines = ["rts", "-rts", "dtr", "-dtr"];
    private static readonly TimeSpan ResetTime = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan WaitForSurplus = TimeSpan.FromMilliseconds(100);

    private readonly Endpoint _endpoint;
    private readonly Endpoint? _simulator;
    private readonly string _resetLine;
    private readonly double _clockHz;
    private readonly double _maxBaud;
    private readonly int? _protocol;
    private readonly TimeSpan _allowance;
    private ContactPort? _port;
    private ContactLine? _line;
    private AnswerToReset? _answer;
    private bool _isInverse;

    private PhoenixReader(RigValue entry)
    {
        var timeout = Endpoint.TimeoutOf(entry);
        _simulator = entry["reset"] is { } reset ? SimulatorBus.EndpointOf(reset, timeout) : null;
        _resetLine = (_simulator is null ? entry["reset"]?.Choice(ResetLines) : null) ?? ResetLines[0];
        _clockHz = entry["clock"]?.Quantity(1e6, 2e7, "Hz") ?? LineTiming.UsualClockHz;
        _maxBaud = entry["maxBaud"]?.Quantity(1000, 1e7, "baud", "Bd") ?? 115200;
        _protocol = ProtocolChoice.From(entry);
        _allowance = entry["allowance"]?.Duration() ?? TimeSpan.FromSeconds(1);
        Latency = entry["latency"]?.Duration();
        if (entry.OneOf("port", "address") is { Key: "port" } port)
        {
            var line = new SerialLine(Endpoint.PortName(port), InitialBaud, Parity.None, StopBits.Two);
            _endpoint = new Endpoint(line.Port, timeout, new SerialOpener(line, timeout).Open);
            return;
        }

        _endpoint = _simulator is null
            ? throw entry.Required("address").Error("a socket has no line to reset the card with; give the reader's 'port'")
            : Endpoint.From(entry);
    }

    public static Driver Driver { get; } = new(
        "phoenix",
        "A raw reader of contact cards on a serial port, for APDUs.",
        [
            Endpoint.Settings[0],
            new("address", "host:port of the simulator's reader, in place of a port."),
            new("reset", "The line that holds the card in reset while it is on: rts or dtr; while it is off: -rts or -dtr."),
            new("clock", "The card's clock. Default 3.5712 MHz, which gives 9600 Bd."),
            new("maxBaud", "The card is asked for its own rate unless that is above this. Default 115200."),
            new("allowance", "Added to the card's waiting times, for the adapter and the computer. Default 1 s."),
            ProtocolChoice.Key,
            ISmartCardReader.LatencyKey,
            Endpoint.TimeoutSetting,
        ],
        (entry, _) => new PhoenixReader(entry));

    public TimeSpan? Latency { get; }

    public override bool Simulated => _simulator is not null;

    public override string Resource => _endpoint.Name;

    private int InitialBaud => (int)Math.Round(_clockHz / AnswerToReset.DefaultFi);

    private ContactPort Port => _port ?? throw new InvalidOperationException("The reader is not open.");

    private ContactLine Line => _line ?? throw new InvalidOperationException("The reader is not open.");

    public override string Open(CancellationToken cancel)
    {
        var bus = _simulator is null ? null : new SimulatorBus(_simulator.Open(cancel), _simulator.Timeout);
        try
        {
            _port = new ContactPort(_endpoint.Open(cancel), _resetLine, bus);
        }
        catch
        {
            bus?.Dispose();
            throw;
        }

        // The reader has no identity. Its echo shows that it is there.
        HoldInReset(cancel);
        Line.Send([0xFF], cancel);
        return $"{(Simulated ? $"{SimulatorMark}: " : "")}raw card reader at {_clockHz / 1e6} MHz";
    }

    public ResetAnswer? Reset(CancellationToken cancel)
    {
        if (Restart(cancel) is not { } first)
        {
            Line.RequireEcho(cancel);
            return null;
        }

        // TS of the other convention has the other parity, and so has all that follows it. So the card must begin again.
        if (ContactLine.Inverse(first.Value) == FirstCharacter(!_isInverse))
        {
            _isInverse = !_isInverse;
            first = Restart(cancel) ?? default;
        }

        if (first.IsDamaged || first.Value != FirstCharacter(_isInverse))
        {
            throw new BenchException("the first character after the reset is no TS; check 'clock' and the card's contacts");
        }

        var answer = new AnswerToReset([first.Value]);
        while (answer.Bytes.Length <= AnswerToReset.MostBytes && NextOf(answer, cancel) is { } value)
        {
            answer = new AnswerToReset([.. answer.Bytes, value]);
        }

        // A reader that stalls cuts the answer short too.
        if (answer.Problems.Count > 0)
        {
            Line.RequireEcho(cancel);
        }

        return _answer = answer;
    }

    public IApduChannel StartProtocol(CancellationToken cancel)
    {
        var answer = _answer ?? throw new InvalidOperationException("The card has not been reset.");
        if (answer.Problems is [var problem, ..])
        {
            throw new WrongAnswerException($"the answer to reset gives no protocol to work with: {problem}");
        }

        Line.ExtraGuardEtu = answer.ExtraGuardEtu;
        SetBaud(InitialBaud);
        int protocol = ChooseProtocol(answer);
        int cardsBaud = (int)Math.Round(_clockHz * answer.Di / answer.Fi);
        int baud = UsesCardsRate(answer, protocol, cardsBaud <= _maxBaud * (1 + BaudTolerance), cancel) ? cardsBaud : InitialBaud;
        SetBaud(baud);
        string name = $"T={protocol} at {baud} Bd";
        if (protocol == 0)
        {
            var waitingTime = TimeSpan.FromSeconds(960.0 * answer.Wi * answer.Fi / _clockHz);
            return new T0Commands(name, new T0Transfer(Line, waitingTime, _endpoint.Timeout).Run);
        }

        var blockWait = (Line.Etu * 11) + TimeSpan.FromSeconds((1 << answer.Bwi) * 960.0 * AnswerToReset.DefaultFi / _clockHz);
        var blocks = new ContactBlockLine(Line, answer.UsesCrc, blockWait, Line.Etu * (11 + (1 << answer.Cwi)));
        var channel = new T1Protocol(name, blocks, answer.Ifsc, _endpoint.Timeout);
        channel.AnnounceIfsd(cancel);
        return channel;
    }

    public ICardContacts Contacts(CancellationToken cancel)
    {
        var answer = _answer ?? throw new InvalidOperationException("The card has not been reset.");
        if (answer.Problems.Count == 0 && _clockHz > answer.FastestClockHz)
        {
            throw new BenchException($"the card takes a clock of at most {answer.FastestClockHz / 1e6} MHz; use a slower reader");
        }

        void SetRate(double cyclesPerBit)
        {
            int baud = (int)Math.Round(_clockHz / cyclesPerBit);
            if (baud > Math.Max(InitialBaud, _maxBaud * (1 + BaudTolerance)))
            {
                throw new NotTestedException($"the card works at {baud} Bd; raise 'maxBaud', if the adapter can follow");
            }

            SetBaud(baud);
        }

        Line.ExtraGuardEtu = answer.ExtraGuardEtu;
        var readsShort = Latency < PhoenixContacts.AdapterDelay ? Latency.Value : PhoenixContacts.AdapterDelay;
        var timing = new LineTiming(_clockHz, (Latency ?? _allowance).TotalMilliseconds, readsShort.TotalMilliseconds);
        return new PhoenixContacts(Line, answer, timing, SetRate, _endpoint.Timeout, cancel);
    }

    public override void Close()
    {
        try
        {
            _port?.HoldInReset(true);
        }
        catch (BenchException)
        {
            // A reader that has gone has taken the card's supply with it.
        }

        _port?.Dispose();
        (_port, _line, _answer) = (null, null, null);
    }

    private static byte FirstCharacter(bool isInverse) =>
        isInverse ? AnswerToReset.InverseConvention : AnswerToReset.DirectConvention;

    /// <summary>Resets the card, and returns its first character.</summary>
    private Character? Restart(CancellationToken cancel)
    {
        HoldInReset(cancel);
        Deadline.Sleep(ResetTime, cancel);
        Port.HoldInReset(false);
        return Line.ReceiveAsItComes(Line.Etu * InitialWaitingEtu, cancel);
    }

    private void HoldInReset(CancellationToken cancel)
    {
        _answer = null;
        _line = new ContactLine(Port, _allowance, _endpoint.Timeout) { IsInverse = _isInverse };
        Port.HoldInReset(true);
        SetBaud(InitialBaud);
        Line.Drain(cancel);
    }

    private void SetBaud(int baud)
    {
        Port.SetFormat(baud, Line.IsInverse);
        Line.Etu = TimeSpan.FromSeconds(1.0 / baud);
    }

    // Bytes beyond the announced length belong to the answer too, which they spoil.
    private byte? NextOf(AnswerToReset soFar, CancellationToken cancel) => soFar.Bytes.Length < soFar.AnnouncedLength
        ? Line.Receive(Line.Etu * InitialWaitingEtu, cancel)
        : Line.ReceiveWithin(WaitForSurplus, cancel);

    private int ChooseProtocol(AnswerToReset answer)
    {
        IReadOnlyList<int> offered = answer.SpecificMode is { } mode ? [mode & 0x0F] : answer.Protocols;
        int protocol = _protocol ?? offered.FirstOrDefault(number => number <= 1, offered[0]);
        if (protocol > 1 || !offered.Contains(protocol))
        {
            string wanted = _protocol is null ? "the reader speaks T=0 and T=1" : $"the rig asks for T={_protocol}";
            throw new NotTestedException($"{wanted}, and the card offers T={string.Join(" and T=", offered)}");
        }

        return protocol;
    }

    private bool UsesCardsRate(AnswerToReset answer, int protocol, bool isWithinReach, CancellationToken cancel)
    {
        const byte ImplicitRate = 0x10;
        if (answer.SpecificMode is { } mode)
        {
            return (mode & ImplicitRate) == 0 && isWithinReach
                ? true
                : throw new NotTestedException("the card insists on a rate that it does not state, or that is above 'maxBaud'");
        }

        bool asksForRate = isWithinReach && answer.RateCode != DefaultRateCode;
        return (asksForRate || protocol != answer.Protocols[0]) && Select(protocol, asksForRate ? answer.RateCode : null, cancel);
    }

    /// <summary>The PPS exchange of clause 9. Returns whether the card accepts the rate.</summary>
    private bool Select(int protocol, byte? rateCode, CancellationToken cancel)
    {
        byte[] withoutRate = [PpsStart, (byte)protocol];
        byte[] request = rateCode is { } code ? [PpsStart, (byte)(PpsHasRate | protocol), code] : withoutRate;
        Line.Send([.. request, CardLine.Xor(request)], cancel);

        byte Next() => Line.Receive(Line.Etu * InitialWaitingEtu, cancel) ?? throw Line.Silence(cancel);
        List<byte> reply = [Next(), Next()];
        reply.AddRange(Enumerable.Range(0, byte.PopCount((byte)(reply[1] & 0x70))).Select(_ => Next()));
        if (Next() != CardLine.Xor(reply))
        {
            throw new BenchException("the card's answer to PPS is damaged; check its contacts");
        }

        if (!reply.SequenceEqual(request) && !reply.SequenceEqual(withoutRate))
        {
            throw new WrongAnswerException("the card answers PPS with other values than it was asked for");
        }

        return reply.Count > withoutRate.Length;
    }
}
