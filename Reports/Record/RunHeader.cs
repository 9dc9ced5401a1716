using System.Text.Json.Serialization;

namespace TestBench.Reports.Record;

/// <summary>All that is known of a run before its first scenario. The first line of the journal.</summary>
internal sealed record RunHeader
{
    /// <summary>Unique to this run; it ties all its outputs together.</summary>
    public required string Id { get; init; }

    public required string ToolVersion { get; init; }

    public required long Seed { get; init; }

    public required DateTimeOffset Started { get; init; }

    /// <summary>The rig file as the user named it; null for a run with none.</summary>
    public string? RigFile { get; init; }

    /// <summary>The rigs of a farm or of merged runs; empty for a run on one rig.</summary>
    public IReadOnlyList<RigRecord> Rigs { get; init; } = [];

    /// <summary>The rig's <c>lab</c> section, such as name and operator.</summary>
    public IReadOnlyDictionary<string, string> Lab { get; init; } = new Dictionary<string, string>();

    /// <summary>The rig's <c>device</c> section, such as name, serial and firmware.</summary>
    public IReadOnlyDictionary<string, string> Device { get; init; } = new Dictionary<string, string>();

    /// <summary>The rig's <c>customer</c> section, such as name and address.</summary>
    public IReadOnlyDictionary<string, string> Customer { get; init; } = new Dictionary<string, string>();

    /// <summary>What the rig gives for the certificate alone: approver, conditions, deviations, sampling, replaces.</summary>
    public IReadOnlyDictionary<string, string> Certificate { get; init; } = new Dictionary<string, string>();

    public DecisionRule DecisionRule { get; init; } = DecisionRule.Default;

    public IReadOnlyList<EquipmentRecord> Equipment { get; init; } = [];

    /// <summary>The rig and feature files. The run folder keeps a copy of each.</summary>
    public IReadOnlyList<InputFile> Inputs { get; init; } = [];

    /// <summary>The fault injected into the simulated device, if any.</summary>
    public string? Fault { get; init; }

    /// <summary>The options that narrowed the run, as typed; null if whole suites or files ran.</summary>
    public string? Filter { get; init; }

    /// <summary>What was asked for, so that a resumed run can ask for the same.</summary>
    public RunRequest Request { get; init; } = new([]);

    /// <summary>The most that the captures under evidence/ may take.</summary>
    public long EvidenceBudgetBytes { get; init; } = 256L << 20;

    public required IReadOnlyList<SuiteRecord> Suites { get; init; }

    /// <summary>The scenarios selected, in the order of the specification. A run that lacks one was interrupted.</summary>
    public required IReadOnlyList<string> PlannedScenarios { get; init; }

    public static string NewId(DateTimeOffset now) => $"{now.UtcDateTime:yyyyMMdd-HHmmss}-{Guid.NewGuid().ToString("N")[..8]}";

    /// <summary>
    /// The most that the captures of one scenario may take. Passing scenarios share a quarter of the budget evenly.
    /// </summary>
    public long EvidenceAllowanceBytes(Verdict verdict) =>
        verdict == Verdict.Pass ? EvidenceBudgetBytes / 4 / Math.Max(PlannedScenarios.Count, 16) : EvidenceBudgetBytes / 16;
}

/// <param name="Device">The name and serial number of the device on that rig.</param>
internal sealed record RigRecord(string Name, string Device)
{
    public override string ToString() => $"{Name} ({Device})";
}

/// <param name="Targets">Suites, feature files and folders as typed; none means every built-in suite.</param>
/// <param name="Tags">A tag expression such as <c>@PTC-05 or @PTC-06</c>.</param>
/// <param name="Scenarios">Only the scenarios with these IDs.</param>
/// <param name="Fault">The fault that the command line injected.</param>
internal sealed record RunRequest(
    IReadOnlyList<string> Targets, string? Tags = null, IReadOnlyList<string>? Scenarios = null, string? Fault = null)
{
    public Shard? Shard { get; init; }

    /// <summary>The serial number that was typed or scanned for this run.</summary>
    public string? Serial { get; init; }

    /// <summary>The run is to exit with 0 only if it certifies the device.</summary>
    public bool Certify { get; init; }

    /// <summary>The run is to stop at the first scenario that fails.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool FailFast { get; init; }

    /// <summary>The options that narrow the targets, as typed; null if none does.</summary>
    public string? Filter()
    {
        string?[] options =
        [
            Tags is null ? null : $"--tags {Tags}",
            .. (Scenarios ?? []).Select(id => $"--scenario {id}"),
            Shard is null ? null : $"--shard {Shard}",
        ];
        return string.Join(' ', options.OfType<string>()) is { Length: > 0 } text ? text : null;
    }
}

/// <summary>
/// Every <paramref name="Count"/>th scenario of a selection, from scenario <paramref name="Index"/> on, counted from 1.
/// </summary>
internal sealed record Shard(int Index, int Count)
{
    public override string ToString() => $"{Index}/{Count}";
}

/// <param name="Identity">What the equipment says it is; null if it was not asked or cannot say.</param>
internal sealed record EquipmentRecord(string Name, string Driver, bool Simulated, string? Identity = null)
{
    /// <summary>Results depend on its level or frequency, so a certificate must say when it was calibrated.</summary>
    public bool NeedsCalibration { get; init; }

    public CalibrationRecord? Calibration { get; init; }

    /// <summary>It played back what a device gave at another time.</summary>
    public bool Replayed { get; init; }

    /// <summary>Its identity is the device's own word on its model and firmware.</summary>
    public bool IdentifiesDevice { get; init; }
}

/// <param name="Due">The last day on which the calibration holds.</param>
/// <param name="Certificate">The number of the calibration certificate.</param>
internal sealed record CalibrationRecord(DateOnly Due, DateOnly? Date = null, string? Certificate = null)
{
    /// <summary>Days are those of UTC.</summary>
    public bool Covers(DateTimeOffset start, DateTimeOffset end) =>
        DateOnly.FromDateTime(end.UtcDateTime) <= Due && !(DateOnly.FromDateTime(start.UtcDateTime) < Date);
}

/// <param name="Document">The publication that the suite tests against; null for a user's own features.</param>
/// <param name="Note">A caution that every report of this suite carries.</param>
internal sealed record SuiteRecord(
    string Id, string Title, string? Document, string? Note, IReadOnlyList<RequirementDefinition> Requirements,
    IReadOnlyList<ClaimRecord> Claims)
{
    /// <summary>Null for a lab's own suite that states none, and in the runs of releases that knew no editions.</summary>
    public int? Edition { get; init; }

    public string TitleWithEdition() => Edition is null ? Title : $"{Title}, edition {Edition}";
}

/// <param name="Scenarios">How many the specification holds for it, whether or not this run selected them.</param>
internal sealed record RequirementDefinition(string Id, string Title, int Scenarios);

/// <summary>Which requirements test some claims of the document, such as "1-10, 12-23".</summary>
internal sealed record ClaimRecord(string Claims, IReadOnlyList<string> Requirements);
