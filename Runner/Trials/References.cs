namespace TestBench.Runner.Trials;

/// <summary>The reference modems of one scenario. Each keeps its state from call to call, as a device does.</summary>
internal sealed class References(FunctionCatalog catalog)
{
    private readonly Dictionary<string, IModem> _bySuite = [];

    public DataStream Run(FunctionCall call)
    {
        string suite = call.Function.Suite;
        if (!_bySuite.TryGetValue(suite, out var reference))
        {
            reference = catalog.CreateModem(suite);
            _bySuite[suite] = reference;
        }

        return reference.Run(call).WithDefaultRate(call.OutputType.SampleRateHz);
    }
}
