using TestBench.Engine.Statistics;

namespace TestBench.Runner.Judging;

/// <summary>The errors of one trial.</summary>
/// <param name="Positions">In rising order.</param>
/// <param name="Judged">How many bits, symbols or frames were looked at.</param>
internal record TrialErrors(int[] Positions, int Judged)
{
    public float[] AsZerosAndOnes()
    {
        float[] wrong = new float[Judged];
        Array.ForEach(Positions, position => wrong[position] = 1);
        return wrong;
    }
}

/// <summary>The terms on which a scenario has its error rates judged.</summary>
internal sealed record RateTerms : IFact
{
    public static string WhenMissing => "no Given step has stated how error rates are judged";

    public double Risk { get; init; } = ErrorRateTest.DefaultRisk;

    public int LongestBurst { get; init; } = ErrorRateTest.DefaultLongestBurst;

    /// <summary>False while <see cref="LongestBurst"/> is the default, which is meant for bits.</summary>
    public bool StatesBursts { get; init; }

    /// <summary>Further trials are made until the test is decided or this many elements have been judged.</summary>
    public long Budget { get; init; }
}

/// <summary>The error rate that a scenario has judged last, for a plot.</summary>
internal sealed record LatestRate(Outcome<Measurement> Measurement) : IFact
{
    public static string WhenMissing => "no earlier step has measured an error rate";
}

/// <summary>How a step counts errors.</summary>
/// <param name="Element">What is counted, in the singular.</param>
internal sealed record ErrorCounting(string Element, RateTerms Terms, Func<Trial, TrialErrors> Find)
{
    public ErrorRateTest NewTest() => new(Terms.Risk, Terms.LongestBurst);

    public TrialErrors In(Trial trial)
    {
        var errors = Find(trial);
        if (errors.Judged <= 0)
        {
            throw new InputException($"the trial holds no {Element} to judge");
        }

        return errors;
    }
}
