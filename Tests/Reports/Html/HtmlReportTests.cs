using System.Text.RegularExpressions;
using System.Xml.Linq;
using TestBench.Reports.Html;
using TestBench.Reports.Plots;
using TestBench.Reports.Record;
using static TestBench.Reports.Record.Verdict;
using static TestBench.Tests.Reports.SampleRun;

namespace TestBench.Tests.Reports.Html;

internal sealed partial class HtmlReportTests
{
    [Test]
    public void The_verdict_comes_first_and_only_failures_are_open()
    {
        string html = HtmlReport.Render(RunOf(Row(0, Pass), Row(1, Fail) with { Requirements = ["REQ-02"] }), new RunPlots());
        Assert.That(html, Does.Contain("<body>\n<header class=\"fail\"><strong>fail</strong>"));
        Assert.That(Requirement().Matches(html).Select(match => match.Groups[1].Value), Is.EqualTo(["fail\" open", "in-part\""]));
    }

    [Test]
    public void Hostile_text_stays_text()
    {
        var (header, scenario) = HostileRun();
        string[] pages =
        [
            HtmlReport.Render(RunOf(header, scenario), new RunPlots()),
            FigurePage.Render(Hostile, [new(Hostile, Hostile)], scenario.Plots, [Hostile]),
        ];
        Assert.That(
            pages,
            Has.All.Contains("&lt;script&gt;alert(&quot;x&quot;)").And.None.Contains("<script").And.None.Contains("alert(\""));
        Assert.That(pages.SelectMany(page => page).Where(c => char.IsControl(c) || c == '\u202e').Distinct(), Is.EqualTo("\n"));
    }

    [Test]
    public void The_rows_of_an_outline_make_one_curve()
    {
        var theory = new Series("theory", SeriesStyle.Theory, [4, 6], [1e-2f, 1e-3f]);
        Plot Point(float x) => new("BER", "dB", "BER", [new("device", SeriesStyle.Markers, [x], [1e-3f]), theory]);
        var merged = PlotMerger.Merge([Point(4), Point(5)]).Single();
        Assert.That(merged.Series.Select(series => series.X), Is.EqualTo(new float[][] { [4, 5], [4, 6, float.NaN] }));
    }

    [Test]
    public void Any_points_give_a_well_formed_plot([Values] SeriesStyle style, [Values] bool log)
    {
        float[][] awkward = [[], [0], [float.NaN, float.PositiveInfinity], [-1, 0, 1e-30f, 1e30f], [1e9f, 1e9f]];
        foreach (float[] values in awkward)
        {
            var plot = new Plot("Title", "x", "y", [new("s", style, values, values, values, values)]) { LogY = log };
            var svg = XElement.Parse(SvgCanvas.Render(plot));
            Assert.That(
                svg.ToString(),
                Does.Contain(">Title<").And.Not.Contain("NaN").And.Not.Contain("Infinity").And.Not.Contain("exception"));
        }
    }

    [GeneratedRegex("<details class=\"requirement ([^>]*)>")]
    private static partial Regex Requirement();
}
