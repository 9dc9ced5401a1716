namespace TestBench.StepDefinitions.Suites.DcOffset;

/// <summary>The frames as they left the transmitter.</summary>
internal sealed record SentSignal(float[] Samples) : IFact
{
    public static string WhenMissing => "no Given step has made half frames of data";
}
