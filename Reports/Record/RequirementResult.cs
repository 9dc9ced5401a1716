using System.Text.Json.Serialization;

namespace TestBench.Reports.Record;

/// <summary>What a run found of one requirement.</summary>
/// <param name="Tested">How many of its scenarios reached a verdict other than <c>not-tested</c>.</param>
/// <param name="Specified">How many scenarios the specification holds for it.</param>
internal sealed record RequirementResult(string Id, string Suite, string Title, Verdict Verdict, int Tested, int Specified)
{
    public bool PartlyTested => Tested > 0 && Tested < Specified;

    /// <summary>False too for a requirement that has no scenario.</summary>
    [JsonIgnore]
    public bool TestedInFull => Tested > 0 && Tested >= Specified;

    [JsonIgnore]
    public Standing Standing => new(Verdict, InPart: !TestedInFull);

    [JsonIgnore]
    public IReadOnlyList<ScenarioRecord> Scenarios { get; init; } = [];

    /// <summary>The requirements that the header declares, in its order, then any that only a scenario names.</summary>
    public static List<RequirementResult> Of(RunHeader header, IReadOnlyList<ScenarioRecord> scenarios)
    {
        var named = scenarios
            .SelectMany(scenario => scenario.Requirements.Distinct().Select(id => (Key: (scenario.Suite, Id: id), scenario)))
            .ToLookup(pair => pair.Key, pair => pair.scenario);
        var declared = header.Suites.SelectMany(suite => suite.Requirements.Select(definition => (Suite: suite.Id, definition)));
        var undeclared = named.Select(group =>
            (group.Key.Suite, definition: new RequirementDefinition(group.Key.Id, group.First().Name, group.Count())));

        return [.. declared.Concat(undeclared).DistinctBy(entry => (entry.Suite, entry.definition.Id)).Select(entry =>
        {
            var (suite, (id, title, specified)) = entry;
            List<ScenarioRecord> own = [.. named[(suite, id)]];
            int tested = own.Count(scenario => scenario.Verdict != Verdict.NotTested);
            var verdict = own.Select(scenario => scenario.Verdict).Combine();
            return new RequirementResult(id, suite, title, verdict, tested, Math.Max(specified, own.Count)) { Scenarios = own };
        })];
    }
}
