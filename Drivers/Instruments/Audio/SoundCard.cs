using System.Numerics.Tensors;
using TestBench.Drivers.Rigs;
using TestBench.Drivers.Routing;
using TestBench.Drivers.Transports;
using TestBench.Engine.Dsp;
using TestBench.Engine.Functions;

namespace TestBench.Drivers.Instruments.Audio;

/// <summary>A sound card that plays a function's input, records its output, or both.</summary>
internal sealed class SoundCard(AudioSettings settings) : Instrument, IFunctionDevice, IRadioTransmitter, IRadioReceiver
{
    private ISoundHost? _system;

    public static Driver Driver { get; } = new(
        "audio",
        "A sound card, for functions whose input or output is real samples.",
        AudioSettings.Keys,
        (entry, _) => new SoundCard(new AudioSettings(entry)));

    public AudioSettings Settings => settings;

    public override bool Simulated => settings.Simulator is not null;

    public override string Resource => $"audio:{settings.Play?.Device ?? settings.Record!.Device}";

    private ISoundHost Host => _system ?? throw new InvalidOperationException("The sound card is not open.");

    public override string Open(CancellationToken cancel)
    {
        if (Simulated && settings.SampleRateHz != SimulatorSound.SampleRateHz)
        {
            throw new BenchException($"the simulator works at {SimulatorSound.SampleRateHz} Hz; set 'sampleRate' to match");
        }

        _system = settings.Simulator is { } simulator ? new SimulatorSound(simulator, cancel) : SoundSystem.Open(settings);
        string? output = settings.Play is { } play ? $", output {play.Device}" : null;
        string? input = settings.Record is { } record ? $", input {record.Device}" : null;
        string? mark = Simulated ? $"{SimulatorMark}: " : null;
        return $"{mark}sound card at {settings.SampleRateHz} Hz{output}{input}";
    }

    public override bool Carries(string parameter) => false;

    /// <summary>The route through this card alone.</summary>
    public Route RouteAs(string name, bool isSimulated) => new(name, isSimulated, Digital: false)
    {
        ReferenceUncertaintyPpm = settings.ReferenceUncertaintyPpm,
        LevelUncertaintyDb = settings.LevelUncertaintyDb,
        Conditions = [.. settings.Conditions(name, plays: true).Union(settings.Conditions(name, plays: false))],
    };

    public DataStream Call(FunctionCall call, CancellationToken cancel)
    {
        float[] signal = ForCard(call);
        return Receive(call, stop => Host.Play(signal, stop), cancel);
    }

    public void Transmit(FunctionCall call, CancellationToken cancel) => Host.Play(ForCard(call), cancel);

    public DataStream Receive(FunctionCall call, Action<CancellationToken> play, CancellationToken cancel) =>
        Recorded(call, () => Host.Record(play, cancel));

    /// <summary>Plays the input, has <paramref name="send"/> run at the cue, and records on the time base of the input.</summary>
    public DataStream Converse(FunctionCall call, TimeSpan cue, Action<CancellationToken> send, CancellationToken cancel)
    {
        float[] signal = ForCard(call);
        return Recorded(call, () => Host.Converse(signal, cue, send, cancel));
    }

    public override void Close()
    {
        _system?.Dispose();
        _system = null;
    }

    private RealStream Recorded(FunctionCall call, Func<float[]> record)
    {
        var port = settings.Record ?? throw new NotTestedException("to record, the sound card needs 'record' in the rig");
        double rateHz = RateOf(call.OutputType, call, "output");
        float[] resampled = Resampler.Resample(record(), rateHz / settings.SampleRateHz);
        return new RealStream(Samples.Scaled(resampled, port.FullScaleV / settings.UnitV), rateHz);
    }

    private float[] ForCard(FunctionCall call)
    {
        var port = settings.Play ?? throw new NotTestedException("to play, the sound card needs 'play' in the rig");
        var input = call.Input as RealStream;
        double rateHz = RateOf(new StreamType(call.Input.Kind, input?.SampleRateHz), call, "input");
        float[] resampled = Resampler.Resample(input!.Samples, settings.SampleRateHz / rateHz);

        // The peaks between the function's samples count too.
        double peakV = resampled.Length == 0 ? 0 : Math.Abs(TensorPrimitives.MaxMagnitude<float>(resampled)) * settings.UnitV;
        return peakV <= port.FullScaleV
            ? Samples.Scaled(resampled, settings.UnitV / port.FullScaleV)
            : throw new BenchException(
                $"the stimulus peaks at {peakV:0.###} V, and would be clipped at 'playFullScale' ({port.FullScaleV} V); "
                + "turn the output up and measure it again, or lower 'unit'");
    }

    private double RateOf(StreamType type, FunctionCall call, string side)
    {
        if (type is not { Kind: StreamKind.Real, SampleRateHz: { } rateHz })
        {
            throw new NotTestedException(
                $"the {side} of {call.Function.Name} cannot pass a sound card: it is not real samples with a sample rate");
        }

        return rateHz <= settings.SampleRateHz
            ? rateHz
            : throw new NotTestedException($"a signal of {rateHz} samples a second is too fast for the card; raise 'sampleRate'");
    }
}
