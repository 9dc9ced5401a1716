using TestBench.Engine.Statistics;

namespace TestBench.StepDefinitions.Shared;

/// <summary>The errors of one trial: their positions in rising order, and how many bits, symbols or frames were judged.</summary>
internal delegate (int[] Positions, int Judged) ErrorFinder(Trial trial);

/// <summary>Judges error rates of any kind by a sequential test, on the terms that the scenario has set.</summary>
internal sealed class ErrorRates(Bench bench)
{
    public double Risk { get; set; } = ErrorRateTest.DefaultRisk;

    public int LongestBurst { get; set; } = ErrorRateTest.DefaultLongestBurst;

    /// <summary>Further trials are made until the test is decided or this many elements have been judged.</summary>
    public long Budget { get; set; }

    /// <summary>The latest error rate, for a plot.</summary>
    public Measurement? Latest { get; private set; }

    /// <param name="element">What is counted, in the singular: bit, symbol or frame.</param>
    /// <param name="name">By default, "bit error rate" or the like.</param>
    public void Judge(string element, double limit, ErrorFinder find, string? name = null)
    {
        if (limit is <= 0 or >= 1)
        {
            throw new InputException(
                $"an error-rate limit lies between 0 and 1, not at {limit}; for none at all, count the errors");
        }

        var test = new ErrorRateTest(Risk, LongestBurst);
        bench.Run.Sweep?.Count(bench, element, test, find);
        (Trial Trial, int Position)? firstError = null;
        void Add(Trial trial)
        {
            var (positions, judged) = find(trial);
            test.Add(positions, judged > 0 ? judged : throw new InputException($"the trial holds no {element} to judge"));
            firstError ??= positions.Length > 0 ? (trial, positions[0]) : null;
        }

        foreach (var trial in bench.Trials)
        {
            Add(trial);
        }

        while (!test.Decides(limit) && test.Count < Budget)
        {
            Add(bench.ExtraTrial());
        }

        string bursts = test.BurstAllowance == 1 ? "independent errors" : $"bursts of up to {test.BurstAllowance} errors";
        string method = $"sequential test, risk {100 * Risk:G3} % each side, {bursts}";
        var bounds = new Uncertainty(test.LowerBound, test.UpperBound, method, Statistical: true)
        {
            Tally = new ErrorTally(test.Errors, test.Count, test.SquaredBursts),
        };
        string?[] details =
        [
            $"{test.Errors} errors in {test.Count} {element}s",
            firstError is var (witness, position)
                ? $"first differing {element}: {position}{(witness.Number > 1 ? $" of trial {witness.Number}" : "")}"
                : null,
            test.Decides(limit)
                ? null
                : $"too few to decide: allow more with 'Given an error rate may take up to <count> {element}s to decide'",
        ];
        Latest = bench.Record.Measure(
            name ?? $"{element} error rate", test.Rate, "", Limit.AtMost(limit), bounds,
            string.Join("; ", details.OfType<string>()), firstError?.Trial);
    }

    /// <summary>
    /// An upper limit alone goes to the sequential test. One with a lower end is judged on the scenario's trials by batch
    /// means, so errors that depend on each other must lie close together.
    /// </summary>
    public void Judge(string element, Limit limit, ErrorFinder find, string name)
    {
        if (limit is { Min: null, Max: { } most })
        {
            Judge(element, most, find, name);
            return;
        }

        Latest = bench.MeasureAverage(name, "", limit, bench.Average(trial =>
        {
            var (positions, judged) = find(trial);
            float[] wrong = new float[judged];
            Array.ForEach(positions, position => wrong[position] = 1);
            return wrong;
        }));
    }

    /// <summary>Adds the latest error rate and its limits to a plot, as one point of the curve <paramref name="name"/>.</summary>
    public void PlotLatest(string title, string axis, double x, string name, params Series[] theory)
    {
        var rate = Latest ?? throw new InputException("no earlier step has measured an error rate");
        float[] limits = [.. new[] { rate.Limit.Min, rate.Limit.Max }.OfType<double>().Select(limit => (float)limit)];
        bench.Record.Plot(new Plot(title, axis, "Error rate",
        [
            .. theory,
            new("limit", SeriesStyle.LimitPoints, Array.ConvertAll(limits, _ => (float)x), limits),
            new(name, SeriesStyle.Markers, [(float)x], [(float)rate.Value],
                [(float)rate.Uncertainty.Low], [(float)rate.Uncertainty.High]),
        ])
        { LogY = true });
    }
}
