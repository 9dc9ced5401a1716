using TestBench.Engine.Coding;
using TestBench.Engine.Dsp;

namespace TestBench.Runner.Trials;

/// <summary>What the device is to be given, with all that is known about it. A step makes a changed copy.</summary>
/// <param name="Signal">The input of the next call.</param>
internal sealed record Stimulus(DataStream Signal)
{
    /// <summary>The data bits that the signal carries, against which bit errors are counted.</summary>
    public byte[]? Data { get; init; }

    /// <summary>Data bits in a symbol, for steps that count in symbols.</summary>
    public int BitsPerSymbol { get; init; } = 1;

    /// <summary>Data bits in a sample of the signal, which turns Eb/N0 into a noise power.</summary>
    public double? BitsPerSample { get; init; }

    /// <summary>The power that noise levels refer to; null for the mean power of the signal as it stands.</summary>
    public double? Power { get; init; }

    /// <summary>What steps have done to it that a contract speaks of, such as delaying it.</summary>
    public IReadOnlyList<Note> Notes { get; private init; } = [];

    public Complex32[] Iq => SignalAs<IqStream>().Samples;

    public float[] Real => SignalAs<RealStream>().Samples;

    public int[] Symbols => SignalAs<SymbolStream>().Symbols;

    /// <summary>The signal as the device's input, which tells an instrument how weak its wanted part is.</summary>
    public DataStream ForDevice => Signal is IqStream iq && Power is not null ? iq with { WantedPower = Power } : Signal;

    private (DataStream Signal, double Rms)? NoiseFloor { get; init; }

    private Facts Facts { get; init; } = Facts.None;

    /// <summary>Bits that are both the signal and the data.</summary>
    public static Stimulus OfBits(byte[] bits) => new(new BitStream(bits)) { Data = bits };

    /// <summary>Bytes that are both the signal and the data.</summary>
    public static Stimulus OfBytes(byte[] bytes) => new(new ByteStream(bytes)) { Data = Bits.FromBytes(bytes) };

    /// <summary>Any stream. If it is one of bits, they are also the data.</summary>
    public static Stimulus Of(DataStream signal) => signal is BitStream data ? OfBits(data.Bits) : new Stimulus(signal);

    public T SignalAs<T>()
        where T : DataStream =>
        Signal as T ?? throw new InputException($"this step cannot work on the stimulus, which is {Signal.Kind.Describe()}");

    public byte[] RequireData() => Data ?? throw new InputException("no Given step has made data bits to compare with");

    public double RequireBitsPerSample() =>
        BitsPerSample ?? throw new InputException("Eb/N0 has no meaning here: no Given step has modulated data bits");

    /// <summary>The stated <see cref="Power"/>, or else the mean power of the samples.</summary>
    public double ReferencePower() => Power ?? (Signal is RealStream ? Samples.MeanPower(Real) : Samples.MeanPower(Iq));

    /// <summary>Other IQ samples at the same rate.</summary>
    public Stimulus WithSamples(Complex32[] samples) => this with { Signal = SignalAs<IqStream>() with { Samples = samples } };

    /// <summary>Other real samples at the same rate.</summary>
    public Stimulus WithSamples(float[] samples) => this with { Signal = SignalAs<RealStream>() with { Samples = samples } };

    /// <summary>Notes that every value of the signal has white noise of at least this rms, until the signal is changed.</summary>
    public Stimulus WithNoiseFloor(double rms) => this with { NoiseFloor = (Signal, rms) };

    /// <summary>The rms that has been noted for just these samples; 0 for any others.</summary>
    public double NoiseFloorOf(DataStream samples) => NoiseFloor is { } floor && AreSame(floor.Signal, samples) ? floor.Rms : 0;

    /// <summary>The stimulus as the device got it, if its signal is the input that was rounded.</summary>
    public Stimulus AsRounded(DataStream input, DataStream rounded)
    {
        if (!AreSame(Signal, input) || AreSame(input, rounded))
        {
            return this;
        }

        return rounded is RealStream real ? WithSamples(real.Samples) : WithSamples(((IqStream)rounded).Samples);
    }

    public Stimulus Noting(Circumstance circumstance, double value = 1) =>
        this with { Notes = [.. Notes, new(circumstance, value)] };

    public Stimulus With<T>(T fact)
        where T : class, IFact => this with { Facts = Facts.With(fact) };

    public T Fact<T>()
        where T : class, IFact => Facts.Get<T>();

    public T? FindFact<T>()
        where T : class, IFact => Facts.Find<T>();

    public override string ToString() => $"{Signal.Length} {Signal.Element}s";

    private static bool AreSame(DataStream one, DataStream other) => (one, other) switch
    {
        (RealStream a, RealStream b) => a.Samples == b.Samples,
        (IqStream a, IqStream b) => a.Samples == b.Samples,
        _ => false,
    };
}
