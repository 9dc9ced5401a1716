using TestBench.Reports.Record;

namespace TestBench.Reports.Regression;

/// <summary>Finds the same measurement in another run.</summary>
/// <param name="Occurrence">Counts measurements of one name within a scenario.</param>
internal sealed record MeasurementKey(string Scenario, string Name, string Unit, int Occurrence)
{
    public static Dictionary<MeasurementKey, Measurement> Index(ScenarioRecord scenario) => scenario.Measurements()
        .GroupBy(m => (m.Name, m.Unit))
        .SelectMany(same => same.Select((m, occurrence) => (new MeasurementKey(scenario.Id, m.Name, m.Unit, occurrence), m)))
        .ToDictionary();
}
