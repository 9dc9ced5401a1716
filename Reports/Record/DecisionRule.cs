namespace TestBench.Reports.Record;

/// <summary>The three rules of ILAC G8:09/2019, 4.2.</summary>
internal enum Acceptance
{
    /// <summary>Pass, conditional pass, conditional fail or fail. The two conditional outcomes are inconclusive.</summary>
    FourWay,

    /// <summary>Pass only clear of the guard band; all else fails.</summary>
    GuardBand,

    /// <summary>The value alone decides.</summary>
    Simple,
}

/// <summary>Turns a value, its uncertainty and its limit into a verdict. Lab and customer agree on it before the run.</summary>
/// <param name="GuardBand">The width w of the guard band, as a multiple of the expanded uncertainty U.</param>
internal sealed record DecisionRule(Acceptance Acceptance, double GuardBand = 1)
{
    public static DecisionRule Default { get; } = new(Acceptance.FourWay);

    /// <summary>Passes only if the whole uncertainty interval conforms, and fails only if none of it does.</summary>
    public static Verdict Judge(double value, Uncertainty uncertainty, Limit limit)
    {
        if (!double.IsFinite(value) || uncertainty.Low > limit.Max || uncertainty.High < limit.Min)
        {
            return Verdict.Fail;
        }

        bool inside = limit.Margin(value) >= 0 && limit.Margin(uncertainty.Low) >= 0 && limit.Margin(uncertainty.High) >= 0;
        return inside ? Verdict.Pass : Verdict.Inconclusive;
    }

    public Verdict Decide(double value, Uncertainty uncertainty, Limit limit)
    {
        if (uncertainty.Statistical)
        {
            return Judge(value, uncertainty, limit);
        }

        var band = Acceptance == Acceptance.Simple ? Uncertainty.Exact(value) : GuardBand == 1 ? uncertainty : uncertainty with
        {
            Low = value - (GuardBand * (value - uncertainty.Low)),
            High = value + (GuardBand * (uncertainty.High - value)),
        };
        var verdict = Judge(value, band, limit);
        return verdict == Verdict.Inconclusive && Acceptance == Acceptance.GuardBand ? Verdict.Fail : verdict;
    }

    public string Name() => Acceptance switch
    {
        Acceptance.Simple => "simple acceptance (w = 0)",
        Acceptance.GuardBand => $"guard band (w = {Width()})",
        _ => $"four-way statement (w = {Width()})",
    };

    /// <summary>The rule in full, as ISO/IEC 17025 7.8.6 asks a report to state it.</summary>
    public string Statement() => $"ILAC G8:09/2019, {Name()}. " + Acceptance switch
    {
        Acceptance.Simple => "A result passes if its value is within the limit, whatever its uncertainty. "
            + "At the limit itself the risk of a false accept is up to 50 %.",
        Acceptance.GuardBand =>
            "A result passes only if it is inside the limit by at least the guard band w; any other result fails. "
            + "U is the expanded uncertainty.",
        _ => "A result passes if it is inside the limit by at least the guard band w, and fails if it is outside by more than w. "
            + "Between these it is a conditional pass or a conditional fail, "
                + "and counts as inconclusive. U is the expanded uncertainty.",
    } + " A counted error rate is decided by its confidence interval alone: it passes if the whole interval conforms, "
      + "fails if none of it does, and is otherwise inconclusive.";

    private string Width() => GuardBand == 1 ? "U" : $"{Wording.Number(GuardBand)} U";
}
