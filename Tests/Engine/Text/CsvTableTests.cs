using TestBench.Engine;
using TestBench.Engine.Text;

namespace TestBench.Tests.Engine.Text;

internal sealed class CsvTableTests
{
    [TestCase("k,tap\n0,0.5\n1,-1e-3\n")]
    [TestCase("# Table 1\n\nk;tap\r\n0;0,5\r\n;\r\n1;-0,001\r\n")]
    [TestCase("Shaper taps,,\nK , Tap,\n\"0\",\"0,5\",\n1,−0.001,")]
    [TestCase("sep=;\nShaper taps, as printed\nk;tap\n0;0,5\n1;-1E-03")]
    [TestCase("k\ttap\n0\t0,5\n1\t-0,001")]
    [TestCase("Shaper taps\ntap\n0.5\n-0.001")]
    public void Every_way_of_saving_a_table_gives_the_same_numbers(string text) =>
        Assert.That(CsvTable.Parse(text, "t.csv").Numbers("tap"), Is.EqualTo(new[] { 0.5, -0.001 }));

    [Test]
    public void Quotes_protect_separators_and_quotes() =>
        Assert.That(CsvTable.Parse("a,b\n1,\"x; \"\"y\"\", z\"", "t.csv").Rows[0]["b"], Is.EqualTo("x; \"y\", z"));

    [TestCase("k,tap\n0,0,5", "t.csv:2: the row has 3 cells")]
    [TestCase("k,tap\n\n# c\n0,abc", "t.csv:4: column tap: 'abc' is not a number")]
    [TestCase("k,tpa\n0,1", "unknown column 'tap'")]
    [TestCase("0,1\n1,2", "t.csv:1: expected a row of column names")]
    [TestCase("tap\n0,5\n0,25", "t.csv:2: expected a row of column names")]
    [TestCase("k,tap\n0,\"1", "t.csv:2: a quote")]
    [TestCase("tap,tap\n0,1", "two columns")]
    [TestCase("# nothing", "empty")]
    public void A_bad_table_is_refused_with_its_place(string text, string message) =>
        Assert.That(() =>
            CsvTable.Parse(text, "t.csv").Numbers("tap"), Throws.TypeOf<InputException>().With.Message.Contains(message));

    [Test]
    public void A_point_that_may_separate_thousands_is_refused_beside_decimal_commas()
    {
        var table = CsvTable.Parse("Offset (Hz);Limit dB\n8.000;-10,5\n9000;-1,250", "t.csv");
        Assert.That(table.Numbers("limit_db"), Is.EqualTo(new[] { -10.5, -1.25 }));
        Assert.That(() =>
            table.Numbers("offset_hz"), Throws.Exception.With.Message.Contains("t.csv:2").And.Message.Contains("ambiguous"));
    }
}
