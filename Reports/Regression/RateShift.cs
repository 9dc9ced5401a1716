using TestBench.Reports.Record;

namespace TestBench.Reports.Regression;

/// <summary>
/// How surely an error rate differs between two runs. If it does not, the errors of both divide between them in
/// proportion to their trials. Errors come in bursts, so counts are first divided by the dispersion Σk²/Σk, which makes
/// them about Poisson (a quasi-Poisson model).
/// </summary>
/// <param name="Before">The old run's errors, in independent events.</param>
/// <param name="After">The new run's.</param>
/// <param name="Share">The new run's share of the trials.</param>
internal readonly record struct RateShift(double Before, double After, double Share)
{
    private double Events => Before + After;

    private double Excess => After - (Events * Share);

    private double Variance => Events * Share * (1 - Share);

    /// <summary>The signed root of the likelihood ratio: standard normal if nothing changed, positive if the rate rose.</summary>
    public double Score => Math.Sign(Excess) * Math.Sqrt(Math.Max(0, 2 * (Term(After, Share) + Term(Before, 1 - Share))));

    public static RateShift Between(ErrorTally before, ErrorTally after)
    {
        double errors = before.Errors + after.Errors;
        double dispersion = errors == 0 ? 1 : Math.Max(1, (before.SquaredBursts + after.SquaredBursts) / errors);
        return new RateShift(
            before.Errors / dispersion, after.Errors / dispersion, (double)after.Trials / (before.Trials + after.Trials));
    }

    /// <summary>
    /// One score for many rates (Mantel-Haenszel). It finds a loss that is too small to show in any one of them.
    /// </summary>
    public static double PooledScore(IReadOnlyList<RateShift> shifts) =>
        shifts.Sum(shift => shift.Variance) is > 0 and var variance
        ? Math.CopySign(
            Math.Max(0, Math.Abs(shifts.Sum(shift => shift.Excess)) - 0.5),
            shifts.Sum(shift => shift.Excess)) / Math.Sqrt(variance)
        : 0;

    /// <summary>The common factor by which the rates changed; infinite if there were no errors before.</summary>
    public static double PooledFactor(IReadOnlyList<RateShift> shifts) =>
        shifts.Sum(shift => shift.After * (1 - shift.Share)) / shifts.Sum(shift => shift.Before * shift.Share);

    /// <summary>The score that any of several tests exceeds by chance with at most the given risk (Bonferroni).</summary>
    public static double Threshold(int tests, double risk)
    {
        // Solves φ(z)/z = risk/tests; φ(z)/z bounds the normal tail from above.
        double z = 3;
        for (int i = 0; i < 8; i++)
        {
            z = Math.Sqrt(2 * Math.Log(Math.Max(tests, 1) / (risk * z * Math.Sqrt(Math.Tau))));
        }

        return z;
    }

    private double Term(double events, double share) => events == 0 ? 0 : events * Math.Log(events / (Events * share));
}
