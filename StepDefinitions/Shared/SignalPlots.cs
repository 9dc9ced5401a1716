using TestBench.Engine.Analysis;
using TestBench.Engine.Dsp;

namespace TestBench.StepDefinitions.Shared;

/// <summary>Spectra and eye diagrams, for reports and for <c>testbench measure</c>.</summary>
internal static class SignalPlots
{
    private const int MostPoints = 400;
    private const double FloorDb = -130;

    /// <summary>Each point is the highest of the bins that it stands for, so that no spur is lost.</summary>
    /// <param name="centreHz">Where the mask is centred.</param>
    /// <param name="shiftHz">Added to every frequency on the axis.</param>
    /// <param name="reachHz">How much of the spectrum to show, to either side of its middle.</param>
    public static Plot Spectrum(
        string title, string name, Spectrum spectrum, SpectrumMask? mask = null, double centreHz = 0, double shiftHz = 0,
        double reachHz = double.PositiveInfinity)
    {
        // A one-sided spectrum has nothing below 0 Hz.
        int first = spectrum.BandPower(double.NegativeInfinity, -spectrum.BinHz) == 0 ? spectrum.BinPowers.Length / 2 : 0;
        int count = spectrum.BinPowers.Length - first;
        int[] bins = [.. Enumerable.Range(first, count).Chunk((count + MostPoints - 1) / MostPoints)
            .Select(run => run.MaxBy(spectrum.Level))];
        bins = Array.FindAll(bins, bin => Math.Abs(spectrum.FrequencyHz(bin)) <= reachHz);
        var (unit, scale) = spectrum.SampleRateHz >= 4e6 ? ("MHz", 1e6) : ("kHz", 1e3);
        float[] axis = Array.ConvertAll(bins, bin => (float)((spectrum.FrequencyHz(bin) + shiftHz) / scale));
        float[] Curve(Func<int, double> decibels) => Array.ConvertAll(bins, bin =>
            decibels(bin) is < double.PositiveInfinity and var level
                ? (float)Math.Round(Math.Max(level, FloorDb), 2)
                : float.NaN);

        List<Series> series =
            [new(name, SeriesStyle.Line, axis, Curve(bin => Decibels.FromPower(spectrum.Level(bin) / spectrum.TotalPower)))];
        if (mask is not null)
        {
            series.Add(
                new("mask", SeriesStyle.LimitLine, axis, Curve(bin => mask.LimitDb(spectrum.FrequencyHz(bin) - centreHz))));
        }

        return new Plot(title, $"Frequency ({unit})",
            $"Power in {Wording.Quantity(spectrum.ResolutionHz, "Hz", 3)} (dB of total)", series);
    }

    public static Plot Eye(string title, Eye eye)
    {
        var (times, values) = eye.Traces();
        return new Plot(title, "Time (symbols)", eye.Quantity, [new("traces", SeriesStyle.Line, times, values)]);
    }
}
