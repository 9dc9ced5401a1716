namespace TestBench.StepDefinitions.Suites.SteppedQam;

/// <summary>The bytes that a stimulus carries, one to a symbol.</summary>
internal sealed record SentBytes(byte[] Bytes) : IFact
{
    public static string WhenMissing => "no Given step has made the bytes or the points to send";
}
