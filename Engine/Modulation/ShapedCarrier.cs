using System.Collections.Concurrent;
using System.Numerics.Tensors;
using MathNet.Numerics;
using TestBench.Engine.Dsp;

namespace TestBench.Engine.Modulation;

/// <summary>
/// One carrier of a composite: √P·e^(j2πf·m/fs)·Σ a[n]·g(m·Rs/fs − n − span), with g the root raised cosine of unit energy.
/// The sample rate need not be a multiple of the symbol rate.
/// </summary>
internal sealed record ShapedCarrier(double SampleRateHz, double SymbolRateHz, double FrequencyHz, double RollOff)
{
    /// <summary>Delays of the pulse that are tabulated in a symbol. Blending between them errs by −90 dB.</summary>
    internal const int PulsePhases = 256;

    private const int MostSamples = 1 << 26;

    // From this many samples a symbol, a cubic fills in the rest to −80 dB.
    private const int CoarseSamplesPerSymbol = 16;

    private static readonly ConcurrentDictionary<(double RollOff, int Span), PolyphaseFilter> Shapers = new();

    /// <summary>The pulse is zero beyond this many symbols from its centre.</summary>
    public int Span { get; init; } = 16;

    public double SamplesPerSymbol => SampleRateHz / SymbolRateHz;

    /// <summary>The sum of signals that all start at sample 0.</summary>
    public static Complex32[] Sum(IEnumerable<Complex32[]> signals)
    {
        Complex32[] sum = [], first = [];
        foreach (var signal in signals)
        {
            // A lone signal is its own sum, and is not copied.
            if (sum.Length == 0)
            {
                sum = first = signal;
                continue;
            }

            sum = sum == first || signal.Length > sum.Length
                ? Padding.Slice<Complex32>(sum, 0, Math.Max(sum.Length, signal.Length)) : sum;
            var part = Samples.Writable(sum.AsSpan(0, signal.Length));
            TensorPrimitives.Add(part, Samples.Interleaved(signal), part);
        }

        return sum;
    }

    public double Pulse(double symbols) => Math.Abs(symbols) <= Span ? Pulses.RootRaisedCosineAt(symbols, RollOff) : 0;

    /// <summary>The samples up to the end of the last pulse.</summary>
    public int Length(double symbolCount) =>
        ((symbolCount + (2 * Span) - 1) * SamplesPerSymbol) + 1e-6 is < MostSamples and var last
        ? (int)last + 1
        : throw new InputException($"{symbolCount} symbols at {SymbolRateHz} Bd take more than {MostSamples} samples");

    public Complex32[] Modulate(Complex32[] symbols, double power, double delaySymbols = 0, double phaseRadians = 0)
    {
        var scaled = Samples.Scaled(symbols, Math.Sqrt(power));
        int length = Length(symbols.Length + delaySymbols);
        var samples = double.IsInteger(SamplesPerSymbol) && SamplesPerSymbol <= 2 * CoarseSamplesPerSymbol
            ? ShapeAtWholeRate(scaled, delaySymbols, length)
            : ShapeAtAnyRate(scaled, delaySymbols, length);
        new Oscillator(FrequencyHz / SampleRateHz, phaseRadians).Mix(samples);
        return samples;
    }

    private Complex32[] ShapeAtWholeRate(Complex32[] symbols, double delay, int length)
    {
        int rate = (int)SamplesPerSymbol;
        float[] taps = [.. Enumerable.Range(0, Length(1 + delay)).Select(m => (float)Pulse(((double)m / rate) - Span - delay))];
        return new FirInterpolator(taps, rate).Convolve(symbols, length);
    }

    private Complex32[] ShapeAtAnyRate(Complex32[] symbols, double delay, int length)
    {
        var shaper = Shapers.GetOrAdd((RollOff, Span), _ => new PolyphaseFilter(Pulse, Span, PulsePhases));
        int step = Math.Max(1, (int)(SamplesPerSymbol / CoarseSamplesPerSymbol));
        var coarse = new Complex32[step == 1 ? length : (length / step) + 3];
        for (int m = 0; m < coarse.Length; m++)
        {
            coarse[m] = shaper.At(symbols, (m * step / SamplesPerSymbol) - Span - delay);
        }

        return step == 1 ? coarse : Interpolation.CubicUpsample(coarse, step, length);
    }
}
