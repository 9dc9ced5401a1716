namespace TestBench.Engine.Bluetooth;

/// <summary>How well a tester must measure, at 95 % (RFPHY.TS, 6.5). The standard's limits already allow for this much.</summary>
internal static class TesterAccuracy
{
    public const double PowerDb = 1.2;
    public const double RelativePowerDb = 1;
    public const double EmissionDb = 3;
    public const double CarrierKHz = 5;
    public const double DeviationKHz = 4;
    public const double DriftKHz = 1;

    public static string Miss(double uncertainty, double allowed, string unit) =>
        $"the rig's ±{uncertainty:0.##} {unit} misses the standard's tester accuracy of ±{allowed:0.###} {unit}";
}
