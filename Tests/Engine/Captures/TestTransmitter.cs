using System.Numerics;
using TestBench.Engine.Captures;
using TestBench.Engine.Channels;
using TestBench.Engine.Coding;
using TestBench.Engine.Dsp;
using TestBench.Engine.Functions;
using TestBench.Engine.Measurements;
using TestBench.Engine.SignalFiles;
using TestBench.Engine.Statistics;
using Complex32 = MathNet.Numerics.Complex32;

namespace TestBench.Tests.Engine.Captures;

/// <summary>
/// A signal with known faults. Its pulses are summed from their formula at any instant, so no resampler takes part.
/// </summary>
internal sealed record TestTransmitter(string Modulation, int Symbols = 3000, int Seed = 1)
{
    public const double SymbolRateHz = 4800;
    private const int TableSteps = 256;
    private const double FirstCentre = 0.37;

    /// <summary>How many symbols a pulse lasts to either side.</summary>
    public int Span { get; init; } = Modulation.StartsWith("fsk", StringComparison.Ordinal) ? 4 : 16;

    public double SamplesPerSymbol { get; init; } = 5;

    /// <summary>For FSK, of the frequency. Time is in symbols.</summary>
    public Func<double, double> Pulse { get; init; } = Modulation switch
    {
        "cqpsk" => t => Pulses.RaisedCosineAt(t, 0.2),
        "fsk2" or "fsk4" => t => Math.Clamp(0.5 + ((0.5 - Math.Abs(t)) * 4), 0, 1),
        _ => t => Pulses.RootRaisedCosineAt(t, 0.25),
    };

    public double DeviationHz { get; init; } = 2400;

    public double OffsetHz { get; init; }

    public double ClockPpm { get; init; }

    /// <summary>Es/N0.</summary>
    public double SnrDb { get; init; } = 60;

    /// <summary>Applied to each symbol before it is shaped. FSK has its level in the real part.</summary>
    public Func<Complex, SeededRandom, Complex> Distort { get; init; } = (point, _) => point;

    public ModulationFormat Format { get; } = ModulationFormat.Named(Modulation);

    public double RateHz => SamplesPerSymbol * SymbolRateHz;

    public AnalyserSettings Settings => new(Format, InputKind.Iq, SymbolRateHz);

    public byte[] Data => new SeededRandom(Seed, "data").Bits(Symbols * BitOperations.Log2((uint)Format.Order));

    public Complex32[] Send()
    {
        var random = new SeededRandom(Seed, "faults");
        Complex[] points = [.. Points().Select(point => Distort(point, random))];
        double[] table =
            [.. Enumerable.Range(0, (2 * Span * TableSteps) + 2).Select(n => Pulse(((double)n / TableSteps) - Span))];
        var samples = new Complex32[(int)(Symbols * SamplesPerSymbol)];
        double step = (1 + (ClockPpm * 1e-6)) / SamplesPerSymbol, phase = 0, lastAdvance = 0;
        bool isFsk = Format.Points is null;
        for (int n = 0; n < samples.Length; n++)
        {
            double time = (n * step) - FirstCentre;
            Complex sum = 0;
            for (int k = Math.Max(0, (int)time - Span + 2); k < Math.Min(points.Length, time + Span - 1); k++)
            {
                double place = (time - k + Span) * TableSteps;
                sum += points[k] * double.Lerp(table[(int)place], table[(int)place + 1], place - (int)place);
            }

            // A plain running sum would lift the highest frequencies. The Euler-Maclaurin term makes it an integral.
            double advance = Math.Tau * DeviationHz * sum.Real / RateHz;
            double integral = phase + ((advance - lastAdvance) / 24);
            phase += advance;
            lastAdvance = advance;
            samples[n] = isFsk ? Phase.Phasor(integral) : new Complex32((float)sum.Real, (float)sum.Imaginary);
        }

        return Awgn.Apply(Oscillator.Shift(samples, OffsetHz / RateHz, 0.1), SamplesPerSymbol * Decibels.ToPower(-SnrDb), random);
    }

    public Reading Analyse(AnalyserSettings? settings = null) => Reading.Of(new IqStream(Send(), RateHz), settings ?? Settings);

    /// <summary>The sample on which a symbol is centred.</summary>
    public double CentreOf(int symbol) => (symbol + FirstCentre) * SamplesPerSymbol / (1 + (ClockPpm * 1e-6));

    public IEnumerable<Complex> Points()
    {
        int[] labels = Bits.ToWords(Data, BitOperations.Log2((uint)Format.Order));
        double angle = 0;
        return labels.Select(label =>
            Format.IsPiOver4 ? Complex.FromPolarCoordinates(1, angle += ModulationFormat.Dibits[label] * 3 * Math.PI / 4)
            : Format.Points is { } points ? points[label].ToComplex()
            : Format.Levels![label]);
    }
}

/// <summary>An analysis, with the bits of each burst.</summary>
internal sealed record Reading(CaptureAnalysis Analysis, List<string> Bursts)
{
    public static Reading Of(DataStream stream, AnalyserSettings settings) =>
        Of(stream is IqStream iq ? CapturedSignal.Of(iq) : CapturedSignal.Of((RealStream)stream), settings);

    public static Reading Of(CapturedSignal capture, AnalyserSettings settings)
    {
        List<string> bursts = [];
        return new Reading(CaptureAnalyser.Analyse(capture, settings, (bits, continues) =>
        {
            bursts.AddRange(continues ? [] : [""]);
            bursts[^1] += Bits.Format(bits);
        }), bursts);
    }

    public Estimate this[string name] => Analysis.Figures.SingleOrDefault(figure => figure.Name == name)?.Estimate
        ?? throw new AssertionException($"no {name} was measured, in {Analysis.Bursts} bursts");

    /// <summary>
    /// The truth lies within 1.5 U, three standard deviations, and U is small enough for that to mean something.
    /// </summary>
    public void Shows(string name, double truth, double widestUncertainty)
    {
        Assert.That(this[name].Value, Is.EqualTo(truth).Within(1.5 * this[name].Uncertainty), name);
        Assert.That(this[name].Uncertainty, Is.AtMost(widestUncertainty), $"uncertainty of {name}");
    }

    /// <summary>One burst holds all of the bits but those at either end.</summary>
    public bool Carries(byte[] bits, int spare = 64) =>
        Bursts.Exists(burst => burst.Contains(Bits.Format(bits.AsSpan(spare..^spare)), StringComparison.Ordinal));
}
