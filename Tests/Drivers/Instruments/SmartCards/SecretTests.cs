using System.Text;
using TestBench.Cli;
using TestBench.Drivers.Rigs;
using TestBench.Drivers.Simulators;
using TestBench.Engine;
using TestBench.Reports.Folder;
using TestBench.Reports.Record;
using TestBench.Tests.Support;

namespace TestBench.Tests.Drivers.Instruments.SmartCards;

internal sealed class SecretTests
{
    private const string Pin = "pin-qzx7";

    [Test]
    [Category(Needs.OutsideProgram)]
    public void No_file_of_a_run_holds_the_PIN_even_if_the_card_gives_it_back()
    {
        using var bench = new SimulatedBench(TestRigs.Wire) { Applet = new() { Pin = Encoding.ASCII.GetBytes(Pin) } };
        using var scratch = new ScratchFolder();
        scratch.Write("benchrig.json", new SimulatedRigs(bench).Pn532Apdu);
        scratch.Write("pin.feature", """
            Feature: Secrets
            Scenario: The PIN is written to a file, and read back in every way
              When the card is sent the APDU 00200001 [{pin}]
              And the card is sent the APDU 00A4000C [0101]
              And the card is sent the APDU 00D60000 [{pin}]
              And the card is sent the APDU 00B00000 10
              Then the response data is 00
              And bytes 1 to 6 of the response data are kept as "most"
              When the card is sent the APDU 00D60020 [{most}]
              And the card is sent the APDU 00B00000 05
              Then the response data is {pin}
              When the card is sent the APDU 00B00000 04, and its response is secret
              Then the response data is 00
              When the card is sent the APDU {pin}
              Then the status word is 9000
            """);
        var start = TestBenchCli.StartInfo(scratch, "run", "pin.feature", "--out", "out");
        start.Environment["CARD_PIN"] = Pin;

        var run = OutsideProgram.Run(start);

        var record = RunFolder.Read(scratch.PathOf("out")).Scenarios.Single();
        Assert.That(record.Measurements().Select(found => found.Verdict), Has.Exactly(4).Items.And.All.EqualTo(Verdict.Fail));
        string transcript = File.ReadAllText(scratch.PathOf($"out/{record.Evidence.Single().Path}"));
        Assert.That(transcript, Does.Contain("> 00200001 (hidden)"));
        string certificate = OutsideProgram.Run("pdftotext", scratch.PathOf("out/certificate.pdf"), "-").Succeeded().Output;
        var files = Directory.GetFiles(scratch.PathOf("out"), "*", SearchOption.AllDirectories).Select(File.ReadAllText);
        string all = string.Concat([run.AllText, certificate, .. files]);
        Assert.That(all, Does.Not.Contain(Pin[..4]).And.Not.Contain(Convert.ToHexString("pin-"u8)).IgnoreCase);
    }

    [TestCase("When the card is sent the APDU 00200001 04 37383931")]
    [TestCase("When the card is sent the APDU 00200001 [37383931]")]
    [TestCase("When the card is sent the APDU 00 24 00 01 [{pin} 37383931]")]
    [TestCase("When the card is sent the APDU 80D80081 [01 80 [37383931 37383931]]")]
    [TestCase("When the card is snet the APDU 00200001 04 37383931 0")]
    [TestCase("# When the card is sent the APDU 00200001 04 37383931")]
    [TestCase("When the card is sent the APDU 00200001 [<pin>]\nExamples:\n| pin |\n| 37383931 |")]
    public void A_file_that_spells_out_a_PIN_or_a_key_is_refused_without_quoting_it(string step) => Assert.That(
        () => Scenarios.RunSteps(step),
        Throws.TypeOf<InputException>().With.Message.Contains("spells out a PIN").And.Message.Not.Contains("37383931"));

    [TestCase("00200001")]
    [TestCase("00200080 08 24 {pin} FFFFFFFFFF")]
    [TestCase("80D80081 [01 80 [{key}] 03 AABBCC]")]
    [TestCase("00200001 [30303030], which holds no secret")]
    public void Other_commands_of_that_kind_are_let_through(string apdu) => Assert.That(
        Scenarios.RunSteps($"When the card is sent the APDU {apdu}\nThen the status word is 9000").Verdict,
        Is.EqualTo(Verdict.NotTested));

    [TestCase("", "is missing")]
    [TestCase("12345", "not pairs of hexadecimal digits")]
    public void A_secret_that_cannot_be_read_is_an_error_and_costs_no_try(string content, string cause)
    {
        using var bench = new SimulatedBench(TestRigs.Wire);
        using var scratch = new ScratchFolder();
        string source = $"\"file\": \"{scratch.Write("pin", content)}\", \"form\": \"hex\"";
        string rig = new SimulatedRigs(bench).Pn532Apdu.Replace("\"env\": \"CARD_PIN\", \"form\": \"text\"", source);

        var record = Scenarios.RunSteps("When the card is sent the APDU 00200001 [{pin}]\nThen the status word is 9000", rig);

        Assert.That((record.Verdict, bench.Applet.TriesLeft), Is.EqualTo((Verdict.Error, 3)));
        Assert.That(record.Message, Does.Contain(cause).And.Not.Contain("12345"));
    }

    [Test]
    public void The_rig_does_not_take_the_secret_itself() => Assert.That(
        () => Rig.Parse("""{ "secrets": { "pin": "7891" } }""", TestRigs.Wire),
        Throws.TypeOf<InputException>().With.Message.Not.Contains("7891"));
}
