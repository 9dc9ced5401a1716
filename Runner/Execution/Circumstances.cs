using TestBench.Drivers.Routing;
using TestBench.Engine.Dsp;

namespace TestBench.Runner.Execution;

/// <summary>The conditions under which one scenario was really run, and those that it states to no effect.</summary>
internal sealed class Circumstances(ScenarioSpecification scenario)
{
    // A scenario whose trials each have other settings must not fill the memory.
    private const int MostKept = 100;

    private readonly List<NamedValue> _conditions = [];
    private readonly List<string> _warnings = [];
    private readonly List<string> _remarks = [];
    private readonly HashSet<int> _idleSteps = [];
    private readonly HashSet<string> _idleColumns = [];
    private double _lowestLevelDbm = double.PositiveInfinity;
    private double _highestLevelDbm = double.NegativeInfinity;

    public IReadOnlyList<string> Remarks => _remarks;

    public void AddCondition(string name, string value) => AddOnce(_conditions, new NamedValue(name, value));

    public void AddRemark(string remark) => AddOnce(_remarks, remark);

    public void Warn(string warning) => AddOnce(_warnings, warning);

    /// <summary>Notes the conditions of one use of a route.</summary>
    /// <param name="input">What was played to the device, if anything was.</param>
    public void Add(Route route, DataStream? input)
    {
        foreach (var (name, value) in route.Conditions)
        {
            AddCondition(name, value);
        }

        double power = route.UnitLevelDbm is not null && input is IqStream played ? Samples.MeanPower(played.Samples) : 0;
        if (power > 0)
        {
            double levelDbm = Math.Round(route.UnitLevelDbm!.Value + Decibels.FromPower(power), 1);
            _lowestLevelDbm = Math.Min(_lowestLevelDbm, levelDbm);
            _highestLevelDbm = Math.Max(_highestLevelDbm, levelDbm);
        }
    }

    /// <summary>Notes that a whole step had no effect on the device.</summary>
    public void NotApplied(int step, string why)
    {
        if (_idleSteps.Add(step))
        {
            Warn($"{PlaceOf(step)}: '{Wording.Start(scenario.Steps[step].Text)}' {why}");
        }
    }

    /// <summary>Notes that a setting did not reach the device, and so neither did the example's cell that holds it.</summary>
    public void NotApplied(Setting setting, string warning)
    {
        Warn(warning);
        string value = Arguments.TextOf(setting.Json);
        var columns =
            from step in scenario.Steps
            from cell in scenario.Example
            where step.Columns.Contains(cell.Name) && cell.Value == value
            let withoutBlanks = step.Text.Replace(" ", "", StringComparison.Ordinal)
            where withoutBlanks.Contains($"{setting.Name}={value}", StringComparison.Ordinal)
            select cell.Name;
        _idleColumns.UnionWith(columns);
    }

    public bool IsIdle(int step) => _idleSteps.Contains(step);

    public string PlaceOf(int step) => $"{scenario.File.Path}:{scenario.Steps[step].Line}";

    public IReadOnlyList<NamedValue> Conditions()
    {
        if (double.IsInfinity(_lowestLevelDbm))
        {
            return _conditions;
        }

        string levels = _lowestLevelDbm == _highestLevelDbm ? $"{_lowestLevelDbm}" : $"{_lowestLevelDbm} to {_highestLevelDbm}";
        return [.. _conditions.Take(1), new("level at the device", $"{levels} dBm"), .. _conditions.Skip(1)];
    }

    public string[] UnusedColumns()
    {
        var applied = scenario.Steps.Where((_, index) => !IsIdle(index)).SelectMany(step => step.Columns).Except(_idleColumns);
        return [.. scenario.Example.Select(cell => cell.Name).Except(applied)];
    }

    public IReadOnlyList<string> Warnings()
    {
        var inNoStep = scenario.Example.Select(cell => cell.Name).Except(scenario.Steps.SelectMany(step => step.Columns));
        string outline = $"{scenario.File.Path}: in '{Wording.Start(scenario.Name)}'";
        return [.. inNoStep.Select(name => $"{outline}, no step uses the column '{name}', so it is not tested"), .. _warnings];
    }

    private static void AddOnce<T>(List<T> list, T item)
    {
        if (list.Count < MostKept && !list.Contains(item))
        {
            list.Add(item);
        }
    }
}
