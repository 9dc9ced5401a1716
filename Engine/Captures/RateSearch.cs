using System.Numerics.Tensors;
using MathNet.Numerics;
using TestBench.Engine.Dsp;

namespace TestBench.Engine.Captures;

/// <summary>A rate at which something in a signal recurs.</summary>
/// <param name="Prominence">The power of its spectral line over that of the spectrum around it.</param>
internal readonly record struct ClockCandidate(double RateHz, double Prominence);

/// <summary>
/// Finds likely symbol rates with no knowledge of the modulation. The power of PSK and QAM, and the speed at which the
/// phase or the frequency changes, rise and fall once a symbol, which puts a line into their spectra.
/// </summary>
internal static class RateSearch
{
    private const int MostSamples = 1 << 15;
    private const int MostCandidates = 5;
    private const double SamplesPerWidth = 3;

    // The highest of some thousand bins of noise reaches about 10.
    private const double LeastProminence = 14;
    private const double LeastProminenceOfFundamental = 7;
    private const int HighestHarmonic = 12;
    private const double SameRateShare = 0.01;
    private const double HighestShareOfRate = 0.49;
    private const int FewestFloorBins = 24;

    // The tones of FSK may lie many symbol rates apart, so changes are looked for on each of these scales, in samples.
    private static readonly int[] Scales = [1, 3, 7, 17, 41];

    /// <summary>The likeliest first.</summary>
    public static List<ClockCandidate> Of(Excerpt excerpt, OccupiedBand? band)
    {
        // FSK of a small deviation has most of its power at the carrier, and its clock in the skirts.
        const double SkirtsPerWidth = 4;
        var clocks = Within(excerpt, band);
        return clocks.Count > 0 || band is null ? clocks : Within(excerpt, band with { WidthHz = SkirtsPerWidth * band.WidthHz });
    }

    private static List<ClockCandidate> Within(Excerpt excerpt, OccupiedBand? band)
    {
        var (samples, rateHz) = Narrowed(excerpt, band);
        if (samples.Length < 4 * Demodulation.FewestSymbols)
        {
            return [];
        }

        var lines = Features(samples, excerpt.Input).SelectMany(feature => Lines(feature, rateHz));
        lines = lines.Where(line => line.RateHz < HighestShareOfRate * excerpt.RateHz);
        List<ClockCandidate> distinct = [];
        foreach (var line in lines.OrderByDescending(line => line.Prominence))
        {
            if (!distinct.Exists(other => Math.Abs((other.RateHz / line.RateHz) - 1) < SameRateShare))
            {
                distinct.Add(line);
            }
        }

        return [.. distinct.Take(MostCandidates)];
    }

    // The band alone, about 0 Hz and at a few times its width.
    private static (Complex32[] Samples, double RateHz) Narrowed(Excerpt excerpt, OccupiedBand? band)
    {
        var samples = excerpt.WithoutMean();
        double ratio = band is null ? 1 : Math.Clamp(SamplesPerWidth * band.WidthHz / excerpt.RateHz, 1 / 256.0, 2);
        bool fromDiscriminator = excerpt.Input == InputKind.Discriminator;
        ratio = fromDiscriminator ? Math.Min(1, 2 * ratio) : ratio;
        int spare = (int)Math.Max(0, samples.Length - (MostSamples / ratio)) / 2;
        samples = samples[spare..^spare];
        if (band is null)
        {
            return (samples, excerpt.RateHz);
        }

        double rateHz = ratio * excerpt.RateHz;
        samples = Resampler.Resample(Oscillator.Shift(samples, fromDiscriminator ? 0 : -band.CentreHz / excerpt.RateHz), ratio);

        // Real samples hold their mirror image beyond 0 Hz and half the rate.
        double roomHz = excerpt.Input == InputKind.Audio
            ? Math.Min(band.CentreHz, (excerpt.RateHz / 2) - band.CentreHz)
            : double.PositiveInfinity;
        double edgeHz = Math.Clamp(0.75 * roomHz, 0.1 * band.WidthHz, 0.6 * band.WidthHz);
        var filter = fromDiscriminator ? null : ReceiveFilter.ChannelFilter(edgeHz / rateHz);
        return (filter?.Centred(samples) ?? samples, rateHz);
    }

    private static IEnumerable<float[]> Features(Complex32[] samples, InputKind input)
    {
        Samples.Scale(samples, 1 / Math.Sqrt(Samples.MeanPower(samples) + float.Epsilon));
        float[] frequency = Samples.RealParts(samples);
        if (input != InputKind.Discriminator)
        {
            yield return Samples.Powers(samples);

            // Weighted by the power, the frequency has no clicks.
            for (int n = 0; n < samples.Length; n++)
            {
                frequency[n] = (samples[n] * samples[Math.Max(0, n - 1)].Conjugate()).Imaginary;
            }
        }

        foreach (int scale in Scales.Where(scale => scale * Demodulation.FewestSymbols < samples.Length))
        {
            float[] smooth = MovingAverage.Centred(frequency, scale / 2);
            float[] changes = new float[smooth.Length - scale];
            TensorPrimitives.Subtract(smooth.AsSpan(scale), smooth.AsSpan(..^scale), changes);
            TensorPrimitives.Multiply(changes, changes, changes);
            yield return changes;
        }
    }

    // The two most prominent lines, and whatever the first may be a harmonic of.
    private static IEnumerable<ClockCandidate> Lines(float[] feature, double rateHz)
    {
        float[] prominences = Prominences(feature, out double cyclesPerBin);
        int lowest = (int)(Demodulation.FewestSymbols / 2.0 / feature.Length / cyclesPerBin);
        ClockCandidate PeakWithin(int from, int to)
        {
            from = Math.Clamp(from, 1, prominences.Length - 3);
            int bin = from + TensorPrimitives.IndexOfMax<float>(prominences.AsSpan(from..Math.Min(to, prominences.Length - 1)));
            double offset = Interpolation.PeakOffset(prominences[bin - 1], prominences[bin], prominences[bin + 1]);
            double place = bin + (Math.Abs(offset) < 1 ? offset : 0);
            return new ClockCandidate(place * cyclesPerBin * rateHz, prominences[bin]);
        }

        for (int rank = 0; rank < 2; rank++)
        {
            var top = PeakWithin(lowest, prominences.Length);
            if (!(top.Prominence > LeastProminence))
            {
                yield break;
            }

            yield return top;
            double topBin = top.RateHz / rateHz / cyclesPerBin;
            for (int harmonic = 2; harmonic <= HighestHarmonic && rank == 0 && topBin / harmonic > lowest; harmonic++)
            {
                int bin = (int)Math.Round(topBin / harmonic);
                var fundamental = PeakWithin(bin - 1, bin + 2);
                if (fundamental.Prominence > LeastProminenceOfFundamental)
                {
                    // The lowest goes first, since a signal fits every multiple of its rate.
                    bool isSure = fundamental.Prominence > LeastProminence;
                    yield return isSure ? fundamental with { Prominence = top.Prominence + harmonic } : fundamental;
                }
            }

            int reach = 2 + (int)(SameRateShare * topBin);
            prominences.AsSpan(Math.Max(0, (int)topBin - reach)..Math.Min(prominences.Length, (int)topBin + reach + 1)).Clear();
        }
    }

    // Each bin's power over the floor around it. The floor is a geometric mean, which lines hardly raise.
    private static float[] Prominences(float[] feature, out double cyclesPerBin)
    {
        // The geometric mean of exponentially distributed powers is e^−γ of their mean.
        const double EulerGamma = 0.5772;
        TensorPrimitives.Subtract(feature, TensorPrimitives.Average<float>(feature), feature);
        var bins = Padding.Slice<Complex32>(Samples.ToComplex(feature), 0, Fft.SizeFor(feature.Length * 3 / 2));
        Fft.Forward(bins);
        cyclesPerBin = 1.0 / bins.Length;
        float[] powers = Samples.Powers(bins.AsSpan(0, bins.Length / 2));
        double[] logSums = new double[powers.Length + 1];
        for (int bin = 0; bin < powers.Length; bin++)
        {
            logSums[bin + 1] = logSums[bin] + MathF.Log(powers[bin] + float.Epsilon);
        }

        // Far outside the signal's band there is only rounding, whose lines mean nothing.
        float least = 1e-4f * TensorPrimitives.Average<float>(powers);
        for (int bin = 0; bin < powers.Length; bin++)
        {
            int reach = Math.Max(FewestFloorBins, bin / 32);
            int from = Math.Max(0, bin - reach);
            int to = Math.Min(powers.Length, bin + reach + 1);
            powers[bin] /= MathF.Exp((float)(((logSums[to] - logSums[from]) / (to - from)) + EulerGamma)) + least;
        }

        return powers;
    }
}
