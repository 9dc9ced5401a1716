using System.Diagnostics;
using System.Text;
using TestBench.Drivers;
using TestBench.StepDefinitions.Specifications;

namespace TestBench.StepDefinitions.Running;

/// <summary>A finished scenario and the streams behind its verdict.</summary>
internal sealed record ScenarioOutcome(ScenarioRecord Record, IReadOnlyList<Capture> Captures);

/// <summary>Collects what one scenario measures, and gives its verdict.</summary>
internal sealed class ScenarioRecorder(RunContext run, ScenarioSpecification scenario)
{
    private readonly DateTimeOffset _started = DateTimeOffset.UtcNow;
    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private readonly List<(TimeSpan Start, List<Measurement> Measurements)> _steps = [];
    private readonly List<RouteRecord> _routes = [];
    private readonly List<GoldenVectorRecord> _vectors = [];
    private readonly List<Comparison> _comparisons = [];
    private readonly List<Plot> _plots = [];
    private readonly List<Trial> _witnesses = [];
    private readonly List<byte> _operatorLog = [];
    private Route? _lastRoute;

    /// <summary>The step that is running.</summary>
    public StepSpecification? Step => scenario.Steps.ElementAtOrDefault(_steps.Count - 1);

    /// <summary>Judges one figure of the device's output against its limit. A failure does not stop the scenario.</summary>
    /// <param name="value">NaN where the answer gives no such figure, which fails.</param>
    /// <param name="uncertainty">Leave it out only for what is exact, such as a count or a comparison of digital data.</param>
    /// <param name="trial">The trial that the figure comes from, to be kept as evidence.</param>
    public Measurement Measure(
        string name, double value, string unit, Limit limit, Uncertainty? uncertainty = null, string? detail = null,
        Trial? trial = null)
    {
        if (_routes.Count == 0)
        {
            throw new InputException("no When step has called the device yet, so there is nothing to judge");
        }

        uncertainty ??= Uncertainty.Exact(value);
        var measurement = new Measurement
        {
            Name = name,
            Value = value,
            Unit = unit,
            Limit = limit,
            Uncertainty = uncertainty,
            Basis = scenario.Basis ?? "not stated",
            Verdict = run.DecisionRule.Decide(value, uncertainty, limit),
            Detail = detail,
        };
        _steps[^1].Measurements.Add(measurement);
        if (trial is not null && measurement.Verdict != Verdict.Pass)
        {
            _witnesses.Add(trial);
        }

        return measurement;
    }

    /// <summary>A wrong length is a wrong answer: it is recorded as a failed measurement, and the scenario ends.</summary>
    public void RequireLength(int length, Limit expected, string element, Trial? trial = null)
    {
        if (expected.Margin(length) < 0)
        {
            // Over the air, the bench decides where a stream starts and ends.
            if (expected.Min == expected.Max && _lastRoute is { Digital: false })
            {
                throw new NotTestedException(
                    $"this scenario needs an answer of exact length, which the route {_lastRoute.Description} does not preserve");
            }

            Measure("answer length", length, $"{element}s", expected, trial: trial);
            throw new WrongAnswerException("an answer of the wrong length cannot be judged further");
        }
    }

    public void RequireLength(DataStream answer, int expected, Trial? trial = null) =>
        RequireLength(answer.Length, Limit.Exactly(expected), answer.Element, trial);

    /// <summary>Shows a figure of the reference or of theory beside the device's. It counts towards no verdict.</summary>
    public void Compare(string name, double value, string unit) => _comparisons.Add(new Comparison(name, value, unit));

    public void Plot(Plot plot) => _plots.Add(plot);

    public void BeginStep() => _steps.Add((_clock.Elapsed, []));

    public void Called(FunctionCall call, Route route) => Called(call.Function.Name, call.Arguments.ToString(), route);

    public void Called(string function, string arguments, Route route)
    {
        _lastRoute = route;
        AddOnce(_routes, new RouteRecord(function, arguments, route.Description, route.Simulated));
    }

    /// <summary>Adds a line to the evidence file <c>operator.txt</c>.</summary>
    public void LogOperator(string line) => _operatorLog.AddRange(Encoding.UTF8.GetBytes(line + "\n"));

    public void Used(GoldenVectorRecord vector) => AddOnce(_vectors, vector);

    public ScenarioOutcome Finish(Exception? stop, Trial first)
    {
        var measured = _steps.SelectMany(step => step.Measurements).Select(measurement => measurement.Verdict).Combine();
        var (stopVerdict, message) = stop is null && measured == Verdict.NotTested
            ? (Verdict.Error, $"{scenario.Place}: the scenario checks nothing; "
                + "it needs a Then step that judges the device's output")
            : Explain(stop);
        var record = new ScenarioRecord
        {
            Id = scenario.Id,
            Suite = scenario.FiledUnder.Id,
            Feature = scenario.Feature,
            Name = scenario.Name,
            Example = scenario.Example,
            File = scenario.File.Path,
            Line = scenario.Line,
            Requirements = scenario.Requirements,
            Tags = scenario.Tags,
            Source = scenario.Source,

            // A failure stands whatever came after it; a pass stands only if the scenario ran to its end.
            Verdict = measured == Verdict.Fail ? Verdict.Fail : stopVerdict ?? measured,
            Message = message,
            Started = _started,
            DurationSeconds = _clock.Elapsed.TotalSeconds,
            Steps = [.. scenario.Steps.Select((step, index) => StepResult(step, index, stop is null ? null : stopVerdict))],
            Routes = _routes,
            GoldenVectors = _vectors,
            Comparisons = _comparisons,
            Plots = _plots,
            Repeat = RepeatCommand.For(scenario, run),
        };
        Capture[] log = _operatorLog.Count > 0 ? [new("operator.txt", _operatorLog.Count, _operatorLog.ToArray)] : [];
        return new ScenarioOutcome(record, [.. log, .. _witnesses.Append(first).Distinct().SelectMany(TrialEvidence.Of)]);
    }

    private static void AddOnce<T>(List<T> list, T item)
    {
        if (!list.Contains(item))
        {
            list.Add(item);
        }
    }

    private (Verdict? Verdict, string? Message) Explain(Exception? stop)
    {
        string place = _steps.Count == 0 ? "" : $"{scenario.File.Path}:{scenario.Steps[_steps.Count - 1].Line}: ";
        return stop switch
        {
            null => (null, null),
            NotTestedException => (Verdict.NotTested, stop.Message),
            WrongAnswerException => (Verdict.Fail, stop.Message),
            BenchException => (Verdict.Error, stop.Message),
            InputException => (Verdict.Error, place + stop.Message),
            _ => (Verdict.Error, $"{place}the step could not be carried out ({stop.GetType().Name}: {stop.Message})"),
        };
    }

    private StepRecord StepResult(StepSpecification step, int index, Verdict? stopVerdict)
    {
        if (index >= _steps.Count)
        {
            return new StepRecord(step.Keyword, step.Text, step.Line, Verdict.NotTested, 0, []);
        }

        var (start, measurements) = _steps[index];
        bool last = index == _steps.Count - 1;
        var verdict = measurements.Select(measurement => measurement.Verdict)
            .Append(last ? stopVerdict ?? Verdict.Pass : Verdict.Pass).Combine();
        return new StepRecord(
            step.Keyword, step.Text, step.Line, verdict, ((last ? _clock.Elapsed : _steps[index + 1].Start) - start).TotalSeconds,
            measurements);
    }
}
