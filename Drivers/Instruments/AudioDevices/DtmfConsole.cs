using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using TestBench.Drivers.Instruments.Consoles;
using TestBench.Drivers.Rigs;
using TestBench.Drivers.Transports;
using TestBench.Engine;
using TestBench.Engine.Functions;

namespace TestBench.Drivers.Instruments.AudioDevices;

/// <summary>A DTMF sender that takes its digits as a line of text, or a receiver that prints them.</summary>
internal sealed class DtmfConsole : Instrument, IRadioTransmitter, IRadioReceiver
{
    private const string Placeholder = "{digits}";

    private readonly ListeningLine _line;
    private readonly Regex? _digit;
    private readonly string? _send;
    private readonly string _lineEnd;
    private readonly Command[] _enter;
    private readonly TimeSpan _startup;
    private readonly TimeSpan _idle;

    private DtmfConsole(RigValue entry)
    {
        _idle = entry["idle"]?.Duration() ?? TimeSpan.FromMilliseconds(500);
        _line = new ListeningLine(Endpoint.From(entry), _idle);
        _digit = entry["digit"]?.Read(Pattern);
        _send = entry["send"]?.Read(Template);
        _lineEnd = entry["lineEnd"]?.Text() ?? "\r";
        _enter = [.. (entry["enter"]?.Items() ?? []).Select(item => item.Read(Command.Parse))];
        _startup = entry["startup"]?.Duration() ?? TimeSpan.Zero;
        if (_digit is null && _send is null)
        {
            throw entry.Error($"'{entry.Key}' needs 'digit', 'send' or both");
        }
    }

    public static Driver Driver { get; } = new(
        "dtmf-console",
        "A DTMF sender or receiver with a text console, on a serial line or a socket.",
        [
            .. Endpoint.Settings,
            new("digit", "A regular expression for a received digit, which its first group holds, such as DTMF: (.)."),
            new("send", "The command that sends digits, with {digits} in their place."),
            new("enter", "Lines of text, or bytes behind hex:, that are sent after opening.", SettingType.List),
            new("lineEnd", "What follows each command. Default CR."),
            new("startup", "The wait after opening, for a board that restarts then. Default 0."),
            new("idle", "The quiet time after the audio that ends the received digits. Default 500 ms."),
        ],
        (entry, _) => new DtmfConsole(entry));

    public override string Resource => _line.Name;

    public override bool HasHungUp => _line.HasHungUp;

    public override string Open(CancellationToken cancel)
    {
        _line.Open(cancel);
        Deadline.Sleep(_startup, cancel);
        _line.DropInput(_idle, cancel);
        foreach (var command in _enter)
        {
            Write(command);
            _line.DropInput(_idle, cancel);
        }

        return $"DTMF console on {_line.Name}";
    }

    public void Transmit(FunctionCall call, CancellationToken cancel)
    {
        if (_send is null || call.Input is not MessageStream)
        {
            throw new NotTestedException("to send digits, the console needs 'send' in the rig, and the function dtmf/send");
        }

        string digits = call.Message["digits"].Text();
        if (!digits.All("0123456789ABCD*#".Contains))
        {
            throw new InputException($"'{digits}' holds more than DTMF digits");
        }

        Write(Command.OfText(_send.Replace(Placeholder, digits, StringComparison.Ordinal)));
    }

    public DataStream Receive(FunctionCall call, Action<CancellationToken> play, CancellationToken cancel)
    {
        if (_digit is null || call.OutputType.Kind != StreamKind.Message)
        {
            throw new NotTestedException("to name digits, the console needs 'digit' in the rig, and the function dtmf/receive");
        }

        string text = Encoding.UTF8.GetString(_line.Collect(play, cancel));
        Log($"printed {JsonValue.Create(text).ToJsonString()}");
        static string DigitIn(Match match) => match.Groups.Count > 1 ? match.Groups[1].Value : match.Value;
        string digits = string.Concat(_digit.Matches(text).Select(DigitIn));
        _line.RequireSignOfLife(digits.Length > 0, "no digit so far; check the audio cable and level, 'baud' and 'digit'");
        return new MessageStream(new JsonObject { ["digits"] = digits });
    }

    public override void Close() => _line.Close();

    private static string Template(string text) => text.Contains(Placeholder, StringComparison.Ordinal)
        ? Command.OfText(text).Text
        : throw new InputException($"'send' must hold {Placeholder}");

    private static Regex Pattern(string text)
    {
        try
        {
            return new Regex(text, RegexOptions.NonBacktracking | RegexOptions.Multiline);
        }
        catch (Exception e) when (e is ArgumentException or NotSupportedException)
        {
            throw new InputException($"'digit' is not a regular expression that can be used: {e.Message}", e);
        }
    }

    private void Write(Command command)
    {
        Log($"sent {command}");
        _line.Write(command.Bytes ?? Encoding.UTF8.GetBytes(command.Text + _lineEnd));
    }
}
