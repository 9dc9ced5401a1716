using TestBench.Drivers.Devices;
using TestBench.Drivers.Rigs;
using TestBench.Engine.Functions;

namespace TestBench.Drivers;

/// <summary>The device as scenarios see it: functions to call, wherever the rig routes them. One thread uses it at a time.</summary>
internal sealed class DeviceUnderTest : IDisposable
{
    private readonly Rig _rig;
    private readonly Dictionary<Equipment, Instrument> _instruments;

    public DeviceUnderTest(Rig rig)
    {
        _rig = rig;
        _instruments = rig.Equipment.ToDictionary(item => item, item => item.CreateInstrument());
        foreach (var device in _instruments.Values.OfType<SimulatedDevice>())
        {
            device.Fault = rig.InjectedFault ?? device.Fault;
        }
    }

    /// <summary>Reaches all equipment and returns what each says it is, by name.</summary>
    public IReadOnlyDictionary<string, string> Identify() =>
        _instruments.ToDictionary(pair => pair.Key.Name, pair => pair.Value.Open(CancellationToken.None));

    public void BeginScenario()
    {
        foreach (var instrument in _instruments.Values)
        {
            instrument.BeginScenario();
        }
    }

    public Route RouteFor(DeviceFunction function, Arguments arguments)
    {
        var equipment = Bound(function, arguments).In!;
        return new Route(equipment.Name, equipment.Simulated, Digital: true);
    }

    public DataStream Call(FunctionCall call, CancellationToken cancel) =>
        ((IFunctionDevice)_instruments[Bound(call.Function, call.Arguments).In!]).Call(call, cancel)
            .WithDefaultRate(call.OutputType.SampleRateHz);

    /// <summary>Leaves all equipment safe, and returns what could not be.</summary>
    public IReadOnlyList<string> Close()
    {
        foreach (var instrument in _instruments.Values)
        {
            instrument.Close();
        }

        return [];
    }

    public void Dispose() => Close();

    private Binding Bound(DeviceFunction function, Arguments arguments)
    {
        if (_rig.BindingFor(function) is not { In: not null } binding)
        {
            throw new NotTestedException($"the rig binds no equipment to {function.Name}");
        }

        return binding.Exclusion(function, arguments) is { } reason ? throw new NotTestedException(reason) : binding;
    }
}
