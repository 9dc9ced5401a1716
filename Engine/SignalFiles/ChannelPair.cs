namespace TestBench.Engine.SignalFiles;

/// <summary>What the samples themselves tell of two channels that a file does not explain.</summary>
/// <param name="AreTwins">They are one signal saved twice, as mono audio is in a stereo file.</param>
/// <param name="AreInQuadrature">They are equally strong and uncorrelated, as I and Q are and two probes seldom are.</param>
internal readonly record struct ChannelPair(bool AreTwins, bool AreInQuadrature)
{
    private const int FewestSamples = 32;
    private const int MostSamples = 1 << 24;

    // |E z²| / E|z|² is 0 for a circular signal, 0.33 for 3 dB of gain imbalance and 1 for a real signal.
    private const double MostImpropriety = 0.4;

    // A lossy codec may leave twins this far apart, as a share of their power.
    private const double MostTwinDifference = 1e-6;

    public static ChannelPair Examine(IEnumerable<ReadOnlyMemory<float>> interleaved)
    {
        double sumI = 0, sumQ = 0, sumII = 0, sumQQ = 0, sumIQ = 0;
        long count = 0;
        foreach (var block in interleaved.TakeWhile(_ => count < MostSamples))
        {
            var values = block.Span;
            for (int n = 0; n + 1 < values.Length; n += 2)
            {
                double i = values[n], q = values[n + 1];
                sumI += i;
                sumQ += q;
                sumII += i * i;
                sumQQ += q * q;
                sumIQ += i * q;
            }

            count += values.Length / 2;
        }

        double energyI = sumII - (sumI * sumI / count);
        double energyQ = sumQQ - (sumQ * sumQ / count);
        double covariance = sumIQ - (sumI * sumQ / count);
        double energy = energyI + energyQ;
        double difference = sumII + sumQQ - (2 * sumIQ);
        double impropriety = double.Hypot(energyI - energyQ, 2 * covariance) / energy;
        return new ChannelPair(
            AreTwins: difference <= MostTwinDifference * energy,
            AreInQuadrature: count >= FewestSamples && impropriety < MostImpropriety);
    }
}
