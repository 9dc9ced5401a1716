namespace TestBench.Reports.Record;

/// <summary>Turns a value, its uncertainty and its limit into a verdict.</summary>
internal static class DecisionRule
{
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
}
