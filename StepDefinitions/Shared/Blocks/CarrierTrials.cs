using TestBench.Engine.Statistics;

namespace TestBench.StepDefinitions.Shared.Blocks;

/// <summary>Data and arrivals that take a carrier to the ends of its range.</summary>
internal static class CarrierTrials
{
    private const int LongestRun = 512;

    /// <summary>Random bits, with a run of zeros from a quarter of their length and a run of ones from three quarters.</summary>
    public static byte[] BitsWithRuns(this SeededRandom random, int count, int longestRun = LongestRun)
    {
        byte[] data = random.Bits(count);
        int run = Math.Min(longestRun, count / 4);
        Array.Fill(data, (byte)0, count / 4, run);
        Array.Fill(data, (byte)1, count / 4 * 3, run);
        return data;
    }

    /// <param name="offset">The frequency error, as a share of the symbol rate.</param>
    public static Complex32[] Arriving(this SentCarrier sent, double delaySymbols, double offset, SeededRandom random)
    {
        Guard.That(delaySymbols >= 0, "a delay is not negative");
        var detuned = sent.Carrier with { FrequencyHz = sent.Carrier.FrequencyHz + (offset * sent.Carrier.SymbolRateHz) };
        return detuned.Modulate(sent.Symbols, sent.Power, delaySymbols, random.NextDouble(0, Math.Tau));
    }
}
