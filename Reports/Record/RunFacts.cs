using System.Globalization;

namespace TestBench.Reports.Record;

/// <summary>Who tested what, with what and when, as the labelled lines that several outputs share.</summary>
internal static class RunFacts
{
    /// <summary>
    /// Name and serial number. The firmware is left out, so that a device's history runs on across its updates.
    /// </summary>
    public static string DeviceName(RunRecord run) => DeviceName(run.Header, run.Simulated);

    public static string DeviceName(RunHeader header, bool simulated)
    {
        string name = header.Device.GetValueOrDefault("name") ?? (simulated ? "Simulated device" : "Unnamed device");
        return header.Device.TryGetValue("serial", out string? serial) ? $"{name}, serial {serial}" : name;
    }

    public static IEnumerable<NamedValue> All(RunRecord run)
    {
        var header = run.Header;
        return
        [
            new("Run", header.Id),
            new("Verdict", run.Standing.Word()),
            new("Coverage", $"{run.Coverage}"),
            new("Started", Wording.Time(header.Started)),
            new("Finished", Wording.Time(run.Finished)),
            new("Seed", header.Seed.ToString(CultureInfo.InvariantCulture)),
            new("TestBench", header.ToolVersion),
            new("Rig", header.Rigs.Count > 0 ? string.Join("; ", header.Rigs) : header.RigFile ?? "none"),
            new("Decision rule", header.DecisionRule.Name()),
            .. Section("Device", header.Device),
            .. Section("Lab", header.Lab),
            .. Section("Customer", header.Customer),
            .. header.Equipment.Select(equipment => new NamedValue($"Equipment {equipment.Name}", Describe(equipment))),
        ];
    }

    public static string Calibration(EquipmentRecord equipment) => equipment.Calibration is { } calibration
        ? (calibration.Date is { } date ? $"calibrated {date:yyyy-MM-dd}, " : "") + $"due {calibration.Due:yyyy-MM-dd}"
            + (calibration.Certificate is { } number ? $", certificate {number}" : "")
        : equipment is { NeedsCalibration: true, Simulated: false } ? "none on record" : "not needed";

    /// <summary>What the captures take of their budget, and what did not fit.</summary>
    public static string Evidence(RunRecord run)
    {
        var kept = run.Scenarios.SelectMany(scenario => scenario.Evidence).ToList();
        int omitted = run.Scenarios.Sum(scenario => scenario.OmittedEvidence.Count);
        return $"{Wording.Count(kept.Count, "capture")} kept, {Size(kept.Sum(file => file.Bytes))} of a budget of "
            + $"{Size(run.Header.EvidenceBudgetBytes)}" + (omitted == 0 ? "." : $"; {omitted} left out for size.");
    }

    public static string Size(long bytes) => bytes switch
    {
        < 1 << 10 => $"{bytes} B",
        < 1 << 20 => Wording.Quantity(bytes / 1024.0, "KiB", 3),
        _ => Wording.Quantity(bytes / 1048576.0, "MiB", 3),
    };

    private static IEnumerable<NamedValue> Section(string title, IReadOnlyDictionary<string, string> entries) =>
        entries.Select(entry => new NamedValue(entry.Key == "name" ? title : $"{title} {entry.Key}", entry.Value));

    private static string Describe(EquipmentRecord equipment) =>
        equipment.Driver + (equipment.Simulated ? " (simulated)" : "")
            + (equipment.Identity is { } identity ? $": {identity}" : "")
        + (equipment.Calibration is null ? "" : $"; {Calibration(equipment)}");
}
