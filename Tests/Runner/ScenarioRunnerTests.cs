using System.Runtime.InteropServices;
using TestBench.Reports.Record;
using TestBench.Tests.Support;

namespace TestBench.Tests.Runner;

/// <summary>The ways in which a scenario could pass without having shown anything.</summary>
internal sealed class ScenarioRunnerTests
{
    private const string Encoded = "Given 4000 random data bits encoded for 8-PSK\n";
    private const string Decodes = Encoded + "When the device decodes the signal\n";
    private const string NoError = "\nThen it makes no bit error";
    private const string Decoded = "\nWhen the device decodes the signal" + NoError;

    [Test]
    public void A_sound_scenario_passes() =>
        Assert.That(Scenarios.RunSteps(Decodes + "Then it makes no bit error").Verdict, Is.EqualTo(Verdict.Pass));

    [TestCase(Decodes, "checks nothing")]
    [TestCase("", "checks nothing")]
    [TestCase(Decodes + "Then the report shows the constellation of the stimulus as \"x\"", "checks nothing")]
    [TestCase("Given 8 random data bits\nThen it makes no bit error", "no When step")]
    [TestCase(
        "Given 8 random data bits\nWhen the reference runs psk-tcm/encode\nThen the output equals the reference's",
        "no When step")]
    [TestCase(
        Decodes + "Then it makes no bit eror",
        "my.feature:5: undefined step 'Then it makes no bit eror'; the nearest known phrase is 'Then it makes no bit error'")]
    [TestCase(Decodes + "Then it makes no bit error after the first 4000 bits", "none is left to judge")]
    [TestCase(Decodes + "Then the bit error rate is at most 1", "lies between 0 and 1")]
    [TestCase(Decodes + "Then it makes between 5 and 2 bit errors", "lower end first")]
    [TestCase(
        "Given 0 random data bits\nWhen the device runs psk-tcm/encode\nThen the output equals the reference's",
        "a dead device would pass")]
    [TestCase(
        "Given 8 random data bits\nWhen the device runs psk-tcm/encod\nThen the output equals the reference's", "psk-tcm/encode")]
    [TestCase(
        "Given 8 random data bits\nWhen the device runs psk-tcm/encode with M=9\nThen the output equals the reference's",
        "8 or 16")]
    [TestCase(
        "Given 8 random data bits\nWhen the device runs psk-tcm/encode\nThen the output equals the golden vector \"no.sym\"",
        "no.sym")]
    [TestCase(Decodes + "Given the channel adds noise at 0 dB SNR" + NoError, "(line 5) comes after the last call")]
    [TestCase(Decodes + "And the channel adds noise of 9 rms per rail" + NoError, "(line 5) comes after the last call")]
    [TestCase(Decodes + "Given the setting M=16" + NoError, "(line 5) comes after the last call")]
    [TestCase(Encoded + "And the channel has these paths:\n| delay (samples) | gain | phase (rad) |", "has no rows")]
    [TestCase(Encoded + "And the channel has these paths:", "my.feature:4: 'And the channel has these paths:' needs a table")]
    [TestCase(Encoded + "| M |\n| 16 |", "takes no table")]
    [TestCase(Encoded + "And the DC offset steps by 1 at sample 9000" + Decoded, "would never happen")]
    [TestCase(Encoded + "And one sample in every 9000 is moved by 3 in a random direction" + Decoded, "would never happen")]
    [TestCase(Encoded + "When the device synchronises to the signal\nThen the answer is {}", "any would pass")]
    public void A_scenario_that_cannot_judge_is_an_error(string steps, string cause)
    {
        var result = Scenarios.RunSteps(steps);
        Assert.That(result.Verdict, Is.EqualTo(Verdict.Error));
        Assert.That(result.Message, Does.Contain(cause));
    }

    [Test]
    public void A_broken_device_fails([Values("silence", "constant", "echo", "truncation", "noise")] string fault) =>
        Assert.That(
            Scenarios.RunSteps(Decodes + "Then the bit error rate is at most 0.1", fault: fault).Verdict,
            Is.EqualTo(Verdict.Fail));

    [Test]
    public void A_sample_that_is_no_number_fails_a_spectrum_even_after_its_last_segment()
    {
        using var scratch = new ScratchFolder();
        float[] carrier = [.. Enumerable.Repeat(1f, 40_000)];
        string rig = $$"""
            {
              "equipment": { "p": { "driver": "process", "command": ["cat", "{{scratch.PathOf("answer")}}"] } },
              "functions": { "*": "p" }
            }
            """;
        Verdict With(float last)
        {
            carrier[^1] = last;
            File.WriteAllBytes(scratch.PathOf("answer"), MemoryMarshal.AsBytes(carrier.AsSpan()));
            return Scenarios.RunSteps("Given 8 random data bits\nWhen the device runs c4fm-cqpsk/tx\n"
                + "Then the power above 9 kHz is at most -20 dB of the total", rig).Verdict;
        }

        Assert.That((With(1), With(float.NaN)), Is.EqualTo((Verdict.Pass, Verdict.Fail)));
    }

    [Test]
    public void Too_few_bits_are_inconclusive_even_with_no_error() =>
        Assert.That(
            Scenarios.RunSteps(Decodes + "Then the bit error rate is at most 1e-4").Verdict, Is.EqualTo(Verdict.Inconclusive));

    [Test]
    public void An_unbound_function_never_falls_back_to_the_reference()
    {
        const string rig = """{ "equipment": { "s": { "driver": "simulated" } }, "functions": { "psk-tcm/encode": "s" } }""";
        Assert.That(Scenarios.RunSteps(Decodes + "Then it makes no bit error", rig).Verdict, Is.EqualTo(Verdict.NotTested));
        Assert.That(Scenarios.RunSteps(Decodes + "Then it flies", rig).Verdict, Is.EqualTo(Verdict.Error));
    }

    [TestCase("four-way", Verdict.Inconclusive)]
    [TestCase("guard-band", Verdict.Fail)]
    [TestCase("simple", Verdict.Pass)]
    public void The_rig_chooses_the_decision_rule(string rule, Verdict expected)
    {
        const string steps = "Given 4096 symbols of random data encoded for 8-PSK\nAnd the channel adds noise at 5 dB Eb/N0\n"
            + "When the device synchronises to the signal\nThen the mean growth of the best path metric is at most ";
        double growth = Scenarios.RunSteps(steps + "1").Measurements().Single().Value;
        string rig = $$"""
            { "certificate": { "decisionRule": "{{rule}}" }, "equipment": { "s": { "driver": "simulated" } }, "functions": { "*": "s" } }
            """;
        Assert.That(Scenarios.RunSteps($"{steps}{growth + 1e-5:F7}", rig).Verdict, Is.EqualTo(expected));
    }

    [Test]
    public void A_decimal_comma_is_not_a_thousands_separator()
    {
        const string steps = "Given 40000 random data bits encoded for 8-PSK\nAnd the channel adds noise at LEVEL dB Eb/N0\n"
            + "When the device decodes the signal\nThen it makes at most 0 bit errors";
        double Errors(string level) => Scenarios.RunSteps(steps.Replace("LEVEL", level)).Measurements().Single().Value;
        Assert.That(Errors("3,5"), Is.EqualTo(Errors("3.5")).And.Positive);
    }

    [Test]
    public void A_scenario_alone_repeats_what_it_did_among_others_and_another_seed_does_not()
    {
        var rows = Scenarios.Of("psk-tcm", "@PTC-11").TakeLast(3).ToList();
        static string Figures(ScenarioRecord record) => string.Join(' ', record.Measurements().Select(Wording.Describe));
        string alone = Figures(Scenarios.Run([rows[2]]).Single());
        Assert.That(Figures(Scenarios.Run(rows)[2]), Is.EqualTo(alone));
        Assert.That(Figures(Scenarios.Run([rows[2]], seed: 2).Single()), Is.Not.EqualTo(alone));
    }
}
