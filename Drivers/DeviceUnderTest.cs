using TestBench.Drivers.Devices;
using TestBench.Drivers.Rigs;
using TestBench.Engine.Functions;

namespace TestBench.Drivers;

/// <summary>The device as scenarios see it: functions to call, wherever the rig routes them. One thread uses it at a time.</summary>
internal sealed class DeviceUnderTest : IDisposable
{
    private readonly Rig _rig;
    private readonly Dictionary<Equipment, Station> _stations;

    public DeviceUnderTest(Rig rig)
    {
        _rig = rig;
        _stations = rig.Equipment.ToDictionary(item => item, item => new Station(item));
        foreach (var device in _stations.Values.Select(station => station.Instrument).OfType<SimulatedDevice>())
        {
            device.Fault = rig.InjectedFault ?? device.Fault;
        }
    }

    /// <summary>Reaches all equipment and returns what each says it is, by name.</summary>
    public IReadOnlyDictionary<string, string> Identify() =>
        _stations.ToDictionary(pair => pair.Key.Name, pair => pair.Value.Identify(CancellationToken.None));

    public void BeginScenario()
    {
        foreach (var station in _stations.Values)
        {
            station.Instrument.BeginScenario();
        }
    }

    public Route RouteFor(DeviceFunction function, Arguments arguments)
    {
        var equipment = Bound(function, arguments).In!;
        return new Route(equipment.Name, equipment.Simulated, Digital: true);
    }

    public DataStream Call(FunctionCall call, CancellationToken cancel)
    {
        var binding = Bound(call.Function, call.Arguments);
        var station = _stations[binding.In!];
        var device = (IFunctionDevice)station.Instrument;
        return station.Use(
            () => binding.HasWildcard && !device.Offers(call.Function)
                ? throw new NotTestedException($"{binding.In!.Name} does not list {call.Function.Name} among its functions")
                : device.Call(call, cancel).WithDefaultRate(call.OutputType.SampleRateHz),
            cancel);
    }

    /// <summary>Leaves all equipment safe, and returns what could not be.</summary>
    public IReadOnlyList<string> Close() => [.. _stations.Values.SelectMany(station => station.Close())];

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
