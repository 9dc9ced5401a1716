using TestBench.Engine.Text;
using TestBench.Reports.Outputs;
using static TestBench.Tests.Reports.SampleRun;

namespace TestBench.Tests.Reports.Outputs;

internal sealed class MeasurementCsvTests
{
    [Test]
    public void Numbers_stay_numbers_and_formulas_become_text()
    {
        var (header, scenario) = HostileRun();
        string csv = MeasurementCsv.Render(RunOf(header, scenario), RunOf(Row(0, Measure(-1.0 / 3, 0.2))));
        var rows = CsvTable.Parse(csv.TrimStart('\uFEFF'), "measurements.csv").Rows;

        Assert.That(rows, Has.Count.EqualTo(2));
        Assert.That(
            new[] { rows[0]["device"], rows[0]["measurement"], rows[0]["detail"] },
            Has.All.StartsWith("'=1+1 <script>alert(\"x\")"));
        Assert.That((rows[0].Number("margin"), rows[1].Number("value")), Is.EqualTo((-2.0, -1.0 / 3)));
    }
}
