using System.Xml.Linq;
using TestBench.Reports.Outputs;
using TestBench.Reports.Record;
using static TestBench.Reports.Record.Verdict;
using static TestBench.Tests.Reports.SampleRun;

namespace TestBench.Tests.Reports.Outputs;

internal sealed class JUnitReportTests
{
    [Test]
    public void It_is_green_exactly_when_the_run_passed(
        [Values] Verdict first, [Values(Pass, NotTested)] Verdict second, [Values(2, 3)] int planned)
    {
        var run = RunOf(Header(planned), Rows(first, second));
        var root = XElement.Parse(JUnitReport.Render(run));
        int red = root.Descendants().Count(element => element.Name.LocalName is "failure" or "error");
        Assert.That(red == 0, Is.EqualTo(run.Verdict == Pass));
        Assert.That((int)root.Attribute("failures")! + (int)root.Attribute("errors")!, Is.EqualTo(red));
    }

    [Test]
    public void Hostile_text_stays_text()
    {
        var (header, scenario) = HostileRun();
        var root = XElement.Parse(JUnitReport.Render(RunOf(header, scenario)));
        Assert.That(root.Descendants("script"), Is.Empty);
        Assert.That(root.Descendants("failure").Single().Value, Does.Contain(@"</script>&amp; ]]> \x1B[31m\x00"));
    }
}
