using TestBench.Drivers.Instruments.Bluetooth;
using TestBench.Drivers.Instruments.Radio;
using TestBench.Engine.Bluetooth;
using TestBench.Engine.Functions;

namespace TestBench.Drivers.Routing;

/// <summary>Plays test packets, and interferers beside them, to a device in Direct Test Mode, which counts the packets.</summary>
/// <param name="interferers">The generators that the rig keeps for the interferer.</param>
internal sealed class PacketSource(Berth[] interferers)
{
    // A whole measurement would not fit into a generator, so a part of it is played several times.
    private const int LeastBatch = 100;

    private const int ProbePackets = 20;
    private const double ProbeDbm = -40;

    private static readonly LeTest Probe = new(LePhy.Le1M, LeTest.MiddleChannel, LeTest.BasicOctets);

    private Batch? _latest;
    private bool _isConnected;

    public int Count(Berth source, Berth device, LeTest test, TesterSignal signal, CancellationToken cancel)
    {
        int received = Measure(source, device, test, signal, cancel);

        // A loose cable looks like a deaf device, until the device has counted a packet.
        _isConnected = _isConnected || received > 0 || HearsProbe(source, device, cancel);
        return _isConnected
            ? received
            : throw new BenchException(
                $"the device counts no packets from {source.Equipment.Name}, not even strong ones on channel {Probe.Channel}; "
                + "check the cable and 'loss'");
    }

    private static double HighestDbm(ISignalSource source, double frequencyHz) =>
        source.Levels!.MaxDbm - source.Path.LossAt(frequencyHz);

    private static void RequireLevel(Berth source, double levelDbm, double frequencyHz)
    {
        double highestDbm = HighestDbm((ISignalSource)source.Instrument, frequencyHz);
        if (levelDbm > highestDbm)
        {
            throw new NotTestedException(
                $"this scenario needs {levelDbm:0.#} dBm at the device, and the 'maxLevel' of {source.Equipment.Name} "
                + $"allows {highestDbm:0.#} dBm there");
        }
    }

    private bool HearsProbe(Berth source, Berth device, CancellationToken cancel)
    {
        double levelDbm = Math.Min(ProbeDbm, HighestDbm((ISignalSource)source.Instrument, Probe.CarrierHz));
        return Measure(source, device, Probe, new TesterSignal(ProbePackets, levelDbm), cancel) > 0;
    }

    // If anything throws, the scenario's end switches the interferer off and ends the test.
    private int Measure(Berth source, Berth device, LeTest test, TesterSignal signal, CancellationToken cancel)
    {
        var generator = (ISignalSource)source.Instrument;
        var receiver = (DtmDevice)device.Instrument;
        RequireLevel(source, signal.LevelDbm, test.CarrierHz);
        generator.Path.TunedHz = test.CarrierHz;
        var interferer = signal.Interferers.Length > 0 ? StartInterferer(test, signal, cancel) : null;
        device.Use(() => receiver.StartReceiver(test, cancel), cancel);

        int batchPackets = signal.Period * (int)Math.Ceiling((double)LeastBatch / signal.Period);
        var (wholeBatches, rest) = Math.DivRem(signal.Packets, batchPackets);
        void Play(int packets, int times)
        {
            if (packets == 0 || times == 0)
            {
                return;
            }

            var waveform = Waveform(test, [.. Enumerable.Range(0, packets).Select(signal.KindOf)]);
            double gainDb = signal.LevelDbm - generator.Levels!.UnitLevelDbm;
            var play = source.Use(() => generator.Load(waveform, cancel, gainDb), cancel);
            for (int time = 0; time < times; time++)
            {
                source.Use(() => play(cancel), cancel);
            }
        }

        Play(batchPackets, wholeBatches);
        Play(rest, times: 1);
        int received = device.Use(() => receiver.End(cancel), cancel);
        interferer?.Use(() => StopInterferer(interferer, cancel), cancel);
        return received;
    }

    // An interferer that has switched itself off would give a pass.
    private static void StopInterferer(Berth interferer, CancellationToken cancel)
    {
        interferer.Instrument.ConfirmScenario(cancel);
        ((ISteadySource)interferer.Instrument).Stop();
    }

    private Berth StartInterferer(LeTest test, TesterSignal signal, CancellationToken cancel)
    {
        var berth = interferers switch
        {
            [var only] => only,
            [] => throw new NotTestedException("the rig has no second generator, marked as 'interferer'"),
            _ => throw new BenchException("the rig has more than one generator for the interferer; keep one"),
        };
        var (loop, offsetHz, levelDbm) = TesterWaveforms.Interferers(test, signal.Interferers);
        RequireLevel(berth, levelDbm, test.CarrierHz + offsetHz);
        berth.Use(() => ((ISteadySource)berth.Instrument).Start(loop, levelDbm, offsetHz, cancel), cancel);
        return berth;
    }

    // A generator that is given the same samples again does not upload them again.
    private IqStream Waveform(LeTest test, PacketKind[] kinds)
    {
        if (_latest is null || _latest.Test != test || !_latest.Kinds.SequenceEqual(kinds))
        {
            _latest = new Batch(test, kinds, TesterWaveforms.Packets(test, kinds));
        }

        return _latest.Waveform;
    }

    private sealed record Batch(LeTest Test, PacketKind[] Kinds, IqStream Waveform);
}
