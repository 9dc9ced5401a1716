namespace TestBench.Engine.Statistics;

/// <summary>
/// Confidence bounds on an error rate that hold however often they are looked at, and when errors come in bursts.
/// </summary>
/// <remarks>
/// Let bursts arrive independently, with k errors each, and μ errors be expected in all. Whatever the distribution of k,
/// exp(λμ)·Π(1 − λk) has mean 1 for any λ below 1/max k, and so has exp(−λμ)·Π(1 + λk). Both are martingales, so by
/// Ville's inequality each ever reaches 1/α with probability α at most. The bounds are the values of μ at which an
/// average over several λ gets there. Since log(1 ± λk) is concave, taking neighbouring bursts for one only widens them.
/// </remarks>
/// <param name="risk">α: how often each bound may be wrong.</param>
/// <param name="longestBurst">The most errors that one burst is assumed to hold; 1 for independent errors.</param>
internal sealed class ErrorRateTest(double risk = ErrorRateTest.DefaultRisk, int longestBurst = ErrorRateTest.DefaultLongestBurst)
{
    public const double DefaultRisk = 0.05;
    public const int DefaultLongestBurst = 64;

    /// <summary>Errors closer together than this may belong to one burst.</summary>
    public const int BurstGap = 256;

    // λ as a fraction of 1/(longest burst), with its weight. Bold bets settle clean runs early, timid ones close calls.
    private static readonly (double Stake, double Weight)[] Bets =
        [(0.9, 0.4), (0.5, 0.25), (0.2, 0.15), (0.06, 0.1), (0.015, 0.1)];

    private readonly Dictionary<int, int> _clustersBySize = [];

    /// <summary>The number of bits, symbols or frames judged.</summary>
    public long Count { get; private set; }

    public long Errors { get; private set; }

    /// <summary>The most errors seen in one dense stretch.</summary>
    public int HeaviestBurst { get; private set; }

    /// <summary>Σk² over the clusters of k errors each, which estimates the variance of <see cref="Errors"/>.</summary>
    public double SquaredBursts => _clustersBySize.Sum(cluster => (double)cluster.Key * cluster.Key * cluster.Value);

    public double Rate => (double)Errors / Count;

    public double Risk => risk;

    /// <summary>The burst size that the upper bound allows for: the assumed one, or a heavier one that was seen.</summary>
    public int BurstAllowance => Math.Max(longestBurst, HeaviestBurst);

    public double UpperBound =>
        Math.Min(1, Math.Max(ExpectedErrorsBound(+1, longestBurst), ExpectedErrorsBound(+1, BurstAllowance)) / Count);

    public double LowerBound => ExpectedErrorsBound(-1, longestBurst) / Count;

    /// <summary>True once the bounds lie on one side of <paramref name="limit"/>.</summary>
    public bool Decides(double limit)
    {
        // Most looks decide nothing, which shows without a search for the bounds.
        double expected = limit * Count;
        int side = expected > Errors ? +1 : -1;
        return Count > 0 && Rejection(side, longestBurst)(expected) && (UpperBound <= limit || LowerBound > limit);
    }

    /// <summary>Adds one independent trial.</summary>
    /// <param name="errorPositions">In rising order.</param>
    public void Add(ReadOnlySpan<int> errorPositions, long count)
    {
        Count += count;
        Errors += errorPositions.Length;
        for (int start = 0, i = 1; i <= errorPositions.Length; i++)
        {
            if (i == errorPositions.Length || errorPositions[i] - errorPositions[i - 1] >= BurstGap)
            {
                _clustersBySize[i - start] = _clustersBySize.GetValueOrDefault(i - start) + 1;
                start = i;
            }
        }

        HeaviestBurst = Math.Max(HeaviestBurst, DensestStretch(errorPositions, Math.Max(4 * Rate, 1.0 / 16)));
    }

    // The errors in the stretch that most exceeds a background density (Kadane's maximum subarray).
    private static int DensestStretch(ReadOnlySpan<int> positions, double background)
    {
        double excess = 0, bestExcess = 0;
        int errors = 0, bestErrors = 0;
        for (int i = 0; i < positions.Length; i++)
        {
            excess -= i == 0 ? 0 : background * (positions[i] - positions[i - 1]);
            (excess, errors) = excess > 0 ? (excess + 1, errors + 1) : (1, 1);
            if (excess > bestExcess)
            {
                (bestExcess, bestErrors) = (excess, errors);
            }
        }

        return bestErrors;
    }

    // Whether the errors seen rule out an expected number. side is +1 for the upper bound and −1 for the lower.
    private Func<double, bool> Rejection(int side, int burst)
    {
        // A cluster heavier than one burst is taken in the least favourable way: full bursts and a remainder.
        double[] logProducts = Array.ConvertAll(Bets, bet => _clustersBySize.Sum(cluster => cluster.Value * (
            (cluster.Key / burst * Math.Log(1 - (side * bet.Stake))) + Math.Log(
                1 - (side * bet.Stake * (cluster.Key % burst) / burst)))));

        return expected =>
            Bets.Select((bet, i) => bet.Weight * Math.Exp((side * bet.Stake * expected / burst) + logProducts[i]))
                .Sum() >= 1 / risk;
    }

    private double ExpectedErrorsBound(int side, int burst)
    {
        var rejects = Rejection(side, burst);
        double accepted = Errors;
        double rejected = side < 0 ? 0 : (3.0 * Errors) + (burst * (5 - (2 * Math.Log(risk))));
        if (!rejects(rejected))
        {
            return side < 0 ? 0 : double.PositiveInfinity;
        }

        for (int i = 0; i < 50; i++)
        {
            double middle = (accepted + rejected) / 2;
            (accepted, rejected) = rejects(middle) ? (accepted, middle) : (middle, rejected);
        }

        return rejected;
    }
}
