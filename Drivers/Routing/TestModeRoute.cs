using System.Text.Json.Nodes;
using TestBench.Drivers.Instruments.Bluetooth;
using TestBench.Drivers.Instruments.Radio;
using TestBench.Drivers.Instruments.Scpi;
using TestBench.Drivers.Rigs;
using TestBench.Engine.Bluetooth;
using TestBench.Engine.Functions;

namespace TestBench.Drivers.Routing;

/// <summary>
/// A split route with a device in Direct Test Mode at one end. Unlike other split routes it follows the call's channel, and keeps
/// levels absolute.
/// </summary>
internal sealed class TestModeRoute(Berth[] berths)
{
    private readonly TransmitterMeter _meter = new();
    private readonly PacketSource _source = new(Array.FindAll(berths, IsInterferer));

    public static bool Joins(Equipment input, Equipment output) =>
        input != output && (input.Prototype is DtmDevice || output.Prototype is DtmDevice);

    /// <summary>Throws unless the instrument can play its part.</summary>
    public static void Check(RigValue binding, Equipment input, Equipment output)
    {
        if (input.Prototype is DtmDevice && output.Prototype is not (ISignalCapture or ScpiAnalyzer))
        {
            throw binding.Required("out").Error($"'{output.Name}' cannot measure a transmitter; use soapy or scpi-analyzer");
        }

        bool sendsPackets = input.Prototype is ISignalSource { Levels: not null } and not ISteadySource { IsInterferer: true };
        if (input.Prototype is not DtmDevice && !sendsPackets)
        {
            throw binding.Required("in").Error(
                $"'{input.Name}' cannot send test packets; use scpi-generator without 'interferer', or soapy with 'txGain'");
        }
    }

    /// <summary>Where an instrument is less accurate than the standard asks of a tester.</summary>
    public static IEnumerable<string> AccuracyMisses(IRfInstrument instrument)
    {
        const double TopCarrierKHz = 2.48e6;
        var path = instrument.Path;
        bool isAnalyzer = instrument is ScpiAnalyzer;
        double allowedDb = isAnalyzer ? TesterAccuracy.EmissionDb : TesterAccuracy.PowerDb;
        if (path.LevelUncertaintyDb > allowedDb)
        {
            yield return TesterAccuracy.Miss(path.LevelUncertaintyDb, allowedDb, "dB");
        }

        double carrierKHz = 1e-6 * path.ReferenceUncertaintyPpm * TopCarrierKHz;
        if (!isAnalyzer && carrierKHz > TesterAccuracy.CarrierKHz)
        {
            yield return TesterAccuracy.Miss(carrierKHz, TesterAccuracy.CarrierKHz, "kHz");
        }
    }

    public Route Describe(Berth input, Berth output, DeviceFunction function, Arguments arguments)
    {
        var test = Tune(input, output, function, arguments);
        var route = SplitRoute.Describe(input, output);
        var own = input.Instrument is DtmDevice ? output : input;
        Berth[] used = own == input ? [own, .. berths.Where(IsInterferer)] : [own];
        var misses =
            from berth in used
            from miss in AccuracyMisses((IRfInstrument)berth.Instrument)
            select new Condition($"{berth.Equipment.Name}:", miss);

        // The standard asks its accuracy of each signal by itself.
        RfPath[] paths = [.. used.Select(berth => ((IRfInstrument)berth.Instrument).Path)];
        return route with
        {
            Simulated = route.Simulated || used.Any(berth => berth.Equipment.Simulated),
            CarrierHz = test.CarrierHz,
            LevelUncertaintyDb = paths.Max(path => path.LevelUncertaintyDb),
            ReferenceUncertaintyPpm = paths.Max(path => path.ReferenceUncertaintyPpm),
            KeepsLevel = output.Instrument is not ISignalCapture { Capture.FullScaleDbm: null },
            Conditions = [.. route.Conditions, new("payload", $"{test.Octets} octets"), .. misses],
        };
    }

    public DataStream Call(Berth input, Berth output, FunctionCall call, CancellationToken cancel)
    {
        var test = Tune(input, output, call.Function, call.Arguments);
        switch (call.Function.ShortName)
        {
            case "transmit" when output.Instrument is ISignalCapture:
                return _meter.Capture(input, output, test, LeTest.PacketsIn(call.Message), cancel);
            case "emissions" when input.Instrument is DtmDevice:
                return _meter.Emissions(input, output, test, cancel).ToMessage();
            case "receive" when output.Instrument is DtmDevice:
                int received = _source.Count(input, output, test, TesterSignal.Read(call.Message), cancel);
                return new MessageStream(new JsonObject { ["received"] = received });
            default:
                throw Unfit(input, output, call.Function);
        }
    }

    private static bool IsInterferer(Berth berth) => berth.Instrument is ISteadySource { IsInterferer: true };

    private static NotTestedException Unfit(Berth input, Berth output, DeviceFunction function) =>
        new($"the route {input.Equipment.Name} → {output.Equipment.Name} cannot answer {function.Name}");

    private LeTest Tune(Berth input, Berth output, DeviceFunction function, Arguments arguments)
    {
        if (!function.Parameters.Contains(LeTest.PhyParameter))
        {
            throw Unfit(input, output, function);
        }

        var test = LeTest.Of(arguments);
        foreach (var instrument in berths.Select(berth => berth.Instrument).OfType<IRfInstrument>())
        {
            instrument.Path.TunedHz = test.CarrierHz;
        }

        return test;
    }
}
