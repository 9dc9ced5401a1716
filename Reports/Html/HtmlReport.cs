using TestBench.Reports.Plots;
using TestBench.Reports.Record;

namespace TestBench.Reports.Html;

/// <summary>report.html: the verdict, then what did not pass, open, then every other requirement, folded.</summary>
internal static class HtmlReport
{
    public const string FileName = "report.html";

    // Each scenario lists its own.
    private const int MostWarningsShown = 5;

    public static string Render(RunRecord run, RunPlots plots)
    {
        var page = new HtmlPage($"{run.Standing.Word()}: {RunFacts.DeviceName(run)}");
        page.Add($"<header class=\"{run.Standing.Tone}\"><strong>{run.Standing.Word()}</strong>");
        page.Add($"<div><h1>{RunFacts.DeviceName(run)}</h1>");
        if (!run.Coverage.Whole)
        {
            page.Add($"<b>Tested: {run.Coverage}.</b><br>");
        }

        page.Add($"Requirements: {Wording.Tally(run.Requirements)}.");
        page.Add($"Scenarios: {Wording.Tally(run.Scenarios.Select(scenario => scenario.Verdict))}.<br>");
        page.Add(
            $"<small>{Wording.Time(run.Header.Started)} · seed {run.Seed} · <a href=\"#run\">run "
            + $"{run.Header.Id}</a></small></div></header>");
        page.AddNotices("error", run.Problems);
        page.AddNotices("caveat", run.Caveats);
        page.AddNotices("caveat", run.Scenarios.SelectMany(scenario => scenario.Warnings).Distinct().Take(MostWarningsShown));

        var suites = run.Requirements.GroupBy(requirement => requirement.Suite).ToList();
        AddOverview(page, run, suites);

        var troubled = run.Requirements.Where(IsTroubled).OrderBy(requirement => requirement.Verdict).ToList();
        AddSection($"<h2>What did not pass</h2>", troubled);
        foreach (var suite in suites)
        {
            var record = run.Header.Suites.FirstOrDefault(known => known.Id == suite.Key);
            AddSection(
                $"<h2>{record?.TitleWithEdition() ?? suite.Key} <small>{suite.Key} {record?.Document}</small></h2>",
                [.. suite.Where(r => !IsTroubled(r))]);
        }

        page.Add($"<h2 id=\"run\">This run</h2>");
        page.AddFacts([.. RunFacts.All(run), new("Evidence", RunFacts.Evidence(run))]);
        page.Add($"<p class=\"soft\">{run.Header.DecisionRule.Statement()}</p>");
        return page.ToString();

        void AddSection(Markup heading, List<RequirementResult> requirements)
        {
            if (requirements.Count > 0)
            {
                page.Add(heading);
                requirements.ForEach(
                    requirement => RequirementSection.Add(page, requirement, plots, open: IsTroubled(requirement)));
            }
        }
    }

    /// <summary>The fragment that leads to a requirement.</summary>
    public static string Anchor(string suite, string requirement) =>
        $"{Uri.EscapeDataString(suite)}.{Uri.EscapeDataString(requirement)}";

    private static bool IsTroubled(RequirementResult requirement) => requirement.Verdict < Verdict.Pass;

    private static void AddOverview(HtmlPage page, RunRecord run, List<IGrouping<string, RequirementResult>> suites)
    {
        page.Add($"<table class=\"list\">");
        foreach (var suite in suites.OrderBy(suite => suite.Min(requirement => requirement.Verdict)))
        {
            string? title = run.Header.Suites.FirstOrDefault(known => known.Id == suite.Key)?.Title;
            page.Add($"<tr><th title=\"{title}\"><nobr>{suite.Key}</nobr></th><td>");
            foreach (var r in suite)
            {
                page.Add(
                    $"<a class=\"chip {r.Standing.Tone}{(r.PartlyTested ? " partly" : "")}\" href=\"#{Anchor(r.Suite, r.Id)}\"");
                page.Add($" title=\"{Wording.Outcome(r)}: {r.Title}\">{r.Id}</a>");
            }

            page.Add($"</td><td class=\"soft\">{Wording.Tally(suite)}</td></tr>");
        }

        page.Add($"</table>");
    }
}
