namespace TestBench.Engine.Dsp;

/// <summary>Filters by the window method. Frequencies are in cycles per sample.</summary>
internal static class FirDesign
{
    /// <summary>A windowed sinc, 6 dB down at <paramref name="cutoff"/>, with unit gain at DC.</summary>
    public static float[] LowPass(double cutoff, float[] window) =>
        UnitGain(
            [.. window.Select((weight, n) => (float)(weight * Pulses.Sinc(2 * cutoff * (n - ((window.Length - 1) / 2.0)))))]);

    /// <summary>An odd-length Kaiser low-pass, sized by Kaiser's formulas for at least 50 dB of rejection.</summary>
    public static float[] LowPass(double passEdge, double stopEdge, double rejectionDb)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(rejectionDb, 50);
        ArgumentOutOfRangeException.ThrowIfLessThanOrEqual(stopEdge, passEdge);
        double aimDb = rejectionDb + 2; // the formulas are fits, and fall short by up to this much
        int length = (int)Math.Ceiling(((aimDb - 7.95) / (2.285 * Math.Tau * (stopEdge - passEdge))) + 1) | 1;
        return LowPass((passEdge + stopEdge) / 2, Windows.Kaiser(length, 0.1102 * (aimDb - 8.7)));
    }

    /// <summary>A low-pass shifted to the middle of the band; 6 dB down at both edges.</summary>
    public static float[] BandPass(double lowEdge, double highEdge, float[] window) =>
    [
        .. LowPass((highEdge - lowEdge) / 2, window)
            .Select((tap, n) => (float)(2 * tap * Math.Cos(Math.PI * (lowEdge + highEdge) * (n - ((window.Length - 1) / 2.0))))),
    ];

    /// <summary>The taps scaled to a sum of one.</summary>
    public static float[] UnitGain(float[] taps) => Samples.Scaled(taps, 1 / taps.Sum(tap => (double)tap));

    /// <summary>The taps scaled to a sum of squares of one.</summary>
    public static float[] UnitEnergy(float[] taps) => Samples.Scaled(taps, 1 / Math.Sqrt(taps.Sum(tap => (double)tap * tap)));
}
