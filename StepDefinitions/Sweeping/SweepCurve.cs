using System.Text.RegularExpressions;
using TestBench.Engine.Dsp;
using TestBench.Engine.Text;
using TestBench.StepDefinitions.Specifications;

namespace TestBench.StepDefinitions.Sweeping;

/// <summary>A scenario that adds noise and judges an error rate, read as a curve over the noise level.</summary>
internal sealed partial class SweepCurve
{
    // The axis of noise that a scenario gives as an rms value σ.
    private const string InverseVariance = "1/σ²";

    private readonly ScenarioSpecification _scenario;
    private readonly StepSpecification[] _steps;
    private readonly int _noiseStep;
    private readonly Group _level;

    private SweepCurve(ScenarioSpecification scenario, StepSpecification[] steps, int noiseStep)
    {
        (_scenario, _steps, _noiseStep) = (scenario, steps, noiseStep);
        var noise = NoiseLevel().Match(steps[noiseStep].Text);
        (_level, Axis) = (noise.Groups["level"], noise.Groups["axis"] is { Success: true } axis ? axis.Value : InverseVariance);
        Theory = scenario.Steps.Select(step => UncodedTheory().Match(step.Text))
            .FirstOrDefault(match => match.Success)?.Groups[1].Value;
    }

    /// <summary>What the level measures: Eb/N0, SNR or the like.</summary>
    public string Axis { get; }

    /// <summary>The level at which the specification tests.</summary>
    public double SpecifiedDb =>
        Axis == InverseVariance ? -Decibels.FromAmplitude(Numbers.Parse(_level.Value)) : Numbers.Parse(_level.Value);

    /// <summary>The uncoded modulation with which the scenario compares itself, if it does.</summary>
    public string? Theory { get; }

    public string Requirement => _scenario.Requirements[0];

    /// <summary>The scenario's title, with the cells of its example row that set this curve apart.</summary>
    public string Name
    {
        get
        {
            string stimulus = Stimulus;
            var cells = _scenario.Example.Where(
                cell => Regex.IsMatch(stimulus, $@"(?<![\w.]){Regex.Escape(cell.Value)}(?![\w.])"));
            return $"{Requirement} {_scenario.Name}{(cells.Any() ? $" [{string.Join(", ", cells)}]" : "")}";
        }
    }

    private string Stimulus => string.Join('\n', WithLevel("").SkipLast(1).Select(step => step.Text));

    /// <summary>One curve for all scenarios that differ only in their noise level and limits.</summary>
    public static List<SweepCurve> Of(IEnumerable<ScenarioSpecification> scenarios) =>
        [.. scenarios.Select(From).OfType<SweepCurve>().DistinctBy(curve => (curve.Requirement, curve.Stimulus))];

    public ScenarioSpecification At(double levelDb) =>
        _scenario with { Steps = WithLevel($"{(Axis == InverseVariance ? Decibels.ToAmplitude(-levelDb) : levelDb)}") };

    // Other judgements are left out: far from the specified level they would only fail.
    private static SweepCurve? From(ScenarioSpecification scenario)
    {
        var judgement = scenario.Steps.FirstOrDefault(step => step.Kind == StepKind.Then && ErrorRateLimit().IsMatch(step.Text));
        StepSpecification[] before =
            [.. scenario.Steps.TakeWhile(step => step != judgement).Where(step => step.Kind != StepKind.Then)];
        int noiseStep = Array.FindIndex(before, step => NoiseLevel().IsMatch(step.Text));
        return judgement is null || noiseStep < 0 ? null : new SweepCurve(scenario, [.. before, judgement], noiseStep);
    }

    private StepSpecification[] WithLevel(string level) => [.. _steps.Select((step, index) =>
        index == _noiseStep
            ? step with { Text = step.Text[.._level.Index] + level + step.Text[(_level.Index + _level.Length)..] }
            : step)];

    [GeneratedRegex(@"(?<level>[-+−]?\d[\d.,]*) dB (?<axis>Eb/N0|Es/N0|SNR|C/N)|noise of (?<level>[\d.,]*[1-9]\d*) rms")]
    private static partial Regex NoiseLevel();

    [GeneratedRegex("error rate.* at most ")]
    private static partial Regex ErrorRateLimit();

    [GeneratedRegex(@"against the theory of uncoded (BPSK|QPSK|\d+-PSK|\d+-QAM)$")]
    private static partial Regex UncodedTheory();
}
