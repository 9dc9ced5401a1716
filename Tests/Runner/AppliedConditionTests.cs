using TestBench.Engine;
using TestBench.Reports.Record;
using TestBench.Tests.Support;

namespace TestBench.Tests.Runner;

/// <summary>What a result shows as its conditions is what reached the device.</summary>
internal sealed class AppliedConditionTests
{
    private const string Encoded = "Given 2000 random data bits encoded for 8-PSK\n";
    private const string Noise = "Given the channel adds noise at -5 dB Eb/N0\n";
    private const string Decodes = "When the device decodes the signal\n";
    private const string Judged = Decodes + "Then it makes no bit error";
    private const string OnChannel = """
        Given the message {"v": 1}
        When the device runs dut/ask with channel=<n>
        Then the answer's "v" is exactly 1
        Examples:
          | n |
          | 1 |
          | 2 |
        """;

    [TestCase("the channel adds noise at -5 dB Eb/N0")]
    [TestCase("the channel rotates the carrier by 10 degrees")]
    public void An_impairment_that_a_new_stimulus_throws_away_is_an_error(string impairment)
    {
        var result = Scenarios.RunSteps($"{Encoded}And {impairment}\n{Encoded}{Judged}");
        Assert.That(result.Verdict, Is.EqualTo(Verdict.Error));
        Assert.That(result.Message, Does.Contain("(line 4) never reaches the device, since line 5 makes a new stimulus"));
    }

    [TestCase("Given 8 random data bits\n" + Encoded + Judged, "a later step makes a new stimulus")]
    [TestCase("Given the setting M=16\n" + Encoded + Judged, "no function that is called after it takes that value")]
    public void A_step_without_effect_is_warned_of_and_not_shown_as_applied(string steps, string warning)
    {
        var result = Scenarios.RunSteps(steps);
        Assert.That((result.Verdict, result.Steps[0].Verdict), Is.EqualTo((Verdict.Pass, Verdict.NotTested)));
        Assert.That(result.Warnings.Single(), Does.Contain("my.feature:3").And.Contain(warning));
    }

    [TestCase(Encoded + Noise + Decodes + Encoded + Judged, 1)]
    [TestCase(Encoded + Judged + "\n" + Noise + Decodes, 3)]
    public void An_impairment_whose_answer_is_never_judged_is_no_condition(string steps, int noiseStep)
    {
        var result = Scenarios.RunSteps(steps);
        Assert.That(result.Steps[noiseStep].Verdict, Is.EqualTo(Verdict.NotTested));
        Assert.That(result.Warnings.Single(), Does.Contain("no step judges the device's answer to it"));
    }

    [TestCase("Given the channel adds noise at 1e9 dB Eb/N0\n", "so faint a noise")]
    [TestCase("Given the channel has these paths:\n|delay (samples)|gain|phase (rad)|Doppler|\n|0|1|0|9|\n", "column 'Doppler'")]
    public void A_condition_that_the_channel_does_not_bring_about_is_warned_of(string step, string warning) =>
        Assert.That(Scenarios.RunSteps(Encoded + step + Judged).Warnings.Single(), Does.Contain(warning));

    [Test]
    public void Two_values_for_one_setting_are_an_error() => Assert.That(
        Scenarios.RunSteps($"Given the settings auto=off, auto=on\n{Encoded}{Judged}").Message,
        Does.Contain("auto=off and auto=on cannot both hold"));

    [TestCase("", "the outline has no examples")]
    [TestCase("\nExamples:\n| channel |\n| 1 |", "did you mean 'channel'?")]
    public void A_placeholder_that_is_never_filled_in_is_refused(string examples, string cause) => Assert.That(
        () => EchoDevice.Run($"Given the message {{\"n\": \"<chanel>\"}}\n{EchoDevice.Steps}{examples}"),
        Throws.TypeOf<InputException>().With.Message.Contains("my.feature:3").And.Message.Contains(cause));

    [Test]
    public void A_column_that_no_step_uses_is_no_condition()
    {
        var rows = EchoDevice.Run($"{EchoDevice.Steps}\nExamples:\n| volts |\n| 3.0 |\n| 3.6 |");
        Assert.That(rows.Select(row => row.Title()), Is.EqualTo(new[] { "One [line=8]", "One [line=9]" }));
        Assert.That(rows[0].Warnings.Single(), Does.Contain("no step uses the column 'volts'"));
    }

    [Test]
    public void A_setting_that_the_route_does_not_carry_is_an_error_unless_it_is_the_default()
    {
        var rows = EchoDevice.Run(OnChannel);
        Assert.That(rows.Select(row => row.Verdict), Is.EqualTo(new[] { Verdict.Pass, Verdict.Error }));
        Assert.That(rows[1].Message, Does.Contain("channel=2 cannot reach the device"));
        Assert.That((rows[0].Routes.Single().Arguments, rows[0].Title()), Is.EqualTo(("", "One [line=8]")));
        Assert.That(rows[0].Warnings.Single(), Does.Contain("channel=1 does not reach d"));
    }

    [TestCase("\"sh\", \"-c\", \"cat\", \"{channel}\"", "\"d\"")]
    [TestCase("\"cat\"", """{ "via": "d", "only": { "channel": [2] } }""")]
    [TestCase("\"cat\"", """{ "via": "d", "detects": ["channel"] }""")]
    public void The_rig_can_say_how_the_device_has_a_setting(string command, string binding)
    {
        var row = EchoDevice.Run(OnChannel, command, binding)[1];
        Assert.That((row.Verdict, row.Routes.Single().Arguments, row.Warnings.Count), Is.EqualTo((Verdict.Pass, "channel=2", 0)));
    }

    [TestCase("""Then the answer's "missing" is at most 1""", Verdict.Fail)]
    [TestCase("Then it makes no bit error", Verdict.Error)]
    public void A_check_that_cannot_be_made_does_not_skip_the_step_that_puts_the_device_back(string check, Verdict expected)
    {
        using var scratch = new ScratchFolder();
        string heard = scratch.PathOf("heard");
        var result = EchoDevice.Run(
            $$"""
            Given the message {"tx": 1}
            When the device runs dut/ask
            {{check}}
            Given the message {"tx": 0}
            When the device runs dut/ask
            """,
            $"\"tee\", \"-a\", \"{heard}\"").Single();

        Assert.That(result.Verdict, Is.EqualTo(expected));
        Assert.That(File.ReadAllLines(heard), Is.EqualTo(new[] { """{"tx":1}""", """{"tx":0}""" }));
    }

    [Test]
    public void A_bench_that_breaks_down_warns_of_the_steps_it_left_out() => Assert.That(
        EchoDevice.Run($"{EchoDevice.Steps}\n{EchoDevice.Steps}", "\"false\"").Single().Warnings.Single(),
        Does.Contain("my.feature:7").And.Contain("RF may still be on"));

    [TestCase("Given spectra are measured in a resolution bandwidth of 3 kHz\nAnd 9600 random data bits",
        "the power in the 6 kHz wide channels 12.5 kHz to either side is at most -9 dB of that in its own", "too coarse")]
    [TestCase("Given 600 random data bits", "the power above 9 kHz is at most -9 dB of the total", "too short")]
    [TestCase("Given 9600 random data bits", "the modulation fidelity is at most 5 %", "use a suite's When step")]
    public void A_measurement_outside_the_range_of_its_method_is_an_error(string given, string then, string cause)
    {
        var result = Scenarios.RunSteps($"{given}\nWhen the device runs c4fm-cqpsk/tx\nThen {then}");
        Assert.That(result.Verdict, Is.EqualTo(Verdict.Error));
        Assert.That(result.Message, Does.Contain(cause));
    }
}
