using System.Text;
using TestBench.Reports.Outputs;
using TestBench.Reports.Record;
using static TestBench.Reports.Outputs.MeasurementCsv;

namespace TestBench.Reports.Lots;

/// <summary>One lot among the runs of a shelf, with all that was left out of it.</summary>
/// <param name="All">Every lot of the shelf, as they are numbered from 1.</param>
internal sealed record LotReport(Lot Lot, IReadOnlyList<Lot> All, RunShelf Shelf)
{
    private const int FewestUnitsForCpk = 30;

    private const string Columns = "product,simulated,requirement,scenario_id,scenario,measurement,unit,limit_min,limit_max,"
        + "count,without_value,outside,mean,standard_deviation,min,max,cpk";

    public IReadOnlyList<Spread> Spreads { get; } = Lot.Spreads();

    public static string Percent(double share) => $"{Math.Round(100 * share, 1, MidpointRounding.ToZero)} %";

    public IEnumerable<NamedValue> Facts() =>
    [
        new("Units", $"{Lot.Units.Count}, in {Wording.Count(Lot.Runs, "run")}"),
        new("First-pass yield", $"{Percent(Lot.FirstPassYield)} ({Lot.PassedFirst} of {Lot.Units.Count})"),
        new("Final yield", $"{Percent(Lot.FinalYield)} ({Lot.Passed} of {Lot.Units.Count})"),
        new("Retests", $"{Lot.Retests}, of {Wording.Count(Lot.Units.Count(unit => unit.Retests > 0), "unit")}"),
        new("Without a result", $"{Wording.Count(Lot.RunsWithoutResult, "run")}, {Wording.Count(Lot.Undecided, "unit")}"),
    ];

    /// <summary>Whatever makes the figures mean less, or is not in them.</summary>
    public IEnumerable<string> Notes()
    {
        if (Lot.Key.Simulated)
        {
            yield return "Simulated: these runs say nothing of hardware.";
        }

        if (Lot.InPart)
        {
            yield return "Tested in part: the units that passed were not put to the whole specification.";
        }

        var results = Lot.Units.SelectMany(unit => unit.Decided);
        var firmware = results.Select(run => run.Firmware).OfType<string>().Distinct().ToList();
        if (firmware.Count > 1)
        {
            yield return $"Mixed firmware: {Wording.Some(firmware)}.";
        }

        if (Lot.Units.Count < FewestUnitsForCpk && Spreads.Any(spread => spread.Cpk is not null))
        {
            yield return $"Few units: Cpk is rough for fewer than {FewestUnitsForCpk}.";
        }

        foreach (var (index, other) in All.Index().Where(lot => lot.Item != Lot))
        {
            string difference = $"{other.Key}" == $"{Lot.Key}" ? "; other scenarios, files or decision rule" : "";
            yield return $"Left out: group {index + 1}, with {Wording.Count(other.Runs, "run")} ({other.Key}{difference}).";
        }

        if (Shelf.Runs.Count(run => run.Serial is null) is > 0 and int unnamed)
        {
            yield return $"Left out: {Wording.Count(unnamed, "run")} without a serial number.";
        }

        foreach (string cause in Shelf.Unread)
        {
            yield return $"Left out: {cause}.";
        }
    }

    public object Json() => new
    {
        Lot.Key.Product,
        Lot.Key.Specification,
        Lot.Key.Simulated,
        Lot.InPart,
        Units = Lot.Units.Count,
        Lot.Passed,
        Lot.PassedFirst,
        Lot.Undecided,
        Lot.FirstPassYield,
        Lot.FinalYield,
        Lot.Runs,
        Lot.Retests,
        Lot.RunsWithoutResult,
        Notes = Notes(),
        Failures = Lot.Failures(),
        Measurements = Spreads.Select(MeasurementJson),
        Serials = Lot.Units.Select(unit => new
        {
            unit.Serial,
            First = unit.First?.Standing.Verdict,
            Final = unit.Last?.Standing.Verdict,
            Runs = unit.Runs.Select(run => run.Id),
        }),
    };

    /// <summary>A row for each measurement, in the form of <see cref="MeasurementCsv"/>.</summary>
    public string Csv()
    {
        var csv = new StringBuilder("\uFEFF" + Columns + "\r\n");
        foreach (var spread in Spreads)
        {
            var (key, requirement, scenario) = spread.Name;
            csv.AppendJoin(
                ',',
                Text(Lot.Key.Product), Lot.Key.Simulated ? "true" : "false",
                Text(requirement), Text(key.Scenario), Text(scenario), Text(key.Name), Text(key.Unit),
                Number(spread.Limit?.Min), Number(spread.Limit?.Max),
                spread.Count, spread.WithoutValue, spread.Outside,
                Number(spread.Mean), Number(spread.StandardDeviation),
                Number(spread.Histogram?.From), Number(spread.Histogram?.To), Number(spread.Cpk)).Append("\r\n");
        }

        return csv.ToString();
    }

    private static object MeasurementJson(Spread spread) => new
    {
        spread.Name.Requirement,
        ScenarioId = spread.Name.Key.Scenario,
        spread.Name.Scenario,
        spread.Name.Key.Name,
        spread.Name.Key.Unit,
        spread.Limit,
        spread.Count,
        spread.WithoutValue,
        spread.Outside,
        spread.Mean,
        spread.StandardDeviation,
        spread.Cpk,
        spread.Histogram,
    };
}
