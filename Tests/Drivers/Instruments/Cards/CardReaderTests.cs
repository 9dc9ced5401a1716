using System.Diagnostics;
using TestBench.Cli;
using TestBench.Drivers.Simulators;
using TestBench.Drivers.Simulators.Cards;
using TestBench.Reports.Record;
using TestBench.Tests.Support;
using static TestBench.Reports.Record.Verdict;

namespace TestBench.Tests.Drivers.Instruments.Cards;

/// <summary>The card steps, through the real Iot.Device classes, on the simulated chips.</summary>
internal sealed class CardReaderTests
{
    private static readonly string[] Readers = ["PN532", "PN532 on SPI", "MFRC522"];

    [Test]
    public void A_good_card_passes_the_example([ValueSource(nameof(Readers))] string reader, [Values] bool classic)
    {
        var records = RunExample(reader, new SimulatedCard(classic), "not @CARD-04");

        Assert.That(records.Select(record => record.Verdict), Is.EqualTo([Pass, Pass, Pass, NotTested]), Messages(records));
        Assert.That(records[0].Measurements().Last().Detail, Is.EqualTo(classic ? "DEAD0A01" : "04112233445566"));
        Assert.That(records[2].Routes.Select(route => route.Simulated), Is.Not.Empty.And.All.True);
    }

    [Test]
    public void With_no_card_everything_fails([ValueSource(nameof(Readers))] string reader)
    {
        var records = RunExample(reader, new SimulatedCard(classic: true) { Present = false });

        Assert.That(records.Select(record => record.Verdict), Is.All.EqualTo(Fail), Messages(records));
    }

    [Test]
    public void A_card_that_wears_out_between_two_runs_fails_the_second([ValueSource(nameof(Readers))] string reader)
    {
        var card = new SimulatedCard(classic: true);
        Assert.That(RunExample(reader, card, "@CARD-03").Single().Verdict, Is.EqualTo(Pass));

        card.Worn = true;

        Assert.That(RunExample(reader, card, "@CARD-03").Single().Verdict, Is.EqualTo(Fail));
    }

    [TestCase("When the reader looks for a card\nThen its UID is DE AD 0A 01", Pass)]
    [TestCase("When the reader looks for a card\nThen its UID is DE AD 0A", Fail)]
    [TestCase("When the reader looks for a card\nThen no card is present", Fail)]
    [TestCase("When the reader looks for a card\nThen every trial finds the same UID", Error)]
    [TestCase("When the reader reads block 5\nThen the block holds 00000000 00000000 00000000 00000000", Pass)]
    [TestCase("When the reader reads block 4\nThen the card answers the read within 60000 ms", Pass)]
    [TestCase("When the reader reads block 4\nThen the card answers the read within 0.001 ms", Inconclusive)]
    [TestCase("When the reader writes random data to block 7\nThen the block holds what was written", Error)]
    [TestCase("When the reader writes 01020304 to block 4\nThen the block holds what was written", NotTested)]
    public void Steps_give_their_verdict(string steps, Verdict verdict)
    {
        using var bench = new SimulatedBench(TestRigs.Wire);

        var record = Scenarios.RunSteps(steps, new SimulatedRigs(bench).Mfrc522);

        Assert.That(record.Verdict, Is.EqualTo(verdict), record.Message);
    }

    [Test]
    public void Libnfc_finds_the_card_on_the_simulated_PN532()
    {
        using var bench = new SimulatedBench(TestRigs.Wire);

        // libnfc's time-outs are short, so the simulator's code must be compiled before it asks.
        Scenarios.RunSteps("When the reader looks for a card\nThen a card is present", new SimulatedRigs(bench).Pn532);
        var start = new ProcessStartInfo("nfc-list", ["-t", "1"])
        {
            Environment = { ["LIBNFC_DEVICE"] = $"pn532_uart:{bench.Pn532Serial}", ["LIBNFC_AUTO_SCAN"] = "false" },
        };

        var run = OutsideProgram.Run(start).Succeeded();

        Assert.That(run.AllText, Does.Match(@"ATQA \(SENS_RES\): 00  04\s+UID \(NFCID1\): de  ad  0a  01\s+SAK \(SEL_RES\): 08"));
    }

    private static string Messages(List<ScenarioRecord> records) => string.Join('\n', records.Select(record => record.Message));

    private static List<ScenarioRecord> RunExample(string reader, SimulatedCard card, string? tags = null)
    {
        using var bench = new SimulatedBench(TestRigs.Wire) { Card = card };
        using var scratch = new ScratchFolder();
        var rigs = new SimulatedRigs(bench);
        string rig = reader switch { "PN532" => rigs.Pn532, "MFRC522" => rigs.Mfrc522, _ => rigs.Pn532Spi };
        return Scenarios.Run(Scenarios.Of(Repository.PathOf("examples/nfc-card"), tags), scratch.Write("rig.json", rig));
    }
}
