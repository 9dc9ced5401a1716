using TestBench.Reports.Html;
using TestBench.Reports.Plots;
using TestBench.Reports.Record;

namespace TestBench.Reports.Regression;

/// <summary>A page with the changes of the latest run, and each measurement plotted over all the runs.</summary>
internal static class TrendPage
{
    /// <param name="runs">Oldest first.</param>
    public static string Render(IReadOnlyList<RunRecord> runs, RunComparison latest)
    {
        var page = new HtmlPage($"Trends: {RunFacts.DeviceName(runs[^1])}");
        var (tone, word) = latest.Verdict switch
        {
            Verdict.Fail => ("fail", "regression"),
            Verdict.Inconclusive => ("inconclusive", "not comparable"),
            _ => ("not-tested", "no regression"),
        };
        page.Add($"<header class=\"{tone}\"><strong>{word}</strong>");
        page.Add(
            $"<div><h1>{RunFacts.DeviceName(runs[^1])}</h1>Run {runs.Count} against run {runs.Count - 1}: "
            + $"{latest.Conclusion}</div></header>");
        page.AddNotices("caveat", latest.Notes());
        foreach (var changes in latest.Changes.GroupBy(change => change.Kind))
        {
            page.Add($"<h2>{Change.Heading(changes.Key)}</h2><table class=\"list\">");
            foreach (var change in changes)
            {
                page.Add($"<tr><td>{change.Subject}<td class=\"why {(change.IsRegression ? "fail" : "")}\">{change.Detail}</tr>");
            }

            page.Add($"</table>");
        }

        page.Add(
            $"<h2>Runs</h2><table "
            + $"class=\"list\"><thead><tr><th>Run<th>Started<th>ID<th>Device<th>Firmware<th>Seed<th>Verdict</thead>");
        foreach (var (index, run) in runs.Index())
        {
            page.Add(
                $"<tr><td>{index + 1}<td>{Wording.Time(run.Header.Started)}<td>{run.Header.Id}<td>{RunFacts.DeviceName(run)}");
            page.Add(
                $"<td>{run.Header.Device.GetValueOrDefault("firmware")}<td>{run.Seed}<td>{HtmlPage.Badge(run.Standing)}</tr>");
        }

        page.Add($"</table><h2>Trends</h2>");
        var samples = runs.SelectMany((run, index) => run.Scenarios.SelectMany(scenario =>
            MeasurementKey.Index(scenario).Select(entry => new Sample(index + 1, scenario, entry.Key, entry.Value))));
        foreach (var requirement in samples.GroupBy(sample => string.Join(' ', sample.Scenario.Requirements)))
        {
            bool regressed = latest.Changes.Any(change =>
                change.IsRegression && $"{change.Subject} ".StartsWith($"{requirement.Key} ", StringComparison.Ordinal));
            AddRequirement(
                page, requirement.Key, [.. requirement.GroupBy(sample => sample.Key).Select(trend => trend.ToList())], regressed);
        }

        return page.ToString();
    }

    private static void AddRequirement(HtmlPage page, string requirement, List<List<Sample>> trends, bool regressed)
    {
        // A plot of a figure that never moved says less than a line of text.
        var moved =
            trends.ToLookup(trend => trend.Exists(sample => !sample.Measurement.Value.Equals(trend[0].Measurement.Value)));
        page.Add(
            $"<details class=\"requirement "
            + $"{(regressed ? "fail" : "not-tested")}\"{(regressed ? " open" : "")}><summary><b>{requirement}</b>");
        page.Add($"<small>{moved[true].Count()} varying, {moved[false].Count()} constant</small></summary><div>");
        foreach (var outline in moved[true].GroupBy(trend => trend[^1].Scenario.Name))
        {
            page.Add($"<p>{outline.Key}</p>");
            page.AddDrawn(outline.Select(trend => SvgCanvas.Render(PlotOf(trend), width: 355, height: 240)));
        }

        foreach (var trend in moved[false])
        {
            var last = trend[^1];
            page.Add(
                $"<p class=\"soft\">{last.Scenario.Title()}: "
                + $"{last.Key.Name} is {Wording.Value(last.Measurement)} in {Wording.Count(trend.Count, "run")}</p>");
        }

        page.Add($"</div></details>");
    }

    private static Plot PlotOf(List<Sample> trend)
    {
        var (_, scenario, _, latest) = trend[^1];
        float[] runs = [.. trend.Select(sample => (float)sample.Run)];
        Series[] series =
        [
            new(
                "measured", SeriesStyle.Markers, runs, Column(m => m.Value), Column(m => m.Uncertainty.Low),
                Column(m => m.Uncertainty.High)),
            new(
                "limit", SeriesStyle.LimitLine, [.. runs, float.NaN, .. runs],
                [.. Column(m => m.Limit.Min), float.NaN, .. Column(m => m.Limit.Max)]),
        ];
        string title = scenario.Example.Count == 0 ? latest.Name : string.Join(", ", scenario.Row());
        return new Plot(title, "run", latest.Unit.Length == 0 ? latest.Name : $"{latest.Name} ({latest.Unit})", series)
        {
            LogY = latest.Uncertainty.Statistical && latest.Limit.Min is null,
            WholeX = true,
        };

        float[] Column(Func<Measurement, double?> figure) =>
            [.. trend.Select(sample => (float)(figure(sample.Measurement) ?? double.NaN))];
    }

    private sealed record Sample(int Run, ScenarioRecord Scenario, MeasurementKey Key, Measurement Measurement);
}
