using TestBench.Reports.Record;

namespace TestBench.Reports.Folder;

/// <summary>
/// One certificate may speak of only one device, rig and specification, so a run goes on only if none has changed.
/// </summary>
internal static class ResumeCheck
{
    public static IEnumerable<string> Changes(RunHeader then, RunHeader now) =>
        Facts(then).Concat(Facts(now)).Select(fact => fact.Name).Distinct()
            .Select(name => Change(name, then, now)).OfType<string>()
            .Concat(FileChanges(then, now))
            .Concat(then.PlannedScenarios.SequenceEqual(now.PlannedScenarios) ? [] : ["other scenarios are selected"]);

    private static string? Change(string name, RunHeader then, RunHeader now)
    {
        var (before, after) =
            (Facts(then).Find(fact => fact.Name == name)?.Value, Facts(now).Find(fact => fact.Name == name)?.Value);
        return before == after ? null : Wording.Plain($"{name} was {Quoted(before)} and is now {Quoted(after)}");

        static string Quoted(string? value) => value is null ? "absent" : $"\"{value}\"";
    }

    private static List<NamedValue> Facts(RunHeader header) =>
    [
        new("the TestBench version", header.ToolVersion),
        new("the seed", $"{header.Seed}"),
        new("the injected fault", header.Fault ?? "none"),
        new("the decision rule", header.DecisionRule.Name()),
        .. header.Device.Select(entry => new NamedValue($"the device's {entry.Key}", entry.Value)),
        .. header.Equipment.Select(
            equipment => new NamedValue($"the identity of {equipment.Name}", equipment.Identity ?? "not reported")),
    ];

    // By content, so that the same file may be named by another path.
    private static IEnumerable<string> FileChanges(RunHeader then, RunHeader now) =>
        then.Inputs.ExceptBy(now.Inputs.Select(input => input.Sha256), input => input.Sha256)
            .Concat(now.Inputs.ExceptBy(then.Inputs.Select(input => input.Sha256), input => input.Sha256))
            .Select(input => Wording.Plain($"{input.Name} has changed")).Distinct();
}
