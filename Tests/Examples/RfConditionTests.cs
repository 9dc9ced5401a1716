using TestBench.Cli;
using TestBench.Drivers.Simulators;
using TestBench.Engine.Systems;
using TestBench.Reports.Record;
using TestBench.Tests.Support;

namespace TestBench.Tests.Examples;

/// <summary>Scenarios on the simulated RF bench, whose board transmits −10 dBm.</summary>
internal sealed class RfConditionTests
{
    [TestCase(200, 30000, "at most -11 dBm", Verdict.Error, "too coarse for a channel of 12.5 kHz")]
    [TestCase(200, 300, "at most -11 dBm", Verdict.Error, "would be uncalibrated")]
    [TestCase(100, 1000, "at most -11 dBm", Verdict.Fail, "channel power: -10")]
    [TestCase(100, 1000, "100 uW ± 1 dB", Verdict.Pass, "")]
    public void The_analyzer_gives_the_true_power_or_none(
        int spanKhz, int resolutionHz, string limit, Verdict verdict, string why)
    {
        var result = Run($"""
            Given 48000 random data bits
            When the analyzer sweeps {spanKhz} kHz at {resolutionHz} Hz resolution while the device runs c4fm-cqpsk/tx
            Then the power in its 12.5 kHz channel is {limit}
            """);

        Assert.That(result.Verdict, Is.EqualTo(verdict), Wording.Reason(result));
        Assert.That(Wording.Reason(result), Does.Contain(why));
        Assert.That(result.ConditionsInWords(), Does.Contain($"resolution {resolutionHz} Hz").And.Contain("analyzer loss"));
    }

    [Test]
    public void A_receiver_test_records_the_carrier_and_the_level_at_the_device()
    {
        var result = Run("""
            Given 4000 random data bits sent as C4FM
            And the answer may start at any time, and the first 300 and last 50 symbols sent are not judged
            And the channel changes the level by -10 dB
            When the device receives the signal
            Then it makes no bit error
            """);

        Assert.That(result.ConditionsInWords(), Does.StartWith("carrier 851 MHz; level at the device -70 dBm; generator loss"));
    }

    private static ScenarioRecord Run(string steps)
    {
        using var bench = new SimulatedBench(BuiltInSystems.Catalog) { UsePtys = false };
        string rig = new SimulatedRigs(bench).Radio.Replace("\"scpi-analyzer\"", "\"scpi-analyzer\", \"sweepTime\": \"500 ms\"");
        return Scenarios.RunSteps(steps, rig, suite: "c4fm-cqpsk");
    }
}
