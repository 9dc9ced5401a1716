using TestBench.Drivers.Rigs;
using TestBench.Drivers.Transports;
using TestBench.Engine.Text;

namespace TestBench.Drivers.Instruments.Pins;

/// <summary>Named output lines, such as a board's reset and mode pins.</summary>
internal sealed class GpioLines : Instrument
{
    private readonly GpioChip _chip;
    private readonly Dictionary<string, int> _pins = [];
    private readonly Dictionary<string, bool> _initial;
    private readonly Dictionary<string, bool> _levels = [];
    private readonly string? _reset;
    private readonly TimeSpan _resetTime;
    private readonly TimeSpan _bootTime;
    private IGpioController? _controller;
    private bool _wasReset;

    private GpioLines(RigValue entry)
    {
        _chip = GpioChip.From(entry);
        foreach (var line in entry.Required("lines").Members())
        {
            int pin = line.Integer(0, 1023);
            _pins[line.Key] = _pins.ContainsValue(pin) ? throw line.Error($"pin {pin} has two names") : pin;
        }

        _initial = ReadLevels(entry["initial"]);
        _reset = entry["reset"] is { } reset ? Line(reset, reset.Text()) : null;
        _resetTime = entry["resetTime"]?.Duration() ?? TimeSpan.FromMilliseconds(10);
        _bootTime = entry["bootTime"]?.Duration() ?? TimeSpan.FromMilliseconds(100);
    }

    public static Driver Driver { get; } = new(
        "gpio",
        "Output lines for reset and mode pins.",
        [
            GpioChip.RigKey,
            new("lines", "For each name, the line's offset on the chip.", SettingType.Table, Required: true),
            new(
                "initial", "The level of each line before and after the run. Default 0, and 1 for the reset line.",
                SettingType.Table),
            new("reset", "A line to pulse away from its initial level before the run."),
            new("resetTime", "The length of that pulse. Default 10 ms."),
            new("bootTime", "The wait after it. Default 100 ms."),
        ],
        (entry, _) => new GpioLines(entry));

    public override bool Simulated => _chip.Simulated;

    // The kernel gives each line to one process, so runs can share a real chip.
    public override string? Resource => Simulated ? _chip.Name : null;

    public static bool? LevelOf(string text) => text.ToUpperInvariant() switch
    {
        "1" or "TRUE" or "HIGH" => true,
        "0" or "FALSE" or "LOW" => false,
        _ => null,
    };

    public string Line(RigValue place, string name) =>
        _pins.ContainsKey(name) ? name : throw place.Error(Spelling.Unknown("line", name, _pins.Keys));

    public Dictionary<string, bool> ReadLevels(RigValue? table) => (table?.Members() ?? []).ToDictionary(
        line => Line(line, line.Key), line => LevelOf(line.Text()) ?? throw line.Error($"'{line.Key}' must be 0 or 1"));

    public override string Open(CancellationToken cancel)
    {
        _controller = _chip.Open(cancel);
        foreach (var (name, pin) in _pins)
        {
            Guard(() => _controller.Claim(pin, Initial(name)), name);
            _levels[name] = Initial(name);
        }

        if (_reset is not null && !_wasReset)
        {
            Write(_reset, !Initial(_reset));
            Deadline.Sleep(_resetTime, cancel);
            Write(_reset, Initial(_reset));
            _wasReset = true;
        }

        // Also after a reopening: while the line was released, the board may have been in reset.
        if (_reset is not null)
        {
            Deadline.Sleep(_bootTime, cancel);
        }

        return $"{_controller.Identity}, lines {string.Join(", ", _pins.Select(line => $"{line.Key}={line.Value}"))}";
    }

    public bool Level(string line) => _levels[line];

    public void Write(string line, bool level)
    {
        Guard(() => _controller!.Write(_pins[line], level), line);
        _levels[line] = level;
    }

    public override void Close()
    {
        try
        {
            foreach (string line in _levels.Keys.Where(line => _levels[line] != Initial(line)).ToArray())
            {
                Write(line, Initial(line));
            }
        }
        finally
        {
            _controller?.Dispose();
            _controller = null;
            _levels.Clear();
        }
    }

    private bool Initial(string line) => _initial.GetValueOrDefault(line, line == _reset);

    private void Guard(Action work, string line)
    {
        try
        {
            work();
        }
        catch (IOException e)
        {
            throw new BenchException($"cannot drive {line} (line {_pins[line]}): {e.Message}; 'gpioinfo' shows who holds it", e);
        }
    }
}
