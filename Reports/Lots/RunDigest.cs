using System.Security.Cryptography;
using System.Text;
using TestBench.Reports.Folder;
using TestBench.Reports.Record;
using TestBench.Reports.Regression;

namespace TestBench.Reports.Lots;

/// <summary>What runs must have in common to be counted together.</summary>
/// <param name="Specification">The suites and their editions, in words.</param>
/// <param name="Fingerprint">Of the scenarios that were selected, their files and the decision rule.</param>
internal sealed record LotKey(string Product, string Specification, bool Simulated, string Fingerprint)
{
    public override string ToString() => $"{Product}; {Specification}{(Simulated ? "; simulated" : "")}";
}

internal sealed record RequirementName(string Suite, string Id, string Title);

/// <summary>One measurement of one scenario, as it is named in every run.</summary>
internal sealed record MeasurementName(MeasurementKey Key, string Requirement, string Scenario);

internal readonly record struct MeasuredValue(MeasurementName Name, double Value, Limit Limit);

/// <summary>As little of a run as a lot needs.</summary>
/// <param name="Untested">The IDs of the scenarios that were not tested.</param>
internal sealed record RunDigest(
    string Id, string Folder, DateTimeOffset Started, string? Serial, string? Firmware, Standing Standing, LotKey Key,
    string[] Untested, RequirementName[] Failed)
{
    /// <summary>Whether scenarios are missing, because the run was aborted or killed.</summary>
    public bool BrokeOff { get; init; }

    public MeasuredValue[] Values { get; init; } = [];

    public static RunDigest Read(string folder, SharedValues shared, bool withValues)
    {
        var run = JournalContents.Read(folder, RecordJson.WithoutPlots).ToRecord();
        var digest = Of(run, folder, shared);
        return withValues ? digest with { Values = [.. run.Scenarios.SelectMany(each => ValuesOf(each, shared))] } : digest;
    }

    public static RunDigest Of(RunRecord run, string folder, SharedValues shared)
    {
        var header = run.Header;
        var untested = run.Scenarios.Where(scenario => scenario.Verdict == Verdict.NotTested);
        var failed = run.Requirements.Where(requirement => requirement.Verdict is Verdict.Fail or Verdict.Inconclusive)
            .Select(requirement => new RequirementName(requirement.Suite, requirement.Id, requirement.Title));
        return new RunDigest(
            header.Id,
            folder,
            header.Started,
            header.Rigs.DistinctBy(rig => rig.Device).Count() > 1 ? null : header.Device.GetValueOrDefault("serial"),
            header.Device.GetValueOrDefault("firmware"),
            run.Standing,
            shared.Of(KeyOf(run)),
            shared.List([.. untested.Select(scenario => scenario.Id)]),
            [.. failed.Select(shared.Of)])
        {
            BrokeOff = run.MissingScenarios.Count > 0,
        };
    }

    private static LotKey KeyOf(RunRecord run)
    {
        var header = run.Header;
        var suites = header.Suites.Select(suite => suite.Edition is null ? suite.Title : $"{suite.Id}, edition {suite.Edition}");
        var files = header.Inputs.Where(input => input.Kind != InputKind.Rig).Select(input => input.Sha256);
        var parts = header.PlannedScenarios.Concat(files).Append(header.DecisionRule.Name()).Order(StringComparer.Ordinal);
        byte[] hash = SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\n', parts)));
        return new LotKey(
            header.Device.GetValueOrDefault("name") ?? "Unnamed device",
            string.Join("; ", suites.Order(StringComparer.Ordinal)),
            run.Simulated,
            Convert.ToHexStringLower(hash)[..12]);
    }

    private static IEnumerable<MeasuredValue> ValuesOf(ScenarioRecord scenario, SharedValues shared)
    {
        string requirement = string.Join(' ', scenario.Requirements), title = scenario.Title();
        return MeasurementKey.Index(scenario).Select(entry => new MeasuredValue(
            shared.Of(new MeasurementName(entry.Key, requirement, title)), entry.Value.Value, shared.Of(entry.Value.Limit)));
    }
}
