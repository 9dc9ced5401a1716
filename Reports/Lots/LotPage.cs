using TestBench.Reports.Html;
using TestBench.Reports.Record;

namespace TestBench.Reports.Lots;

/// <summary>A lot as a page: its yield, what failed, how each measurement spreads, and the units that need a look.</summary>
internal static class LotPage
{
    public static string Render(LotReport report)
    {
        var lot = report.Lot;
        var page = new HtmlPage($"Lot: {lot.Key.Product}");
        string tone = lot.Key.Simulated ? "caveat" : lot.InPart ? "in-part" : "not-tested";
        page.Add($"<header class=\"{tone}\"><strong>{LotReport.Percent(lot.FirstPassYield)}</strong>");
        page.Add($"<div><h1>{lot.Key.Product}</h1>First-pass yield against {lot.Key.Specification}</div></header>");
        page.AddNotices("caveat", report.Notes());
        page.AddFacts(report.Facts());
        AddFailures(page, lot.Failures());
        AddSpreads(page, report.Spreads);
        AddUnits(page, [.. lot.Units.Where(unit => !unit.PassedFirst || unit.Runs.Count > 1)]);
        return page.ToString();
    }

    private static void AddFailures(HtmlPage page, List<RequirementFailures> failures)
    {
        if (failures.Count == 0)
        {
            return;
        }

        page.Add($"<h2>Failures by requirement</h2><table class=\"list\">");
        page.Add($"<thead><tr><th>Requirement<th>Units in their first run<th>Units in their last run</thead>");
        foreach (var failure in failures)
        {
            page.Add($"<tr><td><b>{failure.Requirement}</b> {failure.Title}<td>{failure.First}<td>{failure.Final}</tr>");
        }

        page.Add($"</table>");
    }

    private static void AddSpreads(HtmlPage page, IReadOnlyList<Spread> spreads)
    {
        page.Add($"<h2>Measurements</h2><p class=\"soft\">From each unit's first run, with the lowest Cpk first. ");
        page.Add($"Red lines are limits, and the triangle is the mean.</p><table class=\"list spreads\">");
        page.Add($"<thead><tr><th>Measurement<th>Histogram<th>Limit<th>Mean<th>Std. dev.<th>Cpk<th>Outside</thead>");
        foreach (var spread in spreads.OrderBy(spread => spread.Cpk ?? (spread.Outside > 0 ? double.MinValue : double.MaxValue)))
        {
            var (key, requirement, scenario) = spread.Name;
            string Quantity(double? value, int digits) => value is { } known ? Wording.Quantity(known, key.Unit, digits) : "–";
            string cpk = spread.Cpk is { } index ? Wording.Number(Math.Round(index, 2)) : "–";
            string withoutValue = spread.WithoutValue > 0 ? $", and {spread.WithoutValue} with no value" : "";
            page.Add($"<tr><td><b>{key.Name}</b><br><small>{requirement} {scenario}</small><td>{HistogramSvg.Draw(spread)}");
            page.Add($"<td>{LimitInWords(spread.Limit, key.Unit)}<td>{Quantity(spread.Mean, 5)}");
            page.Add($"<td>{Quantity(spread.StandardDeviation, 3)}<td>{cpk}");
            page.Add($"<td>{spread.Outside} of {spread.Count}{withoutValue}</tr>");
        }

        page.Add($"</table>");
    }

    private static string LimitInWords(Limit? limit, string unit) => limit switch
    {
        { Min: { } min, Max: { } max } when min == max => $"= {Wording.Quantity(min, unit, 7)}",
        { Min: { } min, Max: { } max } => $"{Wording.Number(min, 7)} to {Wording.Quantity(max, unit, 7)}",
        { Min: { } min } => $"≥ {Wording.Quantity(min, unit, 7)}",
        { Max: { } max } => $"≤ {Wording.Quantity(max, unit, 7)}",
        _ => "differs by unit",
    };

    private static void AddUnits(HtmlPage page, List<LotUnit> units)
    {
        if (units.Count == 0)
        {
            return;
        }

        page.Add($"<h2>Units that did not pass at once</h2><table class=\"list\">");
        page.Add($"<thead><tr><th>Serial number<th>Runs, oldest first<th>First stopped by<th>Final</thead>");
        foreach (var unit in units)
        {
            page.Add($"<tr><td>{unit.Serial}<td>");
            foreach (var run in unit.Runs)
            {
                page.Add(HtmlPage.Badge(run.Standing));
            }

            var final = unit.Last is { } last ? HtmlPage.Badge(last.Standing) : HtmlPage.Badge(Verdict.NotTested, "no result");
            page.Add($"<td>{Wording.Some(unit.First?.Failed.Select(requirement => requirement.Id) ?? [])}<td>{final}</tr>");
        }

        page.Add($"</table>");
    }
}
