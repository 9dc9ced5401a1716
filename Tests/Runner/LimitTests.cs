using TestBench.Engine;
using TestBench.Reports.Record;
using TestBench.Runner.Limits;
using TestBench.Tests.Support;

namespace TestBench.Tests.Runner;

internal sealed class LimitTests
{
    private const string Transmits = "Given 1 s of the test pattern \"v52\"\nWhen the device transmits it as C4FM\n";
    private const string Decodes = "Given 4000 random data bits encoded for 8-PSK\nWhen the device decodes the signal\n";

    [TestCase("at most 120 mA", "A", null, 0.12)]
    [TestCase("at least 1.8kHz", "Hz", 1800, null)]
    [TestCase("between 900 mV and 1.1 V", "mV", 900, 1100)]
    [TestCase("between 0,9 and 1,1 V", "V", 0.9, 1.1)]
    [TestCase("3.3 V ± 5 %", "V", 3.135, 3.465)]
    [TestCase("-5 V ± 10 %", "V", -5.5, -4.5)]
    [TestCase("1800 mV +/- 0.1 V", "V", 1.7, 1.9)]
    [TestCase("0.7 ± 0.1 V", "V", 0.6, 0.8)]
    [TestCase("100 MHz ± 2 ppm", "Hz", 99_999_800, 100_000_200)]
    [TestCase("50 ± 5 %", "%", 45, 55)]
    [TestCase("14 ± 1.5 dBm", "dBm", 12.5, 15.5)]
    [TestCase("14 dBm ± 1.5 dB", "dBm", 12.5, 15.5)]
    [TestCase("at most 1 W", "dBm", null, 30)]
    [TestCase("at most -30 dbm", "uW", null, 1)]
    [TestCase("10 mW ± 10 dB", "dBm", 0, 20)]
    [TestCase("at most 250 us", "ms", null, 0.25)]
    public void A_limit_is_converted_to_the_unit_of_its_value(string text, string unit, double? min, double? max) =>
        Assert.That(StatedLimit.Parse(text).In(Unit.Parse(unit)), Is.EqualTo(new Limit(min, max)));

    [TestCase("at most 5 V", "A", "cannot be converted")]
    [TestCase("at most -11 dB", "dBm", "cannot be converted")]
    [TestCase("at most 5", "Hz", "needs its unit")]
    [TestCase("at least 435 mhz", "Hz", "two ways")]
    [TestCase("at most 120 MA", "A", "two ways")]
    [TestCase("at least 1,000 Hz", "Hz", "ambiguous")]
    [TestCase("at least 1 000", "", "two ways")]
    [TestCase("at least 2.4G", "Hz", "two ways")]
    [TestCase("at least 4.7 k", "", "two ways")]
    [TestCase("3.3 ± 50 mV", "V", "two ways")]
    [TestCase("14 dBm ± 5 %", "dBm", "two ways")]
    [TestCase("25 mW ± 1 dBm", "dBm", "two ways")]
    [TestCase("at most 0 W", "dBm", "has no value")]
    [TestCase("between 1 V and 900 mV", "V", "lower end first")]
    [TestCase("5 ± -1 V", "V", "not negative")]
    public void A_limit_that_cannot_be_read_in_one_way_is_refused(string text, string unit, string cause) => Assert.That(
        () => StatedLimit.Parse(text).In(Unit.Parse(unit)), Throws.TypeOf<InputException>().With.Message.Contains(cause));

    [TestCase("3.35", " is 3.3 V ± 5 %", Verdict.Pass)]
    [TestCase("7.9", " is 3.3 V ± 5 %", Verdict.Fail)]
    [TestCase("7.9", " is 3.3 ± 5 %", Verdict.Error)]
    [TestCase("3.35", " is 3.3 ± 5 %", Verdict.Pass)]
    [TestCase("9", " is 3.3 ± 5 %", Verdict.Fail)]
    [TestCase("7.9", " is 3.3 V ± 5 percent", Verdict.Fail)]
    [TestCase("12", " is 10 ± 20 ppm", Verdict.Error)]
    [TestCase("1.5", " is 0 ± 2 ppm", Verdict.Pass)]
    [TestCase("1000003", " is 1000000 ± 2 ppm", Verdict.Fail)]
    [TestCase("[{\"crc\": 5}]", " is [{}]", Verdict.Fail)]
    [TestCase("[{}]", " is [{}]", Verdict.Pass)]
    [TestCase("53", " is 50 % ± 5 %", Verdict.Pass)]
    [TestCase("0.5", ", in A, is at most 120 mA", Verdict.Fail)]
    [TestCase("\"0.5 A\"", " is at most 120 mA", Verdict.Fail)]
    [TestCase("\"0.1 A\"", " is at most 120 mA", Verdict.Pass)]
    [TestCase("\"0.1 V\"", " is at most 120 mA", Verdict.Error)]
    [TestCase("\"0.1 A\"", " is at most 120", Verdict.Error)]
    [TestCase("\"ERROR\"", " is at most 120 mA", Verdict.Fail)]
    [TestCase("1", " is between 900 mV and 1.1 V", Verdict.Error)]
    [TestCase("3", " is at most 5 widgets", Verdict.Pass)]
    [TestCase("9.91E37", " is at least 5 dBm", Verdict.Error)]
    [TestCase("-9.9E37", " is at most 5 dBm", Verdict.Error)]
    [TestCase("\"9.9E37 V\"", " is at least 5 V", Verdict.Error)]
    public void A_reported_value_meets_its_limit_in_one_unit(string value, string limit, Verdict expected)
    {
        string steps = $"Given the message {{\"v\": {value}}}\nWhen the device runs dut/ask\nThen the answer's \"v\"{limit}";
        var result = EchoDevice.Run(steps).Single();
        Assert.That(result.Verdict, Is.EqualTo(expected), result.Message);
    }

    [TestCase("1.8 kHz ± 10 %", 1620, 1980)]
    [TestCase("between 1.7 and 1.9 kHz", 1700, 1900)]
    public void Any_phrase_takes_its_limit_in_any_unit_of_the_kind(string limit, double minHz, double maxHz)
    {
        var result = Scenarios.RunSteps($"{Transmits}Then the deviation of the outer symbols is {limit}", suite: "c4fm-cqpsk");
        Assert.That(result.Measurements().Single().Limit, Is.EqualTo(Limit.Between(minHz, maxHz)));
        Assert.That(result.Steps[^1].Text, Does.EndWith(limit));
    }

    [Test]
    public void A_unit_of_another_kind_is_named_as_the_mistake() => Assert.That(
        Scenarios.RunSteps($"{Transmits}Then the deviation of the outer symbols is at most 2 V", suite: "c4fm-cqpsk").Message,
        Does.Contain("my.feature:6").And.Contain("V cannot be converted to Hz"));

    [TestCase(Decodes + "Then the output holds at least 0 bits", true)]
    [TestCase(Decodes + "Then it makes at most 4000 bit errors", true)]
    [TestCase(Decodes + "Then the bit error rate is at most 0.9", true)]
    [TestCase("Given the symbols 1\nWhen the device runs psk-tcm/map\nThen the output matches the reference's within 5", true)]
    [TestCase("Given 9600 random data bits\nWhen the device runs c4fm-cqpsk/tx\n"
        + "Then the power above 9 kHz is at most 60 dB of the total", true)]
    [TestCase("Given 9600 random data bits\nWhen the device runs c4fm-cqpsk/tx\n"
        + "Then the power in the 6 kHz wide channels 12.5 kHz to either side is at most 67 dB of that in its own", true)]
    [TestCase(Decodes + "Then it makes at most 40 bit errors", false)]
    [TestCase(Decodes + "Then the output holds at least 1 bits", false)]
    public void A_limit_that_nothing_could_miss_is_flagged(string steps, bool isFlagged)
    {
        var result = Scenarios.RunSteps(steps);
        Assert.That((result.Verdict, result.HasEmptyLimit), Is.EqualTo((Verdict.Pass, isFlagged)), result.Message);
    }

    [Test]
    public void The_margin_of_a_level_in_dBm_is_in_dB()
    {
        var level = Reports.SampleRun.Measure(-12, expanded: 0.5, limit: -11) with { Unit = "dBm" };
        Assert.That(Wording.Describe(level), Does.Contain("limit ≤ -11 dBm, margin +1 dB, uncertainty ± 0.5 dB ("));
    }
}
