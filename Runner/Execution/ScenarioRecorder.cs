using System.Diagnostics;
using TestBench.Drivers.Routing;

namespace TestBench.Runner.Execution;

/// <summary>A finished scenario and the streams behind its verdict.</summary>
internal sealed record ScenarioOutcome(ScenarioRecord Record, IReadOnlyList<Capture> Captures);

/// <summary>Collects what one scenario measures, and gives its verdict.</summary>
internal sealed class ScenarioRecorder(RunContext run, ScenarioSpecification scenario)
{
    private const int MostRoutesKept = 1000;

    private readonly DateTimeOffset _started = DateTimeOffset.UtcNow;
    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private readonly StepTally[] _steps = [.. scenario.Steps.Select(_ => new StepTally())];
    private readonly OrderedDictionary<RouteRecord, bool> _routes = [];
    private readonly List<GoldenVectorRecord> _vectors = [];
    private readonly List<Comparison> _comparisons = [];
    private readonly List<Plot> _plots = [];
    private readonly List<TrialLog> _witnesses = [];
    private TrialLog? _firstTrial;
    private int _furthestStep = Stop.BeforeAnyStep;

    public Circumstances Circumstances { get; } = new(scenario);

    public Transcripts Transcripts { get; } = new();

    public Route? LatestRoute { get; private set; }

    public bool HasReachedDevice => LatestRoute is not null;

    /// <summary>Judges one figure against its limit. A failure does not stop the scenario.</summary>
    /// <param name="witness">The trial that the figure comes from, which is kept as evidence unless the figure passes.</param>
    /// <param name="onlyIfFailed">For a figure of only some of the trials, which can show a failure but not a pass.</param>
    public Measurement Measure(int step, Figure figure, TrialLog? witness, bool onlyIfFailed = false)
    {
        figure.Check();
        var reading = figure.Reading;
        var measurement = new Measurement
        {
            Name = figure.Name,
            Value = reading.Value,
            Unit = figure.Unit,
            Limit = figure.Limit,
            Uncertainty = reading.Uncertainty,
            Basis = scenario.Basis ?? "not stated",
            Verdict = run.DecisionRule.Decide(reading.Value, reading.Uncertainty, figure.Limit),
            Detail = reading.Detail,
            Advice = reading.Advice,
            CannotFail = figure.CannotFail,
            ByOperator = figure.ByOperator,
        };
        if (onlyIfFailed && measurement.Verdict != Verdict.Fail)
        {
            return measurement;
        }

        _steps[step].Measurements.Add(measurement);
        if (witness is not null && measurement.Verdict != Verdict.Pass)
        {
            _witnesses.Add(witness);
        }

        return measurement;
    }

    /// <summary>For a bench that turns out not to have held the stated conditions, so that no figure can stand.</summary>
    public void DiscardMeasurements()
    {
        foreach (var step in _steps.Where(step => step.Measurements.Count > 0))
        {
            step.Measurements.Clear();
            step.IsUnfinished = true;
        }
    }

    public void Compare(IEnumerable<Comparison> comparisons) => _comparisons.AddRange(comparisons);

    public void Plot(IEnumerable<Plot> plots) => _plots.AddRange(plots);

    /// <summary>Keeps the first trial as evidence, whatever the verdict.</summary>
    public void Keep(TrialLog firstTrial) => _firstTrial = firstTrial;

    public void Spent(int step, TimeSpan time)
    {
        _steps[step].Time += time;
        _furthestStep = Math.Max(_furthestStep, step);
    }

    /// <summary>Notes that a step was not run, or did not get to judge all its trials.</summary>
    public void LeftUnfinished(int step) => _steps[step].IsUnfinished = true;

    /// <summary>Records a call, with those of its settings that the route takes to the device.</summary>
    public void Called(FunctionCall call, Route route)
    {
        var arguments = call.Arguments;
        foreach (var setting in arguments.Settings.Where(each => route.Unsent.Contains(each.Name) && arguments.IsStated(each)))
        {
            string warning = $"{setting} does not reach {route.Description}, which is taken to work that way by itself; "
                + "say so with 'only' in the rig";
            Circumstances.NotApplied(setting, warning);
        }

        string sent = route.Unsent.Count == 0
            ? arguments.ToString()
            : string.Join(", ", arguments.Settings.Where(setting => !route.Unsent.Contains(setting.Name)));
        Called(call.Function.Name, sent, route, call.Input);
    }

    public void Called(string function, string arguments, Route route, DataStream? input = null)
    {
        LatestRoute = route;
        Circumstances.Add(route, input);
        var record = new RouteRecord(function, arguments, route.Description, route.Simulated);

        // Equipment may show only by its answer that it is our own reference.
        _routes.Remove(record with { Simulated = !route.Simulated });
        bool IsNewKind() => !_routes.Keys.Any(known => known.Function == function && known.Simulated == route.Simulated);
        if (_routes.Count < MostRoutesKept || IsNewKind())
        {
            _routes.TryAdd(record, true);
        }
    }

    /// <summary>Adds a line to the evidence file <c>operator.txt</c>.</summary>
    public void LogOperator(string line) => Transcripts.Add("operator.txt", line);

    public void Used(GoldenVectorRecord vector)
    {
        if (!_vectors.Contains(vector))
        {
            _vectors.Add(vector);
        }
    }

    /// <param name="stop">Null if the scenario ran to its end.</param>
    public ScenarioOutcome Finish(Stop? stop)
    {
        var measured = _steps.SelectMany(step => step.Measurements).Select(measurement => measurement.Verdict).Combine();
        if (stop is null && measured == Verdict.NotTested)
        {
            stop = new Stop(Stop.BeforeAnyStep, new InputException($"{scenario.Place}: the scenario measured nothing"));
        }

        var record = new ScenarioRecord
        {
            Id = scenario.Id,
            Suite = scenario.FiledUnder.Id,
            Feature = scenario.Feature,
            Name = scenario.Name,
            Example = scenario.Example,
            UnusedColumns = Circumstances.UnusedColumns(),
            File = scenario.File.Path,
            Line = scenario.Line,
            Requirements = scenario.Requirements,
            Tags = scenario.Tags,
            Source = scenario.Source,

            // A failure stands whatever came after it; a pass stands only if the scenario ran to its end.
            Verdict = measured == Verdict.Fail ? Verdict.Fail : stop?.Verdict ?? measured,
            Message = stop?.Describe(scenario),
            IsMiswritten = stop?.IsMiswritten ?? false,
            Warnings = Circumstances.Warnings(),
            Conditions = Circumstances.Conditions(),
            Remarks = Circumstances.Remarks,
            Started = _started,
            DurationSeconds = _clock.Elapsed.TotalSeconds,
            Steps = [.. scenario.Steps.Select((step, index) => StepResult(step, index, stop))],
            Routes = [.. _routes.Keys],
            GoldenVectors = _vectors,
            Comparisons = _comparisons,
            Plots = _plots,
            Repeat = RepeatCommand.For(scenario, run),
        };
        return new ScenarioOutcome(record, [.. Captures()]);
    }

    private IEnumerable<Capture> Captures()
    {
        var trials = _witnesses.Append(_firstTrial).OfType<TrialLog>().Distinct();
        return Transcripts.Captures().Concat(trials.SelectMany(trial => trial.Captures()));
    }

    private StepRecord StepResult(StepSpecification step, int index, Stop? stop)
    {
        var tally = _steps[index];
        bool ranToItsEnd = stop is null || (index <= _furthestStep && !tally.IsUnfinished);
        bool wasApplied = ranToItsEnd && !Circumstances.IsIdle(index);
        var ownVerdict = index == stop?.Step ? stop.Verdict : wasApplied ? Verdict.Pass : Verdict.NotTested;
        var verdict = tally.Measurements.Select(measurement => measurement.Verdict).Append(ownVerdict).Combine();
        return new StepRecord(step.Keyword, step.Text, step.Line, verdict, tally.Time.TotalSeconds, tally.Measurements);
    }

    private sealed class StepTally
    {
        public List<Measurement> Measurements { get; } = [];

        public TimeSpan Time { get; set; }

        public bool IsUnfinished { get; set; }
    }
}
