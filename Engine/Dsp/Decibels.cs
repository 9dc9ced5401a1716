namespace TestBench.Engine.Dsp;

internal static class Decibels
{
    /// <summary>Stands for no power at all where a level must be finite: −300 dB.</summary>
    public const double LeastPower = 1e-30;

    public static double FromPower(double ratio) => 10 * Math.Log10(ratio);

    public static double FromAmplitude(double ratio) => 20 * Math.Log10(ratio);

    public static double ToPower(double decibels) => Math.Pow(10, decibels / 10);

    public static double ToAmplitude(double decibels) => Math.Pow(10, decibels / 20);
}
