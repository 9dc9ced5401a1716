using TestBench.Tests.Support;

namespace TestBench.Tests.Drivers.Instruments.SmartCards;

[Category(Needs.OutsideProgram)]
internal sealed class PcscFailureTests
{
    [Test]
    public void A_reader_that_stops_powering_the_card_does_not_fail_it()
    {
        using var scratch = new ScratchFolder();
        string source = Repository.PathOf("Tests/Drivers/Instruments/SmartCards/pcsclite_stand_in.c");
        OutsideProgram.Run("gcc", "-shared", "-fPIC", "-o", scratch.PathOf("libpcsclite.so.1"), source).Succeeded();
        scratch.Write("benchrig.json", """{ "equipment": { "reader": { "driver": "pcsc", "reader": "Worn reader" } } }""");
        scratch.Write("card.feature", """
            Feature: Card
              Scenario: It answers twice
                When the card is reset
                And the card is reset
                Then the answer to reset is well formed
            """);
        var start = TestBenchCli.StartInfo(scratch, "run", "card.feature");
        start.Environment["LD_LIBRARY_PATH"] = scratch.Root;

        var run = OutsideProgram.Run(start);

        Assert.That(run.AllText, Does.Contain("1 error").And.Contain("no answer to reset or to PPS"));
    }
}
