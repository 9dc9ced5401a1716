using TestBench.Reports.Plots;
using TestBench.Reports.Record;

namespace TestBench.Reports.Html;

/// <summary>One requirement in report.html: its source, each measurement with its margin, and its plots.</summary>
internal static class RequirementSection
{
    public static void Add(HtmlPage page, RequirementResult requirement, RunPlots plots, bool open)
    {
        page.Add($"<details class=\"requirement {requirement.Standing.Tone}\"{(open ? " open" : "")}><summary>");
        page.Add($"{HtmlPage.Badge(requirement.Standing, Wording.Outcome(requirement))} <b>{requirement.Id}</b>");
        page.Add($"{(requirement.Title == requirement.Id ? "" : requirement.Title)}");
        var verdicts = requirement.Scenarios.Select(scenario => scenario.Verdict);
        page.Add($"<small>{(requirement.Scenarios.Count > 0 ? Wording.Tally(verdicts) : "")}</small></summary>");
        page.Add($"<div id=\"{HtmlReport.Anchor(requirement.Suite, requirement.Id)}\">");

        var measurements = requirement.Scenarios.SelectMany(scenario => scenario.Measurements()).ToList();
        AddList(page, "Source", requirement.Scenarios.Select(scenario => scenario.Source));
        AddList(page, "Basis of limits", measurements.Select(m => m.Basis));
        AddList(page, "Uncertainty", measurements.Select(m => m.Uncertainty.Method).Where(method => method != "exact"));
        AddList(
            page, "Golden vectors", requirement.Scenarios.SelectMany(s => s.GoldenVectors).Select(v => $"{v.Name} ({v.Origin})"));

        // What passed is folded away under what did not, so that one bad row of a hundred is the one in view.
        var troubled = requirement.Scenarios.ToLookup(scenario => scenario.Verdict < Verdict.Pass);
        AddTable(page, [.. troubled[true].OrderBy(scenario => scenario.Verdict)]);
        bool fold = troubled[true].Any() && troubled[false].Any();
        if (fold)
        {
            page.Add($"<details><summary class=\"soft\">{Wording.Count(troubled[false].Count(), "other scenario")}</summary>");
        }

        AddTable(page, [.. troubled[false]]);
        if (fold)
        {
            page.Add($"</details>");
        }

        bool hasScenarios = requirement.Specified > 0;
        string absence = hasScenarios ? "No scenario of this requirement ran." : "No scenario tests this requirement.";
        page.AddNotices("not-tested", requirement.Scenarios.Count == 0 ? [absence] : []);
        page.AddDrawn(plots.Of(requirement).Select(plot => plot.Svg));
        page.Add($"</div></details>");
    }

    private static void AddList(HtmlPage page, string label, IEnumerable<string?> items)
    {
        if (items.OfType<string>().Distinct().ToList() is [_, ..] distinct)
        {
            page.Add($"<p><span class=\"soft\">{label}:</span> {string.Join("; ", distinct)}</p>");
        }
    }

    private static void AddTable(HtmlPage page, List<ScenarioRecord> scenarios)
    {
        if (scenarios.Count == 0)
        {
            return;
        }

        page.Add($"<table class=\"rows\"><thead><tr><th>Scenario and measurement");
        page.Add($"<th>Value<th>Limit<th>Margin<th>Uncertainty<th>Verdict</thead>");
        foreach (var scenario in scenarios)
        {
            page.Add($"<tbody class=\"{scenario.Verdict.Word()}\"><tr><td colspan=\"5\">");
            AddScenario(page, scenario);
            page.Add($"<td>{HtmlPage.Badge(scenario.Verdict)}");
            AddLines(page, "soft", scenario.Conditions.Count > 0 ? [$"Conditions: {scenario.ConditionsInWords()}"] : []);
            AddLines(page, "soft", scenario.Remarks);
            AddLines(page, "why caveat", scenario.Warnings);
            foreach (var m in scenario.Measurements())
            {
                AddMeasurement(page, m);
            }

            foreach (var comparison in scenario.Comparisons)
            {
                page.Add($"<tr class=\"soft\"><td class=\"name\">{comparison.Name}");
                page.Add($"<td class=\"figure\">{Wording.Quantity(comparison.Value, comparison.Unit)}");
                page.Add($"<td colspan=\"4\">for comparison, not judged");
            }

            AddLines(page, "why", scenario.Message is { } message ? [message] : []);
            page.Add($"</tbody>");
        }

        page.Add($"</table>");
    }

    private static void AddLines(HtmlPage page, string style, IEnumerable<string> lines)
    {
        foreach (string line in lines)
        {
            page.Add($"<tr><td class=\"name {style}\" colspan=\"6\">{line}</td>");
        }
    }

    private static void AddMeasurement(HtmlPage page, Measurement m)
    {
        page.Add($"<tr class=\"{m.Verdict.Word()}\"><td class=\"name\" title=\"{m.Basis}\">{m.Name}");
        if (Wording.Notes(m) is { } notes)
        {
            page.Add($"<div class=\"{(m.Verdict == Verdict.Pass ? "soft" : "why")}\">{notes}</div>");
        }

        page.Add($"<td class=\"figure\"><b>{Wording.Value(m)}</b><td class=\"figure\">{Wording.Limit(m)}");
        page.Add($"<td class=\"figure\">{Wording.Margin(m)}<td class=\"figure\">{Wording.Uncertainty(m)}");
        page.Add($"<td class=\"figure why\">{(m.Verdict == Verdict.Pass ? "" : Wording.Outcome(m))}</td>");
    }

    private static void AddScenario(HtmlPage page, ScenarioRecord scenario)
    {
        page.Add($"<details class=\"scenario\"><summary>{scenario.Title()}</summary><div><ol>");
        foreach (var step in scenario.Steps)
        {
            string mark = step.Verdict == Verdict.NotTested ? " (not applied)" : "";
            page.Add($"<li class=\"{step.Verdict.Word()}\"><b>{step.Keyword}</b> {step.Text}{mark}</li>");
        }

        page.Add(
            $"</ol><p class=\"soft\">{scenario.File}:{scenario.Line} · {Wording.Quantity(scenario.DurationSeconds, "s", 2)}</p>");
        AddList(page, "Rig", scenario.Rig is { } rig ? [$"{rig}"] : []);
        AddList(page, "Calls", scenario.Routes.Select(route => $"{route.Function} {route.Arguments} on {route.Equipment}"));
        AddList(
            page, "Golden vectors", scenario.GoldenVectors.Select(vector => $"{vector.Name} ({vector.Origin}: {vector.Source})"));
        foreach (var file in scenario.Evidence)
        {
            page.Add($"<a href=\"./{file.Path}\">{file.Name}</a> <small>{RunFacts.Size(file.Bytes)}</small>");
        }

        AddList(page, "Left out for size", scenario.OmittedEvidence);
        page.Add($"<p><span class=\"soft\">Repeat:</span> <code>{scenario.Repeat}</code></p></div></details>");
    }
}
