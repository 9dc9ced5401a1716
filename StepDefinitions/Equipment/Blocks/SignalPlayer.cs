using TestBench.Drivers;
using TestBench.Drivers.Instruments.Radio;
using TestBench.Drivers.Routing;
using TestBench.Engine.Channels;
using TestBench.Engine.Dsp;
using TestBench.Runner.Execution;

namespace TestBench.StepDefinitions.Equipment.Blocks;

/// <summary>
/// Has the rig's generators put <see cref="AirConditions"/> on the air. An interferer comes from a generator of its own if
/// the rig has one, and is otherwise added to the signal's samples.
/// </summary>
internal sealed class SignalPlayer
{
    // Beyond this, the 16 bits and the phase noise of one generator would be measured, and not the receiver.
    private const double MostRatioInOneGeneratorDb = 60;
    private const double UsableShareOfRate = 0.8;
    private const int MostSamplesInTrain = 1 << 20;
    private const int SamplesOfSteadyCarrier = 1 << 14;
    private const double RateOfSteadyCarrierHz = 100e3;

    private readonly ScenarioScope _scope;
    private readonly Trial _trial;
    private readonly Handle<ISignalSource> _source;
    private readonly Handle<ISteadySource>? _second;
    private readonly IqStream? _burst;
    private readonly IqStream? _interfering;
    private IqStream? _train;

    public SignalPlayer(ScenarioScope scope, Trial trial, AirConditions air)
    {
        var workbench = scope.Equipment.Workbench;
        _scope = scope;
        _trial = trial;
        _source = workbench.Only<ISignalSource>(
            "generator (scpi-generator, or soapy set up to transmit)",
            source => source is { Levels: not null } and not ISteadySource { IsInterferer: true });
        var second = workbench.All<ISteadySource>().FirstOrDefault(source => source.Role.IsInterferer);
        _second = air.Interferer is null ? null : second;
        _burst = air.Waveform.Burst(trial);
        _interfering = air.Interferer?.Waveform.Burst(trial);
        _source.Reach(trial.Cancellation);
        _second?.Reach(trial.Cancellation);
    }

    public RfPath Path => _source.Role.Path;

    /// <summary>Of the generator that makes the interferer.</summary>
    public RfPath InterfererPath => _second?.Role.Path ?? Path;

    /// <summary>The silence after each packet; null for as long as the packet.</summary>
    public PacketGap? Gap { get; init; }

    public void Record(AirConditions air)
    {
        _scope.UsedRf(_source, "generator", transmits: true);
        if (_second is not null)
        {
            _scope.UsedRf(_second, "interferer", transmits: true);
        }

        foreach (var (name, value) in air.InWords())
        {
            _scope.Condition(name, value);
        }

        if (Gap is not null)
        {
            _scope.Condition("gap between packets", $"{1e3 * Gap.Seconds:0.###} ms");
        }
    }

    /// <summary>Leaves the signal on, until the scenario ends or the generator is used again.</summary>
    public void Start(AirConditions air)
    {
        if (_source.Role is not ISteadySource steady)
        {
            throw new NotTestedException($"{_source.Name} plays bursts only; a signal that stays on takes an scpi-generator");
        }

        var signal = _burst;
        if (IsMixed(air))
        {
            signal = Mixed(signal ?? new IqStream(Oscillator.Tone(SamplesOfSteadyCarrier, 0), RateOfSteadyCarrierHz), air);
        }

        double levelDbm = air.LevelDbm!.Value + (signal is null ? 0 : Decibels.FromPower(Samples.MeanPower(signal.Samples)));
        StartInterferer(air);
        _source.Use((_, stop) => steady.Start(signal, levelDbm, air.OffsetHz ?? 0, stop), _trial.Cancellation);
    }

    /// <summary>Plays the signal as so many packets, and returns with RF off.</summary>
    public void Play(AirConditions air, int packets)
    {
        var packet = _burst ?? throw new InputException("a carrier has no packets; give the generator a recording or a pattern");
        long gap = Gap is null ? packet.Length : (long)(Gap.Seconds * packet.SampleRateHz!.Value);
        InputLimits.CheckElements((double)(packet.Length + gap) * Oversampling(packet, air));
        int period = packet.Length + (int)gap;
        int mostInTrain = Math.Max(1, MostSamplesInTrain / period / Oversampling(packet, air));
        StartInterferer(air);
        for (int left = packets; left > 0; left -= mostInTrain)
        {
            var train = Train(packet, period, Math.Min(left, mostInTrain));
            var signal = IsMixed(air) ? Mixed(train, air) : train;
            _source.Use((source, stop) => PlayOnce(source, signal, air, stop), _trial.Cancellation);
        }

        _second?.Use((source, _) => source.Stop(), _trial.Cancellation);
    }

    private static void PlayOnce(ISignalSource source, IqStream signal, AirConditions air, CancellationToken cancel)
    {
        var path = source.Path;
        double? tunedHz = path.TunedHz;
        path.TunedHz = path.CarrierHz + (air.OffsetHz ?? 0);
        try
        {
            // The mean over the gaps is lower than what the device is given during a packet.
            source.Levels!.OutputFor(air.LevelDbm!.Value, path.CarrierHz!.Value);
            source.Load(signal, cancel, air.LevelDbm.Value - source.Levels.UnitLevelDbm)(cancel);
        }
        finally
        {
            path.TunedHz = tunedHz;
        }
    }

    private bool IsMixed(AirConditions air) => air.Noise is not null || (air.Interferer is not null && _second is null);

    private void StartInterferer(AirConditions air)
    {
        if (_second is not null && air.Interferer is { LevelDbm: { } levelDbm } interferer)
        {
            _second.Role.Path.TunedHz = Path.CarrierHz;
            _second.Use((source, stop) => source.Start(_interfering, levelDbm, interferer.OffsetHz, stop), _trial.Cancellation);
        }
    }

    private IqStream Train(IqStream packet, int period, int count)
    {
        if (_train?.Length != period * count)
        {
            var samples = new Complex32[period * count];
            for (int index = 0; index < count; index++)
            {
                packet.Samples.CopyTo(samples, index * period);
            }

            _train = packet with { Samples = samples };
        }

        return _train;
    }

    private int Oversampling(IqStream signal, AirConditions air)
    {
        double bandHz = air.Noise?.BandwidthHz ?? 0;
        if (_second is null && air.Interferer is { } interferer)
        {
            double distanceHz = Math.Abs(interferer.OffsetHz - (air.OffsetHz ?? 0));
            bandHz = Math.Max(bandHz, (2 * distanceHz) + (_interfering?.SampleRateHz ?? 0));
        }

        return (int)Math.Clamp(Math.Ceiling(bandHz / UsableShareOfRate / signal.SampleRateHz!.Value), 1, int.MaxValue);
    }

    // The noise is new for each train, or every one would lose the same packets.
    private IqStream Mixed(IqStream signal, AirConditions air)
    {
        int factor = Oversampling(signal, air);
        InputLimits.CheckElements((double)signal.Length * factor);
        double rateHz = factor * signal.SampleRateHz!.Value;
        var samples = Resampler.Resample(signal.Samples, factor);
        if (_second is null && air.Interferer is { } interferer)
        {
            var loop = _interfering is null
                ? [Complex32.One]
                : Resampler.Resample(_interfering.Samples, rateHz / _interfering.SampleRateHz!.Value);
            Complex32[] other = [.. Enumerable.Range(0, samples.Length).Select(n => loop[n % loop.Length])];
            new Oscillator((interferer.OffsetHz - (air.OffsetHz ?? 0)) / rateHz).Mix(other);
            float gain = (float)Decibels.ToAmplitude(RatioDb(interferer.LevelDbm!.Value, air));
            for (int n = 0; n < samples.Length; n++)
            {
                samples[n] += other[n] * gain;
            }
        }

        if (air.Noise is { } noise)
        {
            double powerPerHz = Decibels.ToPower(RatioDb(noise.LevelDbm!.Value, air)) / noise.BandwidthHz;
            GaussianNoise.Add(samples, powerPerHz * rateHz, _trial.Random);
        }

        return new IqStream(samples, rateHz);
    }

    private static double RatioDb(double levelDbm, AirConditions air)
    {
        double ratioDb = levelDbm - air.LevelDbm!.Value;
        return ratioDb <= MostRatioInOneGeneratorDb + 1e-6
            ? ratioDb
            : throw new NotTestedException(
                $"one generator cannot add something {ratioDb:0.#} dB above its signal, only {MostRatioInOneGeneratorDb} dB; "
                + "for an interferer, give the rig a second one with 'interferer': true");
    }
}
