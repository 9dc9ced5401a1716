using TestBench.Engine.Dsp;
using TestBench.Engine.Measurements;

namespace TestBench.Runner.Plots;

/// <summary>Spectra and eye diagrams, for reports and for <c>testbench measure</c>.</summary>
internal static class SignalPlots
{
    private const int MostPoints = 400;
    private const double FloorDb = -130;
    private const double LeastRateForMegahertzHz = 4e6;

    /// <summary>Each point is the highest of the bins that it stands for, so that no spur is lost.</summary>
    /// <param name="centreHz">Where the mask is centred.</param>
    /// <param name="shiftHz">Added to every frequency on the axis.</param>
    /// <param name="reachHz">How much of the spectrum to show, to either side of its middle.</param>
    public static Plot Spectrum(
        string title, string name, Spectrum spectrum, SpectrumMask? mask = null, double centreHz = 0, double shiftHz = 0,
        double reachHz = double.PositiveInfinity)
    {
        int[] bins = [.. PeakBins(spectrum).Where(bin => Math.Abs(spectrum.FrequencyHz(bin)) <= reachHz)];
        bool inMegahertz = spectrum.SampleRateHz >= LeastRateForMegahertzHz;
        double hertzPerUnit = inMegahertz ? 1e6 : 1e3;
        float[] axis = Array.ConvertAll(bins, bin => (float)((spectrum.FrequencyHz(bin) + shiftHz) / hertzPerUnit));

        float[] levelsDb = Array.ConvertAll(bins, bin => Drawn(Decibels.FromPower(spectrum.Level(bin) / spectrum.TotalPower)));
        List<Series> series = [new(name, SeriesStyle.Line, axis, levelsDb)];
        if (mask is not null)
        {
            float[] limitsDb = Array.ConvertAll(bins, bin => Drawn(mask.LimitDb(spectrum.FrequencyHz(bin) - centreHz)));
            series.Add(new("mask", SeriesStyle.LimitLine, axis, limitsDb));
        }

        string resolution = Wording.Quantity(spectrum.ResolutionHz, "Hz", 3);
        return new Plot(title, $"Frequency ({(inMegahertz ? "MHz" : "kHz")})", $"Power in {resolution} (dB of total)", series);
    }

    public static Plot Eye(string title, Eye eye)
    {
        var (times, values) = eye.Traces();
        return new Plot(title, "Time (symbols)", eye.Quantity, [new("traces", SeriesStyle.Line, times, values)]);
    }

    private static IEnumerable<int> PeakBins(Spectrum spectrum)
    {
        bool isOneSided = spectrum.BandPower(double.NegativeInfinity, -spectrum.BinHz) == 0;
        int first = isOneSided ? spectrum.BinPowers.Length / 2 : 0;
        int count = spectrum.BinPowers.Length - first;
        int binsPerPoint = (count + MostPoints - 1) / MostPoints;
        return Enumerable.Range(first, count).Chunk(binsPerPoint).Select(run => run.MaxBy(spectrum.Level));
    }

    // Where a mask sets no limit, its line has a gap.
    private static float Drawn(double levelDb) =>
        levelDb < double.PositiveInfinity ? (float)Math.Round(Math.Max(levelDb, FloorDb), 2) : float.NaN;
}
