using TestBench.Engine.Dsp;
using TestBench.Engine.Measurements;

namespace TestBench.Drivers.Instruments.Scpi;

/// <summary>One sweep with the RMS detector, referred to the device's connector.</summary>
/// <param name="LevelsDbm">Evenly spaced from −span/2 to +span/2 about the carrier.</param>
internal sealed record SpectrumTrace(double SpanHz, double ResolutionHz, double[] LevelsDbm)
{
    /// <summary>The noise bandwidth of a Gaussian filter over its 3 dB bandwidth: √(π / (4·ln 2)).</summary>
    public const double NoiseBandwidthFactor = 1.0645;

    public const int Points = 1001;

    public TimeSpan SweepTime { get; init; }

    public double StepHz => SpanHz / (LevelsDbm.Length - 1);

    /// <summary>
    /// The power behind a Gaussian filter, whose response is one half at ±RBW/2, and below −100 dB beyond ±3 RBW.
    /// </summary>
    public static double Filtered(Spectrum spectrum, double offsetHz, double resolutionHz)
    {
        var bins = spectrum.BinPowers;
        int count = bins.Length;
        double Bin(double hz) => Math.Clamp((hz / spectrum.BinHz) + (count / 2), 0, count);
        double power = 0;
        for (int bin = (int)Bin(offsetHz - (3 * resolutionHz)); bin < Bin(offsetHz + (3 * resolutionHz)); bin++)
        {
            power += bins[bin] * double.Exp2(-Math.Pow(2 * (spectrum.FrequencyHz(bin) - offsetHz) / resolutionHz, 2));
        }

        return power;
    }

    public double OffsetHz(int point) => (point * StepHz) - (SpanHz / 2);

    public bool Covers(double offsetHz, double widthHz) => widthHz >= StepHz && Math.Abs(offsetHz) + (widthHz / 2) <= SpanHz / 2;

    /// <summary>
    /// What the resolution filter spreads beyond the edges of a channel that the signal fills evenly. For a Gaussian of
    /// deviation σ, that is 2σ/√(2π) of the width.
    /// </summary>
    public double SpillDb(double widthHz)
    {
        double deviationHz = ResolutionHz / Math.Sqrt(8 * Math.Log(2));
        return -Decibels.FromPower(1 - (2 * deviationHz / Math.Sqrt(Math.Tau) / widthHz));
    }

    /// <summary>
    /// The power in a channel, by integrating the trace. A point on an edge counts with the part of it that is inside.
    /// </summary>
    public double ChannelPowerDbm(double offsetHz, double widthHz) => Decibels.FromPower(
        LevelsDbm.Select((dbm, point) =>
            Decibels.ToPower(dbm) * Math.Clamp(((widthHz + StepHz) / 2) - Math.Abs(OffsetHz(point) - offsetHz), 0, StepHz)).Sum()
        / (NoiseBandwidthFactor * ResolutionHz));
}
