using TestBench.Engine.Dsp;

namespace TestBench.Engine.Measurements;

/// <summary>
/// An emission mask, the same on both sides of the carrier: the most power allowed in one resolution bandwidth, in dB
/// relative to the total. Straight lines join its corners, two corners at one offset make a step, and the last level
/// holds to the edge of the spectrum. Nearer the carrier than the first corner there is no limit.
/// </summary>
internal sealed class SpectrumMask
{
    private const double InterpolationDb = 0.05;
    private const double MostScallopingDb = 1.5;

    private readonly (double OffsetHz, double LimitDb)[] _corners;

    public SpectrumMask(IEnumerable<(double OffsetHz, double LimitDb)> corners)
    {
        _corners = [.. corners];
        bool fallsBack = _corners.Zip(_corners.Skip(1)).Any(pair => pair.First.OffsetHz > pair.Second.OffsetHz);
        if (_corners.Length == 0 || _corners[0].OffsetHz < 0 || fallsBack)
        {
            throw new InputException("a mask needs at least one corner, with offsets that rise from 0 Hz or more");
        }

        if (_corners.All(corner => corner.LimitDb >= 0))
        {
            throw new InputException(
                "no signal can fail this mask: its limits are relative to the total power, so write -30 for 30 dB down");
        }
    }

    /// <summary>The offset of the last corner.</summary>
    public double ReachHz => _corners[^1].OffsetHz;

    /// <summary>+∞ where the mask sets no limit.</summary>
    public double LimitDb(double offsetHz)
    {
        offsetHz = Math.Abs(offsetHz);
        int next = Array.FindIndex(_corners, corner => corner.OffsetHz > offsetHz);
        if (next <= 0)
        {
            return next == 0 ? double.PositiveInfinity : _corners[^1].LimitDb;
        }

        var from = _corners[next - 1];
        var to = _corners[next];
        return double.Lerp(from.LimitDb, to.LimitDb, (offsetHz - from.OffsetHz) / (to.OffsetHz - from.OffsetHz));
    }

    /// <summary>
    /// The least distance below the mask in dB, negative where it is broken, and the offset at which that is. There is no
    /// figure for a spectrum without power, or one that ends before the last corner.
    /// </summary>
    public (Estimate MarginDb, double OffsetHz) Margin(Spectrum spectrum, double centreHz = 0)
    {
        if (!(spectrum.TotalPower > 0) || !spectrum.Covers(centreHz - ReachHz, centreHz + ReachHz))
        {
            return (Estimate.None, double.NaN);
        }

        int worst = Enumerable.Range(0, spectrum.BinPowers.Length).MinBy(MarginAt);
        var level = spectrum.Measure(part => part.Level(worst));
        var marginDb = new Estimate(MarginAt(worst), Decibels.FromPower(1 + (level.Uncertainty / level.Value)));
        return (marginDb.Widened(InterpolationDb), spectrum.FrequencyHz(worst) - centreHz);

        double MarginAt(int bin) =>
            LimitDb(spectrum.FrequencyHz(bin) - centreHz) - (PeakDb(spectrum, bin) - Decibels.FromPower(spectrum.TotalPower));
    }

    // A spur between two bins reads low in both, by up to 1.4 dB. A parabola through three levels finds its height.
    private static double PeakDb(Spectrum spectrum, int bin)
    {
        double LevelDb(int at) => Decibels.FromPower(spectrum.Level(Math.Clamp(at, 0, spectrum.BinPowers.Length - 1)));
        double before = LevelDb(bin - 1);
        double middle = LevelDb(bin);
        double after = LevelDb(bin + 1);
        return middle >= Math.Max(before, after) && double.IsFinite(before + after)
            ? middle + Math.Min(MostScallopingDb, (after - before) * Interpolation.PeakOffset(before, middle, after) / 4)
            : middle;
    }
}
