using TestBench.Engine.Measurements;

namespace TestBench.Runner.Judging;

/// <summary>
/// The only way to a measurement. A step says how to read one trial, and how the readings of all trials make one figure. The
/// runner then shows it every trial, so no step can judge the first alone.
/// </summary>
internal sealed class Judge(PlanBuilder plan)
{
    /// <summary>Reads one figure from every trial, and records the worst.</summary>
    public void Worst(string name, string unit, Limit limit, Func<Trial, Reading> read) =>
        WorstOfEach(trial => [new Figure(name, unit, limit, read(trial))]);

    /// <summary>The same for several figures, such as one for each carrier. The worst of each name is recorded.</summary>
    public void WorstOfEach(Func<Trial, IEnumerable<Figure>> read) => Add(() => new WorstTally(read));

    /// <summary>The mean of the values of all trials, with the uncertainty that the scatter of its batches shows.</summary>
    /// <param name="express">Turns the mean into the figure, as <see cref="Reading.RootOf"/> does for an rms value.</param>
    /// <param name="shortestBatch">Several times the number of successive values that depend on each other.</param>
    public Outcome<Measurement> Mean(
        string name, string unit, Limit limit, Func<Trial, float[]> valuesOf, Func<Estimate, Reading>? express = null,
        int shortestBatch = 1)
    {
        express ??= mean => Reading.Of(mean);
        var outcome = new Outcome<Measurement>();
        Add(() => new FoldingTally<BatchMean>(
            NewMean(shortestBatch),
            (mean, trial) => mean.Add(valuesOf(trial)),
            (mean, conclusion) => outcome.Settle(conclusion.Measure(new Figure(name, unit, limit, express(mean.Estimate()))))));
        return outcome;
    }

    /// <summary>The sum of a count over all trials.</summary>
    public void Total(string name, string unit, Limit limit, Func<Trial, Reading> count) =>
        Add(() => new TotalTally(name, unit, limit, count));

    /// <summary>Figures of all trials together that are no plain mean or sum, such as a ratio of two means.</summary>
    /// <param name="begin">Makes the empty pool. Its size must not grow with the number of trials.</param>
    /// <param name="witnessOf">The trial to keep as evidence, should a figure not pass.</param>
    public Outcome<TPool> Pooled<TPool>(
        Func<TPool> begin, Action<TPool, Trial> add, Func<TPool, IEnumerable<Figure>> figuresOf,
        Func<TPool, TrialLog?>? witnessOf = null)
        where TPool : class
    {
        var outcome = new Outcome<TPool>();
        Add(() => new FoldingTally<TPool>(begin(), add, (pool, conclusion) =>
        {
            outcome.Settle(pool);
            foreach (var figure in figuresOf(pool))
            {
                conclusion.Measure(figure, witnessOf?.Invoke(pool));
            }
        }));
        return outcome;
    }

    /// <summary>An empty mean for a pool. It must be given the values of each trial in one piece.</summary>
    public BatchMean NewMean(int shortestBatch = 1) => new(plan.TrialCount, shortestBatch);

    /// <summary>
    /// An error rate. An upper limit alone goes to a sequential test, on the scenario's <see cref="RateTerms"/>. One with a lower
    /// end is judged as a mean, so errors that depend on each other must then lie close together.
    /// </summary>
    /// <param name="element">What is counted, in the singular: bit, symbol or frame.</param>
    /// <param name="name">By default, "bit error rate" or the like.</param>
    public void Rate(string element, Limit limit, Func<Trial, TrialErrors> find, string? name = null)
    {
        name ??= $"{element} error rate";
        if (limit.Min is not null)
        {
            plan.SetUp(new LatestRate(Mean(name, "", limit, trial => find(trial).AsZerosAndOnes())));
            return;
        }

        if (limit.Max is not (> 0 and < 1))
        {
            throw new InputException(
                $"an error-rate limit lies between 0 and 1, not at {limit.Max}; for none at all, count the errors");
        }

        var counting = new ErrorCounting(element, plan.FindSetUp<RateTerms>() ?? new RateTerms(), find);
        var outcome = new Outcome<Measurement>();
        plan.Add(new Observation(plan.Step, () => new RateTally(name, limit.Max.Value, counting, outcome)) { Errors = counting });
        plan.SetUp(new LatestRate(outcome));
    }

    /// <summary>Every trial's output is what was expected: exactly, or for samples within a tolerance.</summary>
    public void Agreement(Func<Trial, DataStream> expected, double tolerance = 0) =>
        ValueByValue(trial => [StreamDifferences.Agreement(trial.Answer, () => expected(trial), tolerance)]);

    /// <summary>Like <see cref="WorstOfEach"/>, for figures in which one rounded sample could show.</summary>
    public void ValueByValue(Func<Trial, IEnumerable<Figure>> read)
    {
        plan.ComparesExactly = true;
        WorstOfEach(read);
    }

    private void Add(Func<ITally> begin) => plan.Add(new Observation(plan.Step, begin));
}
