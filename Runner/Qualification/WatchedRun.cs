using System.Runtime.InteropServices;
using TestBench.Engine.SignalFiles;

namespace TestBench.Runner.Qualification;

/// <summary>One run of a scenario, with what it has put to the device.</summary>
/// <param name="cases">Those that are looked for, by function.</param>
internal sealed class WatchedRun(ScenarioSpecification scenario, ILookup<DeviceFunction, Case>? cases = null)
{
    private readonly Dictionary<DeviceFunction, FunctionUse> _uses = [];
    private readonly HashSet<Case> _reached = [];
    private HashCode _answers;

    public ScenarioSpecification Scenario => scenario;

    public ScenarioRecord Record { get; set; } = null!;

    public IReadOnlyDictionary<DeviceFunction, FunctionUse> Uses => _uses;

    /// <summary>Equal for two runs in which the device gave the same answers.</summary>
    public int AnswerHash => _answers.ToHashCode();

    /// <summary>An error rate takes many trials, and shows little of a single wrong value.</summary>
    public bool IsStatistical => Record.Measurements().Any(measurement => measurement.Uncertainty.Statistical);

    public bool HasReached(Case wanted) => _reached.Contains(wanted);

    public void Add(SeenCall seen, DataStream output)
    {
        _answers.AddBytes(output switch
        {
            BitStream s => s.Bits,
            SymbolStream s => MemoryMarshal.AsBytes(s.Symbols.AsSpan()),
            RealStream s => MemoryMarshal.AsBytes(s.Samples.AsSpan()),
            IqStream s => MemoryMarshal.AsBytes(s.Samples.AsSpan()),
            _ => StreamFile.Encode(output),
        });
        if (cases is null)
        {
            return;
        }

        var function = seen.Call.Function;
        _uses.TryAdd(function, new FunctionUse());
        _uses[function].Add(seen.Call, output);
        _reached.UnionWith([.. cases[function].Where(each => !_reached.Contains(each) && each.IsIn(seen))]);
    }
}
