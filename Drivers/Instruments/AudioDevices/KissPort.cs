using System.Text;
using System.Text.Json.Nodes;
using TestBench.Drivers.Instruments.Consoles;
using TestBench.Drivers.Rigs;
using TestBench.Drivers.Transports;
using TestBench.Engine.Coding;
using TestBench.Engine.Functions;

namespace TestBench.Drivers.Instruments.AudioDevices;

/// <summary>The host's side of a packet radio TNC. A sound card stands for the radio.</summary>
internal sealed class KissPort : Instrument, ICuedTransmitter, IRadioReceiver
{
    private const string BitRateParameter = "baud";
    private const string HostBytesParameter = "kiss";

    private static readonly TimeSpan Cue = TimeSpan.FromSeconds(1);

    private readonly ListeningLine _line;
    private readonly TimeSpan _settle;
    private readonly Command[] _enter;
    private readonly Dictionary<string, Command[]> _modes;
    private string? _mode;

    private KissPort(RigValue entry)
    {
        _line = new ListeningLine(Endpoint.From(entry), entry["idle"]?.Duration() ?? TimeSpan.FromSeconds(1));
        _settle = entry["settle"]?.Duration() ?? TimeSpan.FromSeconds(1);
        _enter = Commands(entry["enter"]);
        entry["modes"]?.AllowKeys("1200", "9600");
        _modes = (entry["modes"]?.Members() ?? []).ToDictionary(mode => mode.Key, Commands);
    }

    public static Driver Driver { get; } = new(
        "kiss",
        "A packet radio TNC's KISS port, on a serial line or a socket.",
        [
            .. Endpoint.Settings,
            new("enter", "Lines of text, or bytes behind hex:, that put the TNC into KISS.", SettingType.List),
            new("modes", "For 1200 and for 9600, the command that selects that bit rate on the air.", SettingType.Table),
            new("settle", "The wait after opening, and after each of those commands. Default 1 s."),
            new("idle", "The quiet time after the audio that ends the received frames. Default 1 s."),
        ],
        (entry, _) => new KissPort(entry));

    public override string Resource => _line.Name;

    public override bool HasHungUp => _line.HasHungUp;

    public override string Open(CancellationToken cancel)
    {
        _line.Open(cancel);
        _mode = null;
        Deadline.Sleep(_settle, cancel);
        Send(_enter, cancel);

        // KISS has no command that names the TNC.
        return $"KISS on {_line.Name}";
    }

    public override bool Carries(string parameter) =>
        parameter == HostBytesParameter || (parameter == BitRateParameter && _modes.Count > 0);

    public TimeSpan? CueOf(FunctionCall call) => call.Function.HasParameter(HostBytesParameter) ? Cue : null;

    public void MakeReady(FunctionCall call, CancellationToken cancel)
    {
        if (_modes.Count == 0 || !call.Function.HasParameter(BitRateParameter) || call.Arguments.Text(BitRateParameter) == _mode)
        {
            return;
        }

        string mode = call.Arguments.Text(BitRateParameter);
        var commands = _modes.GetValueOrDefault(mode) ?? throw new NotTestedException($"the rig has no {mode} under 'modes'");
        Send(commands, cancel);
        _mode = mode;
    }

    public void Transmit(FunctionCall call, CancellationToken cancel)
    {
        byte[] bytes = CueOf(call) is not null
            ? Bits.ToBytes(Bits.FromHex(call.Arguments.Text(HostBytesParameter)))
            : (call.Input as ByteStream)?.Bytes ?? throw new NotTestedException($"the input of {call.Function.Name} is not KISS");
        MakeReady(call, cancel);
        _line.Write(bytes);
    }

    public DataStream Receive(FunctionCall call, Action<CancellationToken> play, CancellationToken cancel)
    {
        if (call.OutputType.Kind != StreamKind.Message)
        {
            throw new NotTestedException($"the output of {call.Function.Name} is not a list of frames");
        }

        MakeReady(call, cancel);
        var frames = Kiss.Split(_line.Collect(play, cancel));
        _line.RequireSignOfLife(
            frames.Count > 0, "no KISS frame so far; check the audio cable and level, 'baud', 'enter' and the TNC's bit rate");

        // Many TNCs report their state in frames of types of their own.
        frames.FindAll(frame => frame[0] != (byte)KissCommand.Data).ForEach(frame => Log($"not data: {Command.Spell(frame)}"));
        var data = frames.Where(frame => frame[0] == (byte)KissCommand.Data);
        return new MessageStream(Message.List(data.Select(frame => (JsonNode)Convert.ToHexString(DataOf(frame)))));
    }

    public override void Close() => _line.Close();

    private static Command[] Commands(RigValue? list) => [.. (list?.Items() ?? []).Select(item => item.Read(Command.Parse))];

    private static byte[] DataOf(byte[] frame)
    {
        byte[] data = Kiss.Unescaped(frame[1..]);
        return Kiss.Escaped(data).AsSpan().SequenceEqual(frame.AsSpan(1))
            ? data
            : throw new WrongAnswerException("the TNC has sent FESC with neither TFEND nor TFESC after it");
    }

    private void Send(Command[] commands, CancellationToken cancel)
    {
        foreach (var command in commands)
        {
            Log($"sent {command}");
            _line.Write(command.Bytes ?? Encoding.UTF8.GetBytes($"{command.Text}\r"));
            Deadline.Sleep(_settle, cancel);
        }
    }
}
