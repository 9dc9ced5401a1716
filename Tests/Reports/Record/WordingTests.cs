using TestBench.Reports.Record;
using static TestBench.Tests.Reports.SampleRun;

namespace TestBench.Tests.Reports.Record;

internal sealed class WordingTests
{
    [TestCase(2.5e-4, "2.5e-4")]
    [TestCase(0.25312, "0.2531")]
    [TestCase(1234567, "1234567")]
    [TestCase(-0.0, "0")]
    [TestCase(double.NaN, "no value")]
    public void Numbers_read_as_an_engineer_writes_them(double value, string expected) =>
        Assert.That(Wording.Number(value), Is.EqualTo(expected));

    [Test]
    public void Rounding_never_puts_a_failing_value_on_its_limit() =>
        Assert.That(Wording.Value(Measure(5.00002)), Is.EqualTo("5.00002 %"));

    [Test]
    public void A_limit_shows_without_the_noise_of_its_arithmetic() =>
        Assert.That(Wording.Limit(Measure(0.3) with { Limit = Limit.Within(0.3, 0.1) }), Is.EqualTo("0.2 to 0.4 %"));

    [Test]
    public void A_failure_is_one_line_with_all_its_figures() => Assert.That(
        Wording.Reason(Row(0, Verdict.Fail)),
        Is.EqualTo("EVM: 7 %, limit ≤ 5 %, margin -2 %, uncertainty ± 0.2 % (expanded, k = 2); worst at symbol 17"));

    [Test]
    public void Control_characters_are_spelt_out() =>
        Assert.That(Wording.Plain("Müller\u001b[2J\u009b\u202e\n"), Is.EqualTo(@"Müller\x1B[2J\x9B\u202E\x0A"));
}
