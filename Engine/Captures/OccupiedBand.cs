using System.Numerics.Tensors;
using TestBench.Engine.Dsp;
using TestBench.Engine.Measurements;

namespace TestBench.Engine.Captures;

/// <summary>Where the power of an excerpt lies, found without knowing the symbol rate.</summary>
/// <param name="IsLine">Nearly all of it is at one frequency.</param>
/// <param name="CrossesEdge">It lies on both sides of half the sample rate.</param>
internal sealed record OccupiedBand(double CentreHz, double WidthHz, bool IsLine, bool CrossesEdge)
{
    private const int LongestSegment = 1 << 13;
    private const int FewestSegments = 12;
    private const int ShortestSegment = 32;

    // An edge lies 17 dB below the peak of the smoothed spectrum, and this far above the floor at least.
    private const float EdgeShare = 0.02f;
    private const float LeastOverFloor = 2.5f;
    private const int SmoothingBins = 3;
    private const int LineBins = 2;
    private const float LeastShareOfLine = 0.97f;

    /// <summary>Null if nothing stands out of the noise.</summary>
    /// <param name="expectedHz">If given, the band is that about this frequency, and not that of everything strong.</param>
    public static OccupiedBand? Of(Excerpt excerpt, double? expectedHz)
    {
        int size = Math.Clamp(Fft.SizeFor(excerpt.Values.Length / FewestSegments) / 2, ShortestSegment, LongestSegment);
        if (excerpt.Values.Length < 2 * size)
        {
            return null;
        }

        var spectrum = Spectrum.Of(excerpt.WithoutMean(), excerpt.RateHz, size);
        int firstBin = excerpt.Input == InputKind.Audio ? size / 2 : 0;
        float[] powers = spectrum.BinPowers[firstBin..].ToArray();
        float[] smoothed = MovingAverage.Centred(powers, SmoothingBins);
        float floor = smoothed.Order().ElementAt(smoothed.Length / 5);
        float threshold = Math.Max(EdgeShare * smoothed.Max(), LeastOverFloor * floor);
        List<int> strong = [.. Enumerable.Range(0, smoothed.Length).Where(bin => smoothed[bin] > threshold)];
        if (strong.Count == 0)
        {
            return null;
        }

        double HertzOf(int bin) => spectrum.FrequencyHz(firstBin + bin);
        int top = TensorPrimitives.IndexOfMax<float>(powers);
        double inLine = strong.Where(bin => Math.Abs(bin - top) <= LineBins).Sum(bin => powers[bin] - floor);
        bool isLine = inLine > LeastShareOfLine * strong.Sum(bin => powers[bin] - floor);
        int margin = smoothed.Length / 32;
        bool touchesEdge = strong[0] <= margin || strong[^1] >= smoothed.Length - 1 - margin;
        if (excerpt.Input == InputKind.Iq && touchesEdge && Math.Abs(HertzOf(top)) > excerpt.RateHz / 4)
        {
            return new OccupiedBand(HertzOf(top), excerpt.RateHz, isLine, CrossesEdge: true);
        }

        if (expectedHz is not { } centreHz)
        {
            double widthHz = (strong[^1] - strong[0] + 1) * spectrum.BinHz;
            return new OccupiedBand((HertzOf(strong[0]) + HertzOf(strong[^1])) / 2, widthHz, isLine, CrossesEdge: false);
        }

        // The nearest hump may be one tone of FSK, whose other tone lies opposite.
        int low = strong.MinBy(bin => Math.Abs(HertzOf(bin) - centreHz));
        int high = low;
        while (low > 0 && smoothed[low - 1] > threshold)
        {
            low--;
        }

        while (high < smoothed.Length - 1 && smoothed[high + 1] > threshold)
        {
            high++;
        }

        double reachHz = Math.Max(Math.Abs(HertzOf(low) - centreHz), Math.Abs(HertzOf(high) - centreHz));
        return new OccupiedBand(centreHz, 2 * reachHz, isLine, CrossesEdge: false);
    }
}
