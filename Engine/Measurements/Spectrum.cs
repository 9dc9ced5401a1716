using MathNet.Numerics;
using TestBench.Engine.Dsp;

namespace TestBench.Engine.Measurements;

/// <summary>A power spectrum from −fs/2 up. Its bins add up to the signal's mean power.</summary>
/// <param name="resolutionHz">The noise bandwidth of one bin, which a spectrum analyser calls RBW.</param>
internal sealed class Spectrum(float[] binPowers, double sampleRateHz, double resolutionHz)
{
    public ReadOnlySpan<float> BinPowers => binPowers;

    public double SampleRateHz => sampleRateHz;

    public double ResolutionHz => resolutionHz;

    public double BinHz => sampleRateHz / binPowers.Length;

    public double TotalPower { get; } = binPowers.Sum(power => (double)power);

    /// <summary>The spectra of successive parts of the signal.</summary>
    public IReadOnlyList<Spectrum> Batches { get; init; } = [];

    /// <summary>Welch's estimate. <see cref="Welch.SegmentFor"/> gives the segment for a resolution bandwidth.</summary>
    public static Spectrum Of(ReadOnlySpan<Complex32> samples, double sampleRateHz, int segmentLength)
    {
        var welch = new Welch(segmentLength);
        welch.Add(samples);
        return welch.ToSpectrum(sampleRateHz);
    }

    /// <summary>One-sided: all the power of a real signal is shown at its positive frequencies.</summary>
    public static Spectrum Of(ReadOnlySpan<float> samples, double sampleRateHz, int segmentLength) =>
        Of(Samples.ToComplex(samples), sampleRateHz, segmentLength).OneSided();

    public Spectrum OneSided()
    {
        float Folded(float power, int bin) => bin == 0 ? 0 : power * (1 + Math.Sign(FrequencyHz(bin)));
        return new Spectrum([.. binPowers.Select(Folded)], sampleRateHz, resolutionHz)
        {
            Batches = [.. Batches.Select(batch => batch.OneSided())],
        };
    }

    public double FrequencyHz(int bin) => (bin - (binPowers.Length / 2)) * BinHz;

    /// <summary>The power in one resolution bandwidth at a bin: what a spectrum analyser's marker reads.</summary>
    public double Level(int bin) => binPowers[bin] * resolutionHz / BinHz;

    /// <summary>Any figure of this spectrum, with the uncertainty that its scatter from batch to batch shows.</summary>
    public Estimate Measure(Func<Spectrum, double> figure) => Estimate.FromBatches(figure(this), [.. Batches.Select(figure)]);

    /// <summary>Whether the whole band lies within the sampled one.</summary>
    public bool Covers(double lowHz, double highHz) => lowHz >= -sampleRateHz / 2 && highHz <= sampleRateHz / 2;

    /// <summary>The power between two frequencies; bins on an edge count in part.</summary>
    public double BandPower(double lowHz, double highHz)
    {
        double from = Math.Max(0, Position(lowHz));
        double to = Math.Min(binPowers.Length, Position(highHz));
        double power = 0;
        for (int bin = (int)from; bin < to; bin++)
        {
            power += binPowers[bin] * (Math.Min(to, bin + 1) - Math.Max(from, bin));
        }

        return power;
    }

    /// <summary>The band that leaves equal shares of the rest of the power below and above it. NaN with no power.</summary>
    public (double LowHz, double HighHz) OccupiedBand(
        double fraction = 0.99, double fromHz = double.NegativeInfinity, double toHz = double.PositiveInfinity)
    {
        double below = BandPower(double.NegativeInfinity, fromHz);
        double inside = BandPower(fromHz, toHz);
        return (FrequencyHolding(below + (inside * (1 - fraction) / 2)), FrequencyHolding(below + (inside * (1 + fraction) / 2)));
    }

    public double OccupiedBandwidthHz(
        double fraction = 0.99, double fromHz = double.NegativeInfinity, double toHz = double.PositiveInfinity)
    {
        var (lowHz, highHz) = OccupiedBand(fraction, fromHz, toHz);
        return highHz - lowHz;
    }

    /// <summary>
    /// The power in a channel at <paramref name="offsetHz"/> over that in the signal's own, in dB. NaN if it was not
    /// sampled, since a channel out of sight would read as perfectly clean.
    /// </summary>
    public double AdjacentChannelPowerDb(double offsetHz, double bandwidthHz, double centreHz = 0)
    {
        double low = centreHz - (bandwidthHz / 2);
        double high = centreHz + (bandwidthHz / 2);
        return Covers(low + offsetHz, high + offsetHz)
            ? Decibels.FromPower(BandPower(low + offsetHz, high + offsetHz) / BandPower(low, high))
            : double.NaN;
    }

    // In bins from the lower edge of bin 0.
    private double Position(double frequencyHz) => (frequencyHz / BinHz) + (binPowers.Length / 2) + 0.5;

    private double FrequencyHolding(double power)
    {
        for (int bin = 0; bin < binPowers.Length; bin++)
        {
            if (binPowers[bin] > power)
            {
                return FrequencyHz(bin) + (((power / binPowers[bin]) - 0.5) * BinHz);
            }

            power -= binPowers[bin];
        }

        return double.NaN;
    }
}
