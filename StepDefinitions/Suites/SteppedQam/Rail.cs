namespace TestBench.StepDefinitions.Suites.SteppedQam;

/// <summary>Its name is also that of its fields in the device's messages.</summary>
internal enum Rail
{
    I,
    Q,
}

internal static class Rails
{
    public static IReadOnlyList<Rail> Both { get; } = [Rail.I, Rail.Q];

    public static float On(this Complex32 sample, Rail rail) => rail == Rail.I ? sample.Real : sample.Imaginary;
}
