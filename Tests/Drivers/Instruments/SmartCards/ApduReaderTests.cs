using TestBench.Cli;
using TestBench.Drivers.Simulators;
using TestBench.Drivers.Simulators.Cards;
using TestBench.Drivers.Simulators.SmartCards;
using TestBench.Engine.Cards;
using TestBench.Reports.Record;
using TestBench.Tests.Support;
using static TestBench.Reports.Record.Verdict;

namespace TestBench.Tests.Drivers.Instruments.SmartCards;

/// <summary>The APDU steps, through each real driver, on the simulated card.</summary>
internal sealed class ApduReaderTests
{
    private const string Select = "When the card is sent the APDU 00A4000C [0101]\n";
    private const string ReadFour = Select + "And the card is sent the APDU 00B00000 04\n";

    private static readonly string[] Readers = ["T=0", "T=1", "T=1'", "PN532"];

    [SetUp]
    public void SetPin() => Environment.SetEnvironmentVariable("CARD_PIN", "1234");

    [TestCase("T=0", "T=0 at 115200 Bd")]
    [TestCase("T=1", "T=1 at 115200 Bd")]
    [TestCase("T=1'", "T=1'")]
    [TestCase("PN532", "ISO/IEC 14443-4 at 106 kbit/s")]
    public void A_sound_card_passes_the_example(string reader, string protocol)
    {
        using var bench = new SimulatedBench(TestRigs.Wire);

        var records = RunExample(bench, reader, "not @SC-04");

        Assert.That(records.Select(record => record.Verdict), Has.Exactly(7).Items.And.All.EqualTo(Pass), Reasons(records));
        Assert.That(records[^1].Conditions.Single().Value, Is.EqualTo(protocol));
        Assert.That(records.SelectMany(record => record.Routes).Select(route => route.Simulated), Is.All.True);
    }

    [Test]
    public void An_answer_to_reset_with_a_byte_too_many_fails([ValueSource(nameof(Readers))] string reader)
    {
        using var bench = new SimulatedBench(TestRigs.Wire) { Applet = new(CardFlaw.LongAnswer) };

        Assert.That(Reasons(RunExample(bench, reader, "@SC-01")), Does.StartWith("fail").And.Contains("and announces"));
    }

    [TestCase(CardFlaw.AnyPin, "PN532", "@SC-05", Fail)]
    [TestCase(CardFlaw.FixedChallenge, "T=1'", "@SC-03", Fail)]
    [TestCase(CardFlaw.Mute, "T=0", "@SC-04", Fail)]
    [TestCase(CardFlaw.Mute, "T=1", "@SC-04", Fail)]
    [TestCase(CardFlaw.Mute, "PN532", "@SC-04", Fail)]
    [TestCase(CardFlaw.Mute, "T=1'", "@SC-04", Error)]
    public void A_flaw_is_found(CardFlaw flaw, string reader, string tag, Verdict verdict)
    {
        using var bench = new SimulatedBench(TestRigs.Wire) { Applet = new(flaw) };

        var records = RunExample(bench, reader, tag);

        Assert.That(records.Single().Verdict, Is.EqualTo(verdict), Reasons(records));
    }

    [Test]
    public void A_card_of_the_inverse_convention_is_read()
    {
        using var bench = new SimulatedBench(TestRigs.Wire);
        bench.Phoenix.UsesInverseConvention = true;

        var record = Scenarios.RunSteps(
            ReadFour + "Then the answer to reset is 3F 94 18 *\nAnd the response data is 00010203", RigFor(bench, "T=0"));

        Assert.That(record.Verdict, Is.EqualTo(Pass), Wording.Reason(record));
    }

    [Test]
    public void An_empty_slot_is_an_error_of_the_bench()
    {
        using var bench = new SimulatedBench(TestRigs.Wire);
        bench.Phoenix.HasCard = false;

        Assert.That(Reasons(RunExample(bench, "T=0", "@SC-01")), Does.StartWith("error").And.Contains("no card answers"));
    }

    // The card's transmissions are its ATR, PPS, IFS, and then the blocks of the two commands.
    [TestCase(4, 4, Pass)]
    [TestCase(5, 6, Pass)]
    [TestCase(5, 7, Error)]
    [TestCase(2, 2, Error)]
    public void Damaged_blocks_are_asked_for_again_and_never_fail_the_card(int first, int last, Verdict verdict)
    {
        using var bench = new SimulatedBench(TestRigs.Wire);
        int count = 0;
        bench.Phoenix.Contacts = bytes => ++count >= first && count <= last ? [.. bytes[..^1], (byte)(bytes[^1] ^ 4)] : bytes;

        var record = Scenarios.RunSteps(ReadFour + "Then the response data is 00010203", RigFor(bench, "T=1"));

        Assert.That(record.Verdict, Is.EqualTo(verdict), Wording.Reason(record));
    }

    // In T=0 they are the ATR, PPS, two for the first command, and then the data.
    [TestCase("T=0", 1, 3)]
    [TestCase("T=0", 3, 0)]
    [TestCase("T=0", 5, 2)]
    [TestCase("T=1", 1, 9)]
    public void A_parity_error_outside_a_block_is_an_error_of_the_bench(string protocol, int transmission, int character)
    {
        using var bench = new SimulatedBench(TestRigs.Wire);
        int count = 0;
        bench.Phoenix.Contacts = bytes => ++count == transmission ? Flipped(bytes, character) : bytes;

        var record = Scenarios.RunSteps(ReadFour + "Then the response data is 00010203", RigFor(bench, protocol));

        Assert.That(Reasons([record]), Does.StartWith("error").And.Contains("parity"));
    }

    [Test]
    public void Parity_finds_two_errors_that_cancel_in_the_XOR_of_a_block()
    {
        using var bench = new SimulatedBench(TestRigs.Wire);
        int count = 0;
        bench.Phoenix.Contacts = bytes => ++count == 5 ? Flipped(bytes, 3, 4) : bytes;

        var record = Scenarios.RunSteps(ReadFour + "Then the response data is 00010203", RigFor(bench, "T=1"));

        Assert.That((record.Verdict, count), Is.EqualTo((Pass, 6)), Wording.Reason(record));
    }

    [TestCase("1200029000", "another NAD")]
    [TestCase("00800100", "R-block carries information")]
    [TestCase("00C3020101", "not one byte")]
    [TestCase("00C1020200", "block size")]
    public void An_intact_block_that_T1_does_not_allow_fails_the_card(string block, string reason)
    {
        using var bench = new SimulatedBench(TestRigs.Wire);
        byte[] forbidden = Convert.FromHexString(block);
        int count = 0;
        bench.Phoenix.Sends = bytes => ++count == 4 ? [.. forbidden, CardLine.Xor(forbidden)] : bytes;

        var record = Scenarios.RunSteps(Select + "Then the status word is 9000", RigFor(bench, "T=1"));

        Assert.That(Reasons([record]), Does.StartWith("fail").And.Contains(reason));
    }

    [Test]
    public void A_card_that_aborts_a_long_command_does_not_fail()
    {
        using var bench = new SimulatedBench(TestRigs.Wire);
        int count = 0;
        bench.Phoenix.Sends = bytes => ++count == 4 ? [0x00, 0xC2, 0x00, 0xC2] : bytes;

        var record = Scenarios.RunSteps(
            $"When the card is sent the APDU 00A40400 [{new string('A', 200)}]\nThen the status word is 6A82",
            RigFor(bench, "T=1"));

        Assert.That(Reasons([record]), Does.StartWith("not-tested").And.Contains("aborts the chain"));
    }

    [Test]
    public void T0_takes_the_acknowledgement_of_older_cards()
    {
        using var bench = new SimulatedBench(TestRigs.Wire);
        bench.Phoenix.Sends = bytes => bytes is [0xA4 or 0xB0, ..] ? Flipped(bytes, 0) : bytes;

        var record = Scenarios.RunSteps(ReadFour + "Then the response data is 00010203", RigFor(bench, "T=0"));

        Assert.That(record.Verdict, Is.EqualTo(Pass), Wording.Reason(record));
    }

    [Test]
    public void A_card_that_asks_for_a_CRC_passes_the_example()
    {
        using var bench = new SimulatedBench(TestRigs.Wire);
        bench.Phoenix.UsesCrc = true;

        var records = RunExample(bench, "T=1", "not @SC-04 and not @SC-01");

        Assert.That(records.Select(record => record.Verdict), Is.Not.Empty.And.All.EqualTo(Pass), Reasons(records));
    }

    [Test]
    public void T0_repeats_a_command_with_the_length_that_the_card_asks_for()
    {
        using var bench = new SimulatedBench(TestRigs.Wire);

        var record = Scenarios.RunSteps(
            Select + "And the card is sent the APDU 00B001FE 00\nThen the response data is FEFF", RigFor(bench, "T=0"));

        Assert.That(record.Verdict, Is.EqualTo(Pass), Wording.Reason(record));
    }

    [Test]
    public void A_card_without_APDUs_fails_on_a_PN532()
    {
        using var bench = new SimulatedBench(TestRigs.Wire) { Card = new SimulatedCard(classic: true) };

        var record = Scenarios.RunSteps(Select + "Then the status word is 9000", new SimulatedRigs(bench).Pn532);

        Assert.That((record.Verdict, record.Message), Is.EqualTo((Fail, "the card does not speak ISO/IEC 14443-4")));
    }

    [TestCase("Then the status word is 6A82 or 90??", Pass)]
    [TestCase("Then the status word is 6???", Fail)]
    [TestCase("Then the response data is 00 ?1 * 03", Pass)]
    [TestCase("Then the response data is 000102", Fail)]
    [TestCase("Then the response data is 00010203 ??", Fail)]
    [TestCase("Then the response data is 0001 * 010203", Fail)]
    [TestCase("Then the response data contains 0102", Pass)]
    [TestCase("Then the response data contains 1020", Fail)]
    [TestCase("Then the response data differs from 00010203", Fail)]
    [TestCase("Then the response data is 0 001", Error)]
    [TestCase("Then the response data is {nothing}", Error)]
    [TestCase("And bytes 2 to 3 of the response data are kept as \"x\"\nThen the response data is 00 {x} 03", Pass)]
    [TestCase("And bytes 2 to 5 of the response data are kept as \"x\"\nThen the status word is 9000", Fail)]
    [TestCase("And the card is sent the APDU 00020000\nThen the response data differs from 00", Fail)]
    [TestCase("And the card is sent the APDU 00B000 ??\nThen the status word is 9000", Error)]
    [TestCase("And the card is reset\nThen the status word is 9000", Error)]
    [TestCase("And the reader looks for a card\nAnd the card is sent the APDU 00020000\nThen the status word is 6D00", Error)]
    [TestCase("Then the card offers T=1", NotTested)]
    [TestCase("Then the card responds within 60 s", Pass)]
    [TestCase("Then the card responds within 0.0001 ms", Inconclusive)]
    public void Steps_give_their_verdict(string steps, Verdict verdict)
    {
        using var bench = new SimulatedBench(TestRigs.Wire);

        var record = Scenarios.RunSteps(ReadFour + steps, RigFor(bench, "PN532"));

        Assert.That(record.Verdict, Is.EqualTo(verdict), Wording.Reason(record));
    }

    [Test]
    public void With_a_stated_latency_a_slow_card_fails_and_a_bare_wildcard_is_flagged()
    {
        using var bench = new SimulatedBench(TestRigs.Wire);
        string rig = RigFor(bench, "T=1'").Replace("\"driver\"", "\"latency\": 0, \"driver\"");

        var record = Scenarios.RunSteps(ReadFour + "Then the card responds within 0.1 ms\nAnd the response data is *", rig);

        Assert.That((record.Verdict, record.HasEmptyLimit), Is.EqualTo((Fail, true)));
    }

    [Test]
    public void A_wrong_PIN_costs_one_try_however_many_trials_there_are()
    {
        using var bench = new SimulatedBench(TestRigs.Wire) { Applet = new() { Pin = [.. "9999"u8] } };

        var record = Scenarios.RunSteps(
            "Given the test is run 5 times\nWhen the card is sent the APDU 00200001 [{pin}]\nThen the status word is 9000",
            RigFor(bench, "PN532"));

        Assert.That((record.Verdict, bench.Applet.TriesLeft), Is.EqualTo((Fail, 2)));
    }

    private static byte[] Flipped(byte[] bytes, params int[] places) =>
        [.. bytes.Select((value, place) => places.Contains(place) ? (byte)(value ^ 1) : value)];

    private static string Reasons(List<ScenarioRecord> records) =>
        string.Join('\n', records.Select(record => $"{record.Verdict.Word()} {Wording.Reason(record)}"));

    private static string RigFor(SimulatedBench bench, string reader)
    {
        var rigs = new SimulatedRigs(bench);
        return reader switch { "PN532" => rigs.Pn532Apdu, "T=1'" => rigs.SecureElement, _ => rigs.Phoenix(reader) };
    }

    private static List<ScenarioRecord> RunExample(SimulatedBench bench, string reader, string tags)
    {
        using var scratch = new ScratchFolder();
        var scenarios = Scenarios.Of(Repository.PathOf("examples/smart-card"), tags);
        return Scenarios.Run(scenarios, scratch.Write("rig.json", RigFor(bench, reader)));
    }
}
