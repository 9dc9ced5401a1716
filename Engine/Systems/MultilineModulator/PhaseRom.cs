namespace TestBench.Engine.Systems.MultilineModulator;

/// <summary>What all modes share: a 16-bit phase that wraps, and one sine table of 1024 twelve-bit words.</summary>
internal static class PhaseRom
{
    public const int SampleRateHz = 18_000;
    public const int FullTurn = 1 << 16;
    public const double UnitsPerRadian = FullTurn / Math.Tau;

    /// <summary>The sum of two sine words is divided by this, so it just fits ±1.</summary>
    public const float FullScale = 4096;

    /// <summary>τ has 12 bits, and its top three pick one of the eight steps of a transition.</summary>
    public const int StepShift = 9;
    public const int LastStep = 7;

    private static readonly int[] Sines = [.. Enumerable.Range(0, 1024).Select(n => Round(2047 * Math.Sin(Math.Tau * n / 1024)))];

    public static int Sine(int phase) => Sines[(phase >> 6) & 1023];

    /// <summary>The phase increment per sample of a tone.</summary>
    public static int Increment(double frequencyHz) => Round(FullTurn * frequencyHz / SampleRateHz);

    public static int Round(double value) => (int)Math.Round(value, MidpointRounding.AwayFromZero);
}
