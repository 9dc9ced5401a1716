using System.Diagnostics;
using System.Text;
using System.Text.Json.Nodes;
using TestBench.Drivers.Instruments.Pins;
using TestBench.Drivers.Rigs;
using TestBench.Drivers.Transports;
using TestBench.Engine.Functions;

namespace TestBench.Drivers.Instruments.AudioDevices;

/// <summary>A DTMF decoder such as the MT8870, which puts a code on four pins and then raises a fifth.</summary>
internal sealed class DtmfPins : Instrument, IRadioReceiver
{
    private const string Mt8870Digits = "D1234567890*#ABC";
    private const int CodeLines = 4;
    private const int HighestLine = 1023;

    private static readonly TimeSpan PollTime = TimeSpan.FromMilliseconds(1);
    private static readonly TimeSpan Idle = TimeSpan.FromMilliseconds(200);

    private readonly GpioChip _chip;
    private readonly int[] _code;
    private readonly int _strobe;
    private readonly string _digits;
    private readonly TimeSpan _longestStall;
    private IGpioController? _controller;
    private bool _hasReported;

    private DtmfPins(RigValue entry)
    {
        _chip = GpioChip.From(entry);
        _code = [.. entry.Required("code").Items().Select(line => line.Integer(0, HighestLine))];
        _strobe = entry.Required("strobe").Integer(0, HighestLine);
        if (_code.Length != CodeLines || _code.Append(_strobe).Distinct().Count() != CodeLines + 1)
        {
            throw entry.Required("code").Error("'code' must list four lines, which differ from each other and from 'strobe'");
        }

        _digits = entry["digits"]?.Text() ?? Mt8870Digits;
        if (!_digits.Order().SequenceEqual(Mt8870Digits.Order()))
        {
            throw entry.Required("digits").Error($"'digits' must hold each of the sixteen once, as in {Mt8870Digits}");
        }

        _longestStall = entry["stall"]?.Duration() ?? TimeSpan.FromMilliseconds(15);
    }

    public static Driver Driver { get; } = new(
        "dtmf-pins",
        "A DTMF decoder such as the MT8870, on five GPIO inputs.",
        [
            GpioChip.RigKey,
            new("code", "The offsets of the lines at Q1 to Q4.", SettingType.List, Required: true),
            new("strobe", "The offset of the line at StD, which rises for each digit.", Required: true),
            new("digits", $"The digit of each code from 0 to 15. Default {Mt8870Digits}, as on the MT8870."),
            new("stall", "The longest time between two looks at the strobe that is no error. Default 15 ms."),
        ],
        (entry, _) => new DtmfPins(entry));

    public override bool Simulated => _chip.Simulated;

    public override string? Resource => Simulated ? _chip.Name : null;

    private IGpioController Controller => _controller ?? throw new InvalidOperationException("The pins are not open.");

    public override string Open(CancellationToken cancel)
    {
        _controller = _chip.Open(cancel);
        foreach (int line in _code.Append(_strobe))
        {
            try
            {
                _controller.ClaimInput(line);
            }
            catch (IOException e)
            {
                throw new BenchException($"cannot read line {line}: {e.Message}; 'gpioinfo' shows who holds it", e);
            }
        }

        return $"{_controller.Identity}, code on lines {string.Join(", ", _code)}, strobe on {_strobe}";
    }

    public DataStream Receive(FunctionCall call, Action<CancellationToken> play, CancellationToken cancel)
    {
        if (call.OutputType.Kind != StreamKind.Message)
        {
            throw new NotTestedException($"the output of {call.Function.Name} is not digits");
        }

        try
        {
            bool wasHigh = Controller.Read(_strobe);
            string digits = Background.Beside(play, (playing, stop) => Watch(playing, wasHigh, stop), cancel);
            _hasReported |= digits.Length > 0;
            return _hasReported
                ? new MessageStream(new JsonObject { ["digits"] = digits })
                : throw BenchException.Timeout("the strobe has not risen so far; check the audio cable and level, and 'strobe'");
        }
        catch (IOException e)
        {
            throw new BenchException($"cannot read the decoder's pins: {e.Message}", e);
        }
    }

    public override void Close()
    {
        _controller?.Dispose();
        _controller = null;
    }

    private string Watch(Task playing, bool wasHigh, CancellationToken cancel)
    {
        var digits = new StringBuilder();
        var sinceLook = Stopwatch.StartNew();
        for (var quiet = new Deadline(Idle); ; Deadline.Sleep(PollTime, cancel))
        {
            bool isOver = quiet.Passed && playing.IsCompleted;
            bool isHigh = Controller.Read(_strobe);
            if (isHigh && !wasHigh)
            {
                digits.Append(_digits[_code.Select((line, bit) => Controller.Read(line) ? 1 << bit : 0).Sum()]);
            }

            // A pulse that was missed would count against the device. The simulator holds each until it has been seen.
            if (sinceLook.Elapsed > _longestStall && !Simulated)
            {
                throw new BenchException(
                    $"the pins went unwatched for {sinceLook.ElapsedMilliseconds} ms, more than 'stall'; close other programs");
            }

            sinceLook.Restart();
            if (isHigh == wasHigh && isOver)
            {
                return digits.ToString();
            }

            // Only the simulator is still reporting after the audio, and a strobe that chatters must not hold up the run.
            quiet = !playing.IsCompleted || (isHigh != wasHigh && Simulated) ? new Deadline(Idle) : quiet;
            wasHigh = isHigh;
        }
    }
}
