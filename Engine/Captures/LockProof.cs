using MathNet.Numerics;

namespace TestBench.Engine.Captures;

/// <summary>
/// Symbols that lie on their levels prove nothing: those of FSK do so at any rate, and those of BPSK lie on the points of
/// QPSK. These are the tests that only the true rate and modulation pass.
/// </summary>
internal static class LockProof
{
    private const int MostProbes = 512;

    // At the true rate, a change between symbols costs at least the whole score midway. At any other it costs nothing.
    private const double LeastEyeContrast = 0.45;
    private const double LeastSigmas = 2.5;

    /// <summary>Null if the lock is proved.</summary>
    /// <param name="samples">Those that were demodulated.</param>
    public static Refusal? FlawOf(Demodulation lockedOn, ReadOnlySpan<Complex32> samples, AnalyserSettings settings)
    {
        var data = lockedOn.Data;
        int[] probes = Probes(lockedOn.Steady);
        var between = lockedOn.Between(probes);
        if (!HasEye(lockedOn, probes, between) || HasSymbolsBetween(between))
        {
            return new Refusal(RefusalCause.SymbolRate, "the signal does not change in step with that symbol rate");
        }

        if (data.Repetition() is > 1 and var multiple && !data.IsPattern)
        {
            return new Refusal(RefusalCause.SymbolRate, $"each symbol comes {multiple} times in a row")
            {
                SymbolRateHz = settings.SymbolRateHz / multiple,
            };
        }

        if (data.KeepsToPartOf(settings.Format.Order) && !data.IsPattern)
        {
            return new Refusal(RefusalCause.Modulation, $"its data keeps to half of the {settings.Format.Order} symbols or less");
        }

        // Sampled in the middle of its bits, MSK makes three of the four steps of QPSK.
        if (settings.Format is { Order: 4, Points: not null } && data.LacksOneOfFour() && !data.IsPattern)
        {
            return new Refusal(RefusalCause.Modulation, "its data never makes one of the four steps");
        }

        return lockedOn.SignOfOtherModulation(samples) is { } sign ? new Refusal(RefusalCause.Modulation, sign) : null;
    }

    // The eye must be open at the symbol centres and shut between them.
    private static bool HasEye(Demodulation lockedOn, int[] probes, Halfway[] between)
    {
        double score = 0;
        double contrast = 0;
        double squaredContrast = 0;
        for (int i = 0; i < probes.Length; i++)
        {
            double atCentres = (lockedOn.Scores[probes[i]] + lockedOn.Scores[probes[i] + 1]) / 2;
            score += atCentres;
            contrast += atCentres - between[i].Score;
            squaredContrast += Math.Pow(atCentres - between[i].Score, 2);
        }

        double sigma = Math.Sqrt(squaredContrast - (contrast * contrast / probes.Length));
        return contrast > LeastEyeContrast * lockedOn.Data.ChangeShare * score && contrast > LeastSigmas * sigma;
    }

    // Every third symbol of a faster signal makes an eye too, but what lies between them does not follow from them.
    private static bool HasSymbolsBetween(Halfway[] between)
    {
        const double LeastShareOfPower = 0.3;
        const double MostShareExplained = 0.15;
        Complex32 product = 0;
        double energy = 0;
        double energyOfMeans = 0;
        double energyOfSymbols = 0;
        foreach (var (value, _, before, after) in between)
        {
            var mean = (before + after) / 2;
            product += value * mean.Conjugate();
            energy += value.MagnitudeSquared;
            energyOfMeans += mean.MagnitudeSquared;
            energyOfSymbols += before.MagnitudeSquared;
        }

        return energy > LeastShareOfPower * energyOfSymbols
            && product.MagnitudeSquared < MostShareExplained * energy * energyOfMeans;
    }

    // Runs of neighbours, so that no pattern is met at only one of its places, spread over all the symbols.
    private static int[] Probes(Range symbols)
    {
        const int RunLength = 32;
        int first = symbols.Start.Value;
        int count = symbols.End.Value - first - 1;
        if (count <= 2 * MostProbes)
        {
            return [.. Enumerable.Range(first, count)];
        }

        int hop = count / (MostProbes / RunLength);
        return [.. Enumerable.Range(0, MostProbes).Select(i => first + (i / RunLength * hop) + (i % RunLength))];
    }
}
