using TestBench.Reports.Record;
using TestBench.Tests.Support;

namespace TestBench.Tests.Runner;

internal sealed class WordChoiceTests
{
    private const string Signal = "Given 20000 symbols of random data encoded for 8-PSK\n";
    private const string Noise = "And the channel adds noise at 6 dB Eb/N0\n";
    private const string Decoded = "When the device decodes the signal with auto=off\nThen the bit error rate is at most 2e-2";
    private const string Sectors = "When the device runs psk-tcm/sector\nThen the output equals the reference's";

    [TestCase(Noise + Decoded, "8-bit words, rounded")]
    [TestCase(Noise + "And the channel changes the level by -60 dB\n" + Decoded, "8-bit words, rounded")]
    [TestCase(Noise + "And the level steps by -20 dB at sample 9000\n" + Decoded, "16-bit words, rounded")]
    [TestCase(Noise + "And the level steps by -70 dB at sample 9000\n" + Decoded, "32-bit floats")]
    [TestCase(Noise + "And samples 10 to 12 are lost in silence\n" + Decoded, "32-bit floats")]
    [TestCase("And the channel adds noise at 30 dB Eb/N0\n" + Decoded, "16-bit words, rounded")]
    [TestCase(Decoded, "32-bit floats")]
    [TestCase(Noise + Sectors, "32-bit floats")]
    public void The_word_is_the_shortest_whose_error_cannot_show(string steps, string word)
    {
        using var board = new CountedBoard();

        var record = Run(Signal + steps, board);

        Assert.That(record.Verdict, Is.EqualTo(Verdict.Pass), record.Message);
        Assert.That(record.Conditions.Single(each => each.Name == "input samples").Value, Is.EqualTo(word));
    }

    [TestCase(Noise + Decoded, "s8", Verdict.Pass)]
    [TestCase(Noise + "And the level steps by -20 dB at sample 9000\n" + Decoded, "s8", Verdict.NotTested)]
    [TestCase(Noise + "And the level steps by -70 dB at sample 9000\n" + Decoded, "s8 s16", Verdict.NotTested)]
    [TestCase("And the channel rotates the carrier by 10 degrees\n" + Sectors, "s16", Verdict.Pass)]
    [TestCase("And the channel rotates the carrier by 0.0001 degrees\n" + Sectors, "s16", Verdict.NotTested)]
    public void A_device_without_floats_is_tested_only_as_far_as_its_words_reach(string steps, string words, Verdict verdict)
    {
        using var board = new CountedBoard(words);

        var record = Run(Signal + steps, board);

        Assert.That(record.Verdict, Is.EqualTo(verdict), record.Message);
        Assert.That(record.Message, verdict == Verdict.Pass ? Is.Null : Does.Contain("bits in which the device takes"));
    }

    [Test]
    public void A_labs_own_limit_on_samples_gets_them_unrounded()
    {
        using var board = new CountedBoard();

        var record = Run(
            "Given the symbols 0, 1, 2\nWhen the device runs psk-tcm/map\nThen the mean power of the output is 0 ± 1e-5 dB",
            board);

        Assert.That(record.Verdict, Is.EqualTo(Verdict.Pass), record.Message);
        Assert.That(record.ConditionsInWords(), Does.Contain("32-bit floats"));
    }

    // Rounded to 16 bits, what leaks through would be gone, and any rejection would read as perfect.
    [Test]
    public void A_stop_band_is_measured_as_in_process()
    {
        using var board = new CountedBoard();
        using var scratch = new ScratchFolder();
        var scenarios = Scenarios.Of("c4fm-cqpsk")
            .Where(each => each.Name.StartsWith("The narrow IF filter passes", StringComparison.Ordinal)).ToList();

        IEnumerable<double> Values(string? rig) =>
            Scenarios.Run(scenarios, rig).SelectMany(record => record.Measurements()).Select(each => each.Value);

        Assert.That(Values(scratch.Write("rig.json", board.Rig)), Is.Not.Empty.And.EqualTo(Values(null)));
    }

    [Test]
    public void Compact_streams_take_a_quarter_of_the_bytes_and_leave_the_error_rate_as_it_is()
    {
        const string Steps = "Given the test is run 5 times\n" + Signal + "And the channel adds noise at 4 dB Eb/N0\n" + Decoded;
        using var plain = new CountedBoard(words: null);
        using var compact = new CountedBoard();

        double exactRate = Run(Steps, plain).Measurements().Single().Value;
        double roundedRate = Run(Steps, compact).Measurements().Single().Value;

        Assert.That(roundedRate, Is.EqualTo(exactRate).Within(10).Percent);
        Assert.That(compact.Bytes, Is.LessThan(plain.Bytes / 4));
    }

    private static ScenarioRecord Run(string steps, CountedBoard board) => Scenarios.RunSteps(steps, board.Rig, suite: "psk-tcm");
}
