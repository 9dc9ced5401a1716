using TestBench.Drivers.Instruments;
using TestBench.Drivers.Instruments.Audio;
using TestBench.Drivers.Instruments.Bluetooth;
using TestBench.Drivers.Instruments.Cards;
using TestBench.Drivers.Instruments.Consoles;
using TestBench.Drivers.Instruments.Devices;
using TestBench.Drivers.Instruments.Link;
using TestBench.Drivers.Instruments.Pins;
using TestBench.Drivers.Instruments.Scpi;
using TestBench.Drivers.Instruments.SmartCards;
using TestBench.Drivers.Instruments.Supplies;
using TestBench.Drivers.Rigs;
using TestBench.Engine.Functions;

namespace TestBench.Drivers.Routing;

/// <summary>
/// The device as scenarios see it: functions to call, wherever the rig routes them. One thread uses it at a time.
/// </summary>
internal sealed class DeviceUnderTest : IDisposable
{
    private readonly Rig _rig;
    private readonly Berth[] _berths;
    private readonly SignalGuard? _guard;

    /// <param name="isDry">For a <see cref="DryRig"/>.</param>
    public DeviceUnderTest(Rig rig, bool isDry = false)
    {
        _rig = rig;

        _berths = [.. rig.Equipment.OrderBy(PlaceInOrder).Select(item => new Berth(item, isDry))];
        _guard = rig.RunsInProcess ? null : new SignalGuard();
        Workbench = new Workbench(_berths, _guard);
        _guard?.LeaveSafe = Workbench.Close;
        foreach (var device in _berths.Select(berth => berth.Instrument).OfType<SimulatedDevice>())
        {
            device.Fault = rig.InjectedFault ?? device.Fault;
        }
    }

    public Workbench Workbench { get; }

    /// <summary>All equipment, in the order in which to reach it.</summary>
    public IReadOnlyList<Berth> Berths => _berths;

    /// <summary>Reaches all equipment and returns what each says it is, by name.</summary>
    public IReadOnlyDictionary<string, string> Identify(CancellationToken cancel = default) =>
        Guarded(stop => _berths.ToDictionary(berth => berth.Equipment.Name, berth => berth.Identify(stop)), cancel);

    private TestModeRoute TestMode => field ??= new(_berths);

    public void BeginScenario() => Array.ForEach(_berths, berth => berth.BeginScenario());

    public Route RouteFor(DeviceFunction function, Arguments arguments)
    {
        var (binding, input, output) = Bound(function, arguments);
        if (TestModeRoute.Joins(input.Equipment, output.Equipment))
        {
            return TestMode.Describe(input, output, function, arguments);
        }

        var route = input == output ? Direct(input) : SplitRoute.Describe(input, output);
        return route with { Unsent = [.. Unsent(binding, function).Select(parameter => parameter.Name)] };
    }

    public DataStream Call(FunctionCall call, CancellationToken cancel) => Guarded(
        stop =>
        {
            call.Function.Admit?.Invoke(call);
            var (binding, input, output) = Bound(call.Function, call.Arguments);
            Prepare(binding, call, stop);
            if (TestModeRoute.Joins(input.Equipment, output.Equipment))
            {
                return TestMode.Call(input, output, call, stop);
            }

            var answer = input != output ? new SplitRoute(input, output).Call(call, stop)
                : input.Instrument is ISmartCardReader ? Card.Call(call, stop)
                : input.Use(() => ((IFunctionDevice)input.Instrument).Call(call, stop), stop);

            // A recording that is missing is "not tested", whatever its name lacks.
            RequireSettingsToArrive(binding, call);
            return answer.WithDefaultRate(call.OutputType.SampleRateHz);
        },
        cancel);

    /// <summary>The Link device that answers a call by itself, once it has listed what it offers; else null.</summary>
    public LinkDevice? LinkFor(FunctionCall call, CancellationToken cancel)
    {
        var (binding, input, output) = Bound(call.Function, call.Arguments);
        if (input != output || input.Instrument is not LinkDevice link)
        {
            return null;
        }

        // Opening the pins may reset the board, so they come first.
        if (binding.Pins is { } pins)
        {
            Guarded(BerthOf(pins.Via).Identify, cancel);
        }

        return link.Profile is null ? Guarded(stop => input.Ask(() => link, stop), cancel) : link;
    }

    /// <summary>The route from the function's transmitter to the rig's spectrum analyzer.</summary>
    public Route SweepRoute(FunctionCall call) =>
        SplitRoute.Describe(Transmitter(call), Analyzer(call)) with { Unsent = RouteFor(call.Function, call.Arguments).Unsent };

    /// <summary>Has the device transmit the call's output, and sweeps the analyzer once meanwhile.</summary>
    public SpectrumTrace Sweep(FunctionCall call, double spanHz, double resolutionHz, CancellationToken cancel) => Guarded(
        stop =>
        {
            var (transmitter, analyzer) = (Transmitter(call), Analyzer(call));
            Prepare(_rig.BindingFor(call.Function)!, call, stop);
            var send = new SplitRoute(transmitter, analyzer).Prepare(call, stop);
            return analyzer.Use(() => ((ScpiAnalyzer)analyzer.Instrument).Sweep(spanHz, resolutionHz, send, stop), stop);
        },
        cancel);

    /// <summary>The IC card in the rig's one reader of APDUs.</summary>
    public CardSlot Card => field ??= new(Only<ISmartCardReader>("reader of APDUs (pcsc, phoenix, t1-spi or pn532)"), _guard!);

    public Route CardRoute() => Direct(Reader());

    public T UseCardReader<T>(Func<CardReader, CancellationToken, T> work, CancellationToken cancel) =>
        Guarded(stop => Reader().Use(() => work((CardReader)Reader().Instrument, stop), stop), cancel);

    /// <summary>Leaves all equipment safe, and returns what could not be.</summary>
    public IReadOnlyList<string> Close()
    {
        Workbench.Close();
        return Workbench.TakeFailures();
    }

    public void Dispose()
    {
        Close();
        _guard?.Dispose();
    }

    // Power comes first and goes last. GPIO may reset the rest, and a transmitter is unkeyed before anything else can fail.
    private static int PlaceInOrder(Equipment item) =>
        item.Prototype switch { ISupply => 0, GpioLines => 1, ICommandTarget or DtmDevice => 2, _ => 3 };

    private static Route Direct(Berth berth) => berth.Instrument is RecordingDevice { Air: { } air }
        ? new(berth.Equipment.Name, berth.Equipment.Simulated, Digital: false)
        {
            CarrierHz = air.CarrierHz,
            ReferenceUncertaintyPpm = air.ReferenceUncertaintyPpm,
            Conditions = [Condition.Carrier(air.CarrierHz!.Value)],
        }
        : (berth.Instrument as SoundCard)?.RouteAs(berth.Equipment.Name, berth.Equipment.Simulated)
            ?? new(berth.Equipment.Name, berth.Equipment.Simulated, Digital: true);

    private static IEnumerable<Parameter> Unsent(Binding binding, DeviceFunction function) =>
        from parameter in function.Parameters
        where !binding.In!.Prototype.Carries(parameter.Name) && !binding.Out!.Prototype.Carries(parameter.Name)
        where !binding.Provides(parameter.Name)
        select parameter;

    // A device that is told nothing is taken to work at the defaults. Any other value would be reported, but not tested.
    private static void RequireSettingsToArrive(Binding binding, FunctionCall call)
    {
        var lost = Unsent(binding, call.Function).FirstOrDefault(each => call.Arguments.Text(each.Name) != each.DefaultText);
        if (lost is not null)
        {
            bool takesPlaceholders = binding.In!.Prototype is ProcessDevice or RecordingDevice;
            throw new BenchException(
                $"{lost.Name}={call.Arguments.Text(lost.Name)} cannot reach the device, since this route does not carry it. "
                + $"In the rig, {(takesPlaceholders ? $"pass it as {{{lost.Name}}}, " : "")}name the device's one value under "
                + "'only', or list it under 'detects' if the device finds it by itself");
        }
    }

    private T Guarded<T>(Func<CancellationToken, T> work, CancellationToken cancel) =>
        _guard is null ? work(cancel) : _guard.Run(work, cancel);

    private Berth BerthOf(Equipment equipment) => _berths.First(berth => berth.Equipment == equipment);

    private (Binding Binding, Berth In, Berth Out) Bound(DeviceFunction function, Arguments arguments)
    {
        if (_rig.BindingFor(function) is not { In: { } input, Out: { } output } binding)
        {
            throw new NotTestedException($"the rig binds no equipment to {function.Name}");
        }

        return binding.Exclusion(function, arguments) is { } reason
            ? throw new NotTestedException(reason)
            : (binding, BerthOf(input), BerthOf(output));
    }

    private void Prepare(Binding binding, FunctionCall call, CancellationToken cancel)
    {
        // Under a wildcard, a device answers for the functions it lists. One that is bound by name has to be there.
        foreach (var berth in binding.HasWildcard ? [BerthOf(binding.In!), BerthOf(binding.Out!)] : Array.Empty<Berth>())
        {
            if (berth.Instrument is IFunctionDevice device && !berth.Ask(() => device.Offers(call.Function), cancel))
            {
                throw new NotTestedException($"{berth.Equipment.Name} does not list {call.Function.Name} among its functions");
            }
        }

        if (binding.In!.Prototype is not RecordingDevice)
        {
            RequireSettingsToArrive(binding, call);
        }

        if (binding.Pins is { } pins)
        {
            var gpio = BerthOf(pins.Via);
            gpio.Use(() => pins.Apply((GpioLines)gpio.Instrument, call, cancel), cancel);
        }
    }

    private Berth Transmitter(FunctionCall call) => Bound(call.Function, call.Arguments) is var (_, input, output)
        && input != output && output.Instrument is Instruments.Radio.IRfInstrument
        && !TestModeRoute.Joins(input.Equipment, output.Equipment)
            ? input
            : throw new NotTestedException($"the rig does not route the output of {call.Function.Name} to an RF instrument");

    private Berth Analyzer(FunctionCall call) => Bound(call.Function, call.Arguments).Out is { Instrument: ScpiAnalyzer } named
        ? named
        : Only<ScpiAnalyzer>("spectrum analyzer (scpi-analyzer)");

    private Berth Reader() => Only<CardReader>("card reader (pn532 or mfrc522)");

    private Berth Only<T>(string kind) => Array.FindAll(_berths, berth => berth.Instrument is T) switch
    {
        [var only] => only,
        [] => throw new NotTestedException($"the rig has no {kind}"),
        _ => throw new BenchException($"the rig has more than one {kind}; keep one"),
    };
}
