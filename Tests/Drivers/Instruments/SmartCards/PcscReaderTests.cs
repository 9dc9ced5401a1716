using System.Diagnostics;
using TestBench.Reports.Folder;
using TestBench.Reports.Record;
using TestBench.Tests.Support;

namespace TestBench.Tests.Drivers.Instruments.SmartCards;

/// <summary>Debian's pcscd and the virtual card of vsmartcard, in namespaces of their own.</summary>
[Category(Needs.OutsideProgram)]
internal sealed class PcscReaderTests
{
    private const string Rig = """
        {
          "secrets": { "pin": { "env": "CARD_PIN", "form": "text" } },
          "equipment": { "reader": { "driver": "pcsc", "reader": "PCD 00 00" } }
        }
        """;

    [Test]
    public void The_virtual_card_passes_the_example_and_fails_where_it_departs_from_the_standard()
    {
        using var scratch = new ScratchFolder();
        scratch.Write("rig.json", Rig);
        scratch.Write("more.feature", """
            Feature: More
            Scenario: Its answer
              When the card is reset
              Then the answer to reset is 3B 95 13 81 01 80 73 FF 01 00 0B
              And the card offers T=1
            Scenario: A wrong length
              When the card is sent the APDU 00A4000C 05 3F00
              Then the status word is 6700
            """);
        string[] command =
        [
            Repository.PathOf("examples/virtual-card/with-card.sh"), Repository.PathOf("artifacts/unpacked"),
            .. TestBenchCli.Command, "run", Repository.PathOf("examples/smart-card"), "more.feature",
            "--tags", "not @write and not @SC-04", "--rig", "rig.json", "--out", "out",
        ];

        var run = OutsideProgram.Run(
            new ProcessStartInfo("bash", command) { WorkingDirectory = scratch.Root, Environment = { ["CARD_PIN"] = "1234" } });

        Assert.That(run.ExitCode, Is.EqualTo(1), run.AllText);
        var record = RunFolder.Read(scratch.PathOf("out"));
        Assert.That(record.Scenarios.Count(scenario => scenario.Verdict == Verdict.Pass), Is.EqualTo(7), run.AllText);
        Assert.That(string.Concat(record.Scenarios.Select(Wording.Reason)), Does.Contain("got 6A80"));
        Assert.That(record.Simulated, "a virtual card certifies no hardware");
    }

    [Test]
    public void The_ATR_is_judged_even_if_no_protocol_can_be_agreed()
    {
        using var scratch = new ScratchFolder();
        scratch.Write("rig.json", """
            {
              "equipment": { "reader": { "driver": "pcsc", "reader": "PCD 00 00", "protocol": "T=0" } },
              "functions": { "smart-card/*": "reader" }
            }
            """);
        string[] command =
        [
            Repository.PathOf("examples/virtual-card/with-card.sh"), Repository.PathOf("artifacts/unpacked"),
            .. TestBenchCli.Command, "run", "smart-card", "--tags", "@CRD-01 or @CRD-12", "--rig", "rig.json", "--out", "out",
        ];

        var run = OutsideProgram.Run(new ProcessStartInfo("bash", command) { WorkingDirectory = scratch.Root });

        var verdicts = RunFolder.Read(scratch.PathOf("out")).Scenarios.Select(scenario => scenario.Verdict);
        Assert.That(verdicts, Is.EqualTo([Verdict.Pass, Verdict.NotTested]), run.AllText);
    }
}
