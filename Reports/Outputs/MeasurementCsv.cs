using System.Globalization;
using System.Text;
using TestBench.Reports.Record;

namespace TestBench.Reports.Outputs;

/// <summary>Every measurement of one or more runs as RFC 4180 CSV, a row each, at full precision.</summary>
internal static class MeasurementCsv
{
    public const string FileName = "measurements.csv";

    private const string Columns =
        "run,started,device,simulated,seed,suite,requirement,scenario_id,scenario,example,measurement,value,unit,"
        + "limit_min,limit_max,margin,uncertainty_low,uncertainty_high,uncertainty_method,errors,trials,basis,verdict,detail,rig,"
        + "conditions";

    public static string Render(params IEnumerable<RunRecord> runs)
    {
        // Without the byte-order mark Excel reads UTF-8 as the local code page.
        var csv = new StringBuilder("\uFEFF" + Columns + "\r\n");
        foreach (var run in runs)
        {
            string started = run.Header.Started.UtcDateTime.ToString("s", CultureInfo.InvariantCulture) + "Z";
            string ofRun = $"{Text(run.Header.Id)},{started},{Text(RunFacts.DeviceName(run))},"
                + $"{(run.Simulated ? "true" : "false")},{run.Seed}";
            foreach (var (scenario, m) in run.Scenarios.SelectMany(
                scenario => scenario.Measurements().Select(m => (scenario, m))))
            {
                csv.AppendJoin(
                    ',',
                    ofRun, Text(scenario.Suite), Text(string.Join(' ', scenario.Requirements)), Text(scenario.Id),
                    Text(scenario.Name),
                    Text(string.Join(", ", scenario.Row())), Text(m.Name), Number(m.Value), Text(m.Unit),
                    Number(m.Limit.Min), Number(m.Limit.Max), Number(m.Margin),
                    Number(m.Uncertainty.Low), Number(m.Uncertainty.High), Text(m.Uncertainty.Method),
                    Number(m.Uncertainty.Tally?.Errors), Number(m.Uncertainty.Tally?.Trials),
                    Text(m.Basis), m.Verdict.Word(), Text(Wording.Notes(m) ?? ""), Text($"{scenario.Rig}"),
                    Text(scenario.ConditionsInWords())).Append("\r\n");
            }
        }

        return csv.ToString();
    }

    public static string Number(double? value) =>
        value is { } v && double.IsFinite(v) ? v.ToString("R", CultureInfo.InvariantCulture) : "";

    // A spreadsheet runs a cell that starts like a formula, even in quotes. A leading apostrophe keeps it text.
    public static string Text(string text)
    {
        text = Wording.Plain(text);
        string guard = text.TrimStart() is ['=' or '+' or '-' or '@', ..] ? "'" : "";
        return $"\"{guard}{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";
    }
}
