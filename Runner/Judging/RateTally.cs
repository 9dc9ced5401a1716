using TestBench.Engine.Statistics;

namespace TestBench.Runner.Judging;

/// <summary>Judges an error rate by a sequential test, which makes further trials until it can decide.</summary>
internal sealed class RateTally(string name, double limit, ErrorCounting counting, Outcome<Measurement> outcome) : ITally
{
    private readonly ErrorRateTest _test = counting.NewTest();
    private TrialLog? _witness;
    private string? _firstError;

    public void Add(Trial trial)
    {
        var errors = counting.In(trial);
        _test.Add(errors.Positions, errors.Judged);
        if (_witness is null && errors.Positions.Length > 0)
        {
            _witness = trial.Log;
            string ofTrial = trial.Number > 1 ? $" of trial {trial.Number}" : "";
            _firstError = $"first differing {counting.Element}: {errors.Positions[0]}{ofTrial}";
        }
    }

    public void Conclude(Conclusion conclusion)
    {
        while (conclusion.MayGoOn && !_test.Decides(limit) && _test.Count < counting.Terms.Budget)
        {
            Add(conclusion.FurtherTrial());
        }

        string elements = $"{counting.Element}s";
        bool isDecided = _test.Decides(limit);
        string count = $"{_test.Errors} errors in {_test.Count} {elements}";
        var reading = new Reading(_test.Rate, Bounds(), Details.Join(count, _firstError, isDecided ? null : "too few to decide"))
        {
            Advice = isDecided ? null : $"allow more with 'Given an error rate may take up to <count> {elements} to decide'",

            // Guessing gets half of the bits right.
            Possible = Limit.Between(0, counting.Element == "bit" ? 0.5 : 1),
        };
        outcome.Settle(conclusion.Measure(new Figure(name, "", Limit.AtMost(limit), reading), _witness));
    }

    private Uncertainty Bounds()
    {
        string bursts = _test.BurstAllowance == 1 ? "independent errors" : $"bursts of up to {_test.BurstAllowance} errors";
        string method = $"sequential test, risk {100 * _test.Risk:G3} % each side, {bursts}";
        return new Uncertainty(_test.LowerBound, _test.UpperBound, method, Statistical: true)
        {
            Tally = new ErrorTally(_test.Errors, _test.Count, _test.SquaredBursts),
        };
    }
}
