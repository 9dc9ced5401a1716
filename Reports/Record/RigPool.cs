using System.Text.RegularExpressions;

namespace TestBench.Reports.Record;

/// <summary>Joins what several rigs say of themselves into one header, if one certificate may speak for them all.</summary>
internal static class RigPool
{
    // What may differ between two units of one model.
    private static readonly string[] OfOneUnit = ["serial", "condition", "received"];

    /// <summary>The rig as its results name it.</summary>
    public static RigRecord Describe(string name, RunHeader header) =>
        new(name, RunFacts.DeviceName(header, header.Equipment.Count > 0 && header.Equipment.All(item => item.Simulated)));

    /// <summary>The first header, speaking for all. Its run ID, suites and plan are left for the caller to set.</summary>
    public static RunHeader Join(IReadOnlyList<(string Name, RunHeader Header)> rigs)
    {
        var conflicts =
            from one in rigs
            from other in rigs.SkipWhile(rig => rig.Name != one.Name).Skip(1)
            from conflict in Conflicts(one.Header, other.Header)
            select $"{conflict.What} is \"{conflict.One ?? "not stated"}\" on {one.Name} and "
                + $"\"{conflict.Other ?? "not stated"}\" on {other.Name}";
        if (conflicts.FirstOrDefault() is { } first)
        {
            throw new ReportException($"one certificate cannot speak for these rigs: {first}");
        }

        Dictionary<string, string> Section(Func<RunHeader, IReadOnlyDictionary<string, string>> section) => rigs
            .SelectMany(rig => section(rig.Header)).GroupBy(entry => entry.Key, entry => entry.Value)
            .ToDictionary(values => values.Key, values => string.Join("; ", values.Distinct()));
        return rigs[0].Header with
        {
            Started = rigs.Min(rig => rig.Header.Started),
            RigFile = null,
            Rigs = [.. rigs.Select(rig => Describe(rig.Name, rig.Header))],
            Lab = Section(header => header.Lab),
            Device = Section(header => header.Device),
            Certificate = Section(header => header.Certificate),
            Equipment =
                [.. rigs.SelectMany(rig => rig.Header.Equipment, (rig, item) => item with { Name = $"{rig.Name}/{item.Name}" })],
            Inputs =
            [
                .. rigs.SelectMany(rig => rig.Header.Inputs, (rig, input) =>
                    input.Kind == InputKind.Rig ? input with { Name = $"{rig.Name}-{Path.GetFileName(input.Name)}" } : input)
                    .DistinctBy(input => (input.Name, input.Sha256)),
            ],
            EvidenceBudgetBytes = rigs.Max(rig => rig.Header.EvidenceBudgetBytes),
        };
    }

    private static IEnumerable<(string What, string? One, string? Other)> Conflicts(RunHeader one, RunHeader other)
    {
        (string, string?, string?) Fact(string what, Func<RunHeader, string?> read) => (what, read(one), read(other));

        // A board may be joined by others on one rig, but two rigs must not show different boards.
        var (boards, otherBoards) = (DeviceIdentities(one), DeviceIdentities(other));
        bool boardsAgree = boards.IsSubsetOf(otherBoards) || otherBoards.IsSubsetOf(boards);
        (string What, string? One, string? Other)[] facts =
        [
            Fact("the TestBench version", header => header.ToolVersion),
            Fact("the seed", header => $"{header.Seed}"),
            Fact("the injected fault", header => header.Fault),
            Fact("the decision rule", header => header.DecisionRule.Name()),
            Fact("the customer", header =>
                string.Join(", ", header.Customer.OrderBy(entry => entry.Key).Select(entry => entry.Value))),
            .. one.Device.Keys.Union(other.Device.Keys).Except(OfOneUnit)
                .Select(key => Fact($"the device's {key}", header => header.Device.GetValueOrDefault(key))),
            Fact("what the device reports", header => boardsAgree ? null : string.Join(", ", DeviceIdentities(header))),
            .. one.Inputs.Where(input => input.Kind != InputKind.Rig).Select(input => (
                $"the SHA-256 of {input.Name}", (string?)input.Sha256,
                (string?)(other.Inputs.FirstOrDefault(same => same.Name == input.Name) ?? input).Sha256)),
        ];
        return facts.Where(fact => fact.One != fact.Other);
    }

    // A rig file can be out of date, so the firmware that the device itself reports counts too, less its serial number.
    private static SortedSet<string> DeviceIdentities(RunHeader header) => new(
        from item in header.Equipment
        where item is { IdentifiesDevice: true, Identity: not null }
        let serial = header.Device.GetValueOrDefault("serial", "")
        select Regex.Replace(item.Identity!, $@"(?<![\w.]){Regex.Escape(serial)}(?![\w.])", ""),
        StringComparer.Ordinal);
}
