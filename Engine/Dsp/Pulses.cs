namespace TestBench.Engine.Dsp;

/// <summary>Pulse shapes. Time is in symbols; a span of n covers ±n symbols, which is 2·n·samplesPerSymbol + 1 taps.</summary>
internal static class Pulses
{
    private const double NearPole = 1e-7;

    public static double Sinc(double t) => t == 0 ? 1 : Math.Sin(Math.PI * t) / (Math.PI * t);

    /// <summary>One at t = 0 and zero at every other symbol instant.</summary>
    public static double RaisedCosineAt(double t, double rollOff)
    {
        double denominator = 1 - (4 * rollOff * rollOff * t * t);
        return Sinc(t) * (Math.Abs(denominator) < NearPole ? Math.PI / 4 : Math.Cos(Math.PI * rollOff * t) / denominator);
    }

    /// <summary>Unit energy per symbol time; 1 − α + 4α/π at t = 0.</summary>
    public static double RootRaisedCosineAt(double t, double rollOff)
    {
        double x = 4 * rollOff * t;
        if (Math.Abs(1 - (x * x)) < NearPole)
        {
            var (sin, cos) = Math.SinCos(Math.PI / (4 * rollOff));
            return rollOff / Math.Sqrt(2) * (((1 + (2 / Math.PI)) * sin) + ((1 - (2 / Math.PI)) * cos));
        }

        return (((1 - rollOff) * Sinc(t * (1 - rollOff))) + (4 * rollOff / Math.PI * Math.Cos(Math.PI * t * (1 + rollOff))))
            / (1 - (x * x));
    }

    public static float[] RaisedCosine(int samplesPerSymbol, int span, double rollOff) =>
        Sample(t => RaisedCosineAt(t, rollOff), samplesPerSymbol, span);

    /// <summary>
    /// Unit symbols come out at unit mean power. <see cref="FirDesign.UnitEnergy"/> gives the other usual scale.
    /// </summary>
    public static float[] RootRaisedCosine(int samplesPerSymbol, int span, double rollOff) =>
        Sample(t => RootRaisedCosineAt(t, rollOff), samplesPerSymbol, span);

    /// <summary>The Gaussian low-pass of GFSK, 3 dB down at BT times the symbol rate, with unit gain at DC.</summary>
    public static float[] Gaussian(int samplesPerSymbol, int span, double bandwidthTime) => FirDesign.UnitGain(
        Sample(t => Math.Exp(-2 * Math.Pow(Math.PI * bandwidthTime * t, 2) / Math.Log(2)), samplesPerSymbol, span));

    public static float[] Sample(Func<double, double> pulse, int samplesPerSymbol, int span) =>
        [.. Enumerable.Range(-span * samplesPerSymbol, (2 * span * samplesPerSymbol) + 1)
            .Select(n => (float)pulse((double)n / samplesPerSymbol))];
}
