using TestBench.Drivers.Rigs;
using TestBench.Engine.Functions;

namespace TestBench.Drivers.Instruments.Devices;

/// <summary>The reference modems as a device, with a fault if one is asked for.</summary>
internal sealed class SimulatedDevice(FunctionCatalog catalog, string? fault) : Instrument, IFunctionDevice
{
    private readonly Dictionary<string, IModem> _modems = [];

    public static Driver Driver { get; } = new(
        "simulated",
        "The reference modems. A run on them certifies no hardware.",
        [new("fault", "A seeded or generic fault; 'testbench list' names them.")],
        (entry, catalog) => new SimulatedDevice(catalog, entry["fault"]?.Read(fault =>
        {
            catalog.CheckFault(fault);
            return fault;
        })));

    public string? Fault { get; set; } = fault;

    public override bool Simulated => true;

    public override string Open(CancellationToken cancel) =>
        Fault is null ? $"{SimulatorMark}: reference modems" : $"{SimulatorMark}: reference modems with the fault {Fault}";

    public override void BeginScenario() => _modems.Clear();

    public DataStream Call(FunctionCall call, CancellationToken cancel)
    {
        cancel.ThrowIfCancellationRequested();
        string suite = call.Function.Suite;
        if (!_modems.TryGetValue(suite, out var modem))
        {
            _modems[suite] = modem = catalog.CreateModem(suite, Fault);
        }

        return modem.Run(call);
    }
}
