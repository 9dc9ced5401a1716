using System.Text.RegularExpressions;

namespace TestBench.Runner.Sweep;

/// <summary>A scenario that adds noise and judges an error rate, read as a curve over the noise level.</summary>
internal sealed partial class SweepCurve
{
    private readonly NoiseLevel _specified;

    // The steps up to the judgement, without the level: what sets this curve apart from others.
    private readonly string _conditions;

    private SweepCurve(ScenarioSpecification scenario, ScenarioPlan plan, SweptPlan swept)
    {
        Scenario = scenario;
        Theory = plan.Theory;
        _specified = swept.Noise.Level;
        var texts = scenario.Steps.Take(swept.Judgement.Step).Index().Where(step => step.Item.Kind != StepKind.Then)
            .Select(step => step.Index == swept.Noise.Step ? WithoutLevel(step.Item.Text) : step.Item.Text);
        _conditions = string.Join('\n', texts);
    }

    public ScenarioSpecification Scenario { get; }

    public NoiseAxis Axis => _specified.Axis;

    /// <summary>The level at which the specification tests.</summary>
    public double SpecifiedDb => _specified.Db;

    /// <summary>The theory with which the scenario compares itself, if it does.</summary>
    public ErrorRateCurve? Theory { get; }

    public string Requirement => Scenario.Requirements[0];

    /// <summary>The scenario's title, with the cells of its example row that set this curve apart.</summary>
    public string Name
    {
        get
        {
            NamedValue[] cells = [.. Scenario.Example.Where(IsAmongConditions)];
            string row = cells.Length == 0 ? "" : $" [{string.Join<NamedValue>(", ", cells)}]";
            return $"{Requirement} {Scenario.Name}{row}";
        }
    }

    /// <summary>The curve of a scenario; null if it adds no noise, or judges no error rate after it.</summary>
    public static SweepCurve? Of(ScenarioSpecification scenario, ScenarioPlan plan) =>
        SweptPlan.Of(plan) is { } swept ? new SweepCurve(scenario, plan, swept) : null;

    /// <summary>One curve for all scenarios that differ only in their noise level and limits.</summary>
    public static List<SweepCurve> Distinct(IEnumerable<SweepCurve> curves) =>
        [.. curves.DistinctBy(curve => (curve.Requirement, curve._conditions))];

    private bool IsAmongConditions(NamedValue cell) =>
        Regex.IsMatch(_conditions, $@"(?<![\w.]){Regex.Escape(cell.Value)}(?![\w.])");

    private string WithoutLevel(string text) =>
        NumberInText().Replace(text, number => IsLevel(number.Value) ? "" : number.Value);

    private bool IsLevel(string number) =>
        double.TryParse(number.Replace(',', '.').Replace('−', '-'), out double value) && value == _specified.Stated;

    [GeneratedRegex(@"(?<![\w.])[-+−]?\d+(?:[.,]\d+)?(?:[eE][-+−]?\d+)?")]
    private static partial Regex NumberInText();
}
