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
        string? advice = _test.Decides(limit)
            ? null
            : $"too few to decide: allow more with 'Given an error rate may take up to <count> {elements} to decide'";
        string? detail = Details.Join($"{_test.Errors} errors in {_test.Count} {elements}", _firstError, advice);
        var figure = new Figure(name, "", Limit.AtMost(limit), new Reading(_test.Rate, Bounds(), detail));
        outcome.Settle(conclusion.Measure(figure, _witness));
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
