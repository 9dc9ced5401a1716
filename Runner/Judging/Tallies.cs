namespace TestBench.Runner.Judging;

/// <summary>Keeps, for each figure, the reading of the trial that did worst.</summary>
internal sealed class WorstTally(Func<Trial, IEnumerable<Figure>> read) : ITally
{
    private readonly OrderedDictionary<FigureKey, Witnessed> _worst = [];
    private int _trials;

    public void Add(Trial trial)
    {
        _trials++;
        Dictionary<string, int> timesNamed = [];
        foreach (var figure in read(trial))
        {
            figure.Check();
            timesNamed[figure.Name] = timesNamed.GetValueOrDefault(figure.Name) + 1;
            var key = new FigureKey(figure.Name, timesNamed[figure.Name]);
            if (!_worst.TryGetValue(key, out var worst) || IsWorse(figure, worst.Figure))
            {
                _worst[key] = new Witnessed(figure, trial.Log);
            }
        }

        if (timesNamed.Count == 0)
        {
            throw new InputException("this step finds nothing to judge");
        }
    }

    public void Conclude(Conclusion conclusion)
    {
        foreach (var (figure, witness) in _worst.Values)
        {
            string? which = _trials == 1 ? null : $"worst of {_trials} trials, number {witness.TrialNumber}";
            var reading = figure.Reading with { Detail = Details.Join(figure.Reading.Detail, which) };
            conclusion.Measure(figure with { Reading = reading }, witness);
        }
    }

    // A trial that fails is worse than one in doubt, even if its value has the larger margin.
    private static bool IsWorse(Figure figure, Figure than) =>
        VerdictOf(figure) == VerdictOf(than) ? MarginOf(figure) < MarginOf(than) : VerdictOf(figure) < VerdictOf(than);

    private static Verdict VerdictOf(Figure figure) =>
        DecisionRule.Judge(figure.Reading.Value, figure.Reading.Uncertainty, figure.Limit);

    private static double MarginOf(Figure figure) =>
        double.IsFinite(figure.Reading.Value) ? figure.Limit.Margin(figure.Reading.Value) : double.NegativeInfinity;

    private sealed record FigureKey(string Name, int Occurrence);

    private sealed record Witnessed(Figure Figure, TrialLog Witness);
}

/// <summary>Adds up a count. The first trial that counts anything is the witness, and gives the detail.</summary>
internal sealed class TotalTally(string name, string unit, Limit limit, Func<Trial, Reading> count) : ITally
{
    private double _total;
    private string? _detail;
    private TrialLog? _witness;

    public void Add(Trial trial)
    {
        var reading = count(trial);
        _total += reading.Value;
        if (_witness is null && reading.Value != 0)
        {
            _witness = trial.Log;
            _detail = Details.Join(reading.Detail, trial.Number > 1 ? $"first in trial {trial.Number}" : null);
        }
    }

    public void Conclude(Conclusion conclusion) =>
        conclusion.Measure(new Figure(name, unit, limit, Reading.Exact(_total, _detail)), _witness);
}

internal sealed class FoldingTally<TPool>(TPool pool, Action<TPool, Trial> add, Action<TPool, Conclusion> conclude) : ITally
{
    public void Add(Trial trial) => add(pool, trial);

    public void Conclude(Conclusion conclusion) => conclude(pool, conclusion);
}

internal static class Details
{
    /// <summary>Null if there is no part.</summary>
    public static string? Join(params string?[] parts)
    {
        string[] given = [.. parts.OfType<string>()];
        return given.Length == 0 ? null : string.Join("; ", given);
    }
}
