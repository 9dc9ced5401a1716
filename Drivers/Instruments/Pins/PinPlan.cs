using System.Text.Json.Nodes;
using TestBench.Drivers.Rigs;
using TestBench.Drivers.Transports;
using TestBench.Engine.Functions;
using TestBench.Engine.Text;

namespace TestBench.Drivers.Instruments.Pins;

/// <summary>A binding's <c>pins</c>: GPIO lines that follow fields of each call.</summary>
internal sealed class PinPlan
{
    private readonly Dictionary<string, string> _sources = [];
    private readonly Dictionary<string, bool> _held;
    private readonly TimeSpan _settle;

    public PinPlan(RigValue entry, IReadOnlyList<Equipment> equipment, IReadOnlyList<DeviceFunction> functions)
    {
        entry.AllowKeys("via", "set", "hold", "settle");
        Via = Equipment.Named(entry.Required("via"), equipment);
        var lines = Via.Prototype as GpioLines ?? throw entry.Required("via").Error($"'{Via.Name}' must have the driver gpio");
        _held = lines.ReadLevels(entry["hold"]);
        _settle = entry["settle"]?.Duration() ?? TimeSpan.Zero;
        foreach (var line in entry.Required("set").Members())
        {
            string source = _sources[lines.Line(line, line.Key)] = line.Text();
            if (GpioLines.LevelOf(source) is null && functions.FirstOrDefault(function =>
                function.Input.Kind != StreamKind.Message && function.Parameters.All(p => p.Name != source)) is { } lacking)
            {
                throw line.Error(
                    $"{lacking.Name}: {Spelling.Unknown("parameter", source, lacking.Parameters.Select(p => p.Name))}");
            }
        }
    }

    public Equipment Via { get; }

    public bool Carries(string parameter) => _sources.ContainsValue(parameter);

    /// <summary>Brings the lines to the call's levels. If none has to change, it neither holds nor waits.</summary>
    public void Apply(GpioLines lines, FunctionCall call, CancellationToken cancel)
    {
        var changes = _sources.Select(pair => (Line: pair.Key, Level: LevelFor(pair.Key, pair.Value, call)))
            .Where(change => change.Level != lines.Level(change.Line)).ToArray();
        if (changes.Length == 0)
        {
            return;
        }

        var before = _held.Keys.Select(line => (line, lines.Level(line))).ToArray();
        foreach (var (line, level) in _held.Select(pair => (pair.Key, pair.Value)).Concat(changes))
        {
            lines.Write(line, level);
        }

        Deadline.Sleep(_settle, cancel);
        foreach (var (line, level) in before)
        {
            lines.Write(line, level);
        }
    }

    private static bool LevelFor(string line, string source, FunctionCall call)
    {
        string? value = GpioLines.LevelOf(source) is not null ? source
            : call.Arguments.Names.Contains(source) ? call.Arguments.Text(source)
            : source.Split('.')
                .Aggregate((call.Input as MessageStream)?.Json, (node, key) => (node as JsonObject)?[key])?.ToString();
        return GpioLines.LevelOf(value ?? "")
            ?? throw new BenchException(
                $"the line {line} follows '{source}', "
                + $"which in this call of {call.Function.Name} is {value ?? "missing"}, not 0 or 1");
    }
}
