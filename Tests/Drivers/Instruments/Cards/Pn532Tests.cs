using TestBench.Drivers.Simulators;
using TestBench.Drivers.Simulators.Cards;
using TestBench.Drivers.Simulators.SmartCards;
using TestBench.Drivers.Transports;
using TestBench.Reports.Record;
using TestBench.Tests.Support;

namespace TestBench.Tests.Drivers.Instruments.Cards;

/// <summary>A PN532 on SPI that sleeps, or whose field is disturbed.</summary>
internal sealed class Pn532Tests
{
    private const string Apdu = "When the card is sent the APDU 00A4000C [0101]\nThen the status word is 9000";
    private const string Read = "When the reader reads block 5\nThen the block holds 00000000 00000000 00000000 00000000";

    [TestCase(0, Verdict.Pass)]
    [TestCase(2, Verdict.Pass)]
    [TestCase(1000, Verdict.Error)]
    public void The_chip_is_woken_by_a_long_selection_and_several_tries(int missedWakeUps, Verdict verdict)
    {
        var record = Run(Read, new Pn532Simulator(new SimulatedCard(classic: true)) { MissedWakeUps = missedWakeUps });

        Assert.That(record.Verdict, Is.EqualTo(verdict), record.Message);
    }

    // libnfc counts all these as errors of the transmission: CRC, parity, framing, protocol, invalid frame.
    [Test]
    public void An_APDU_that_is_damaged_on_the_air_does_not_fail_the_card([Values(0x02, 0x03, 0x05, 0x0B, 0x13)] byte status)
    {
        var target = new ContactlessTarget(new SimulatedApplet());

        var record = Run(Apdu, new Pn532Simulator(new SimulatedCard(classic: true), target) { ErrorOnTheAir = status });

        Assert.That(record.Verdict, Is.EqualTo(Verdict.Error));
        Assert.That(record.Message, Does.Contain($"error {status:X2}"));
    }

    [Test]
    public void Nor_does_a_damaged_block([Values(0x02, 0x03)] byte status)
    {
        var record = Run(Read, new Pn532Simulator(new SimulatedCard(classic: true)) { ErrorOnTheAir = status });

        Assert.That(record.Verdict, Is.EqualTo(Verdict.Error));
        Assert.That(record.Message, Does.Contain("damaged on the air"));
    }

    private static ScenarioRecord Run(string steps, Pn532Simulator chip)
    {
        using var bus = SimulatorPort.Loopback((client, stop) => SimulatorBus.Serve(client, chip.SpiSlave(), stop));
        return Scenarios.RunSteps(
            steps,
            $$"""{ "equipment": { "reader": { "driver": "pn532", "spi": "simulator:{{bus.Address}}", "timeout": 2 } } }""");
    }
}
