using TestBench.Drivers.Instruments.Scpi;
using TestBench.Drivers.Simulators;
using TestBench.Drivers.Simulators.Scpi;
using TestBench.Drivers.Simulators.Stock;
using TestBench.Engine.Coding;
using TestBench.Reports.Record;
using TestBench.Tests.Support;

namespace TestBench.Tests.StepDefinitions.Equipment;

internal sealed class ReceiverTests
{
    private const string Search = $"""
        {StockRig.Packets}
        When the level for a packet error rate of 1 % is searched from -90 to -125 dBm
        Then that level is at most -110 dBm
        """;

    private const string Strong = $"{StockRig.Packets}And the level at the device is -100 dBm\n";
    private const string Few = "Then the packet error rate over 50 packets is at most 10 %";

    [TestCase(null, Verdict.Pass)]
    [TestCase("overloads", Verdict.Pass)]
    [TestCase("deaf", Verdict.Fail)]
    public void The_search_finds_the_sensitivity_of_theory(string? fault, Verdict expected)
    {
        using var rig = new StockRig(fault);

        var result = rig.Run(Search);

        Assert.That(result.Verdict, Is.EqualTo(expected), Wording.Reason(result));
        Assert.That(result.Measurements().Single().Value, Is.EqualTo(TrueDbm(rig)).Within(0.3));
        Assert.That(result.ConditionsInWords(), Does.Contain("851 MHz").And.Contain("3.3 V").And.Contain("packet.sigmf"));
        Assert.That(result.Plots, Has.Count.EqualTo(1));
        Assert.That(result.Remarks.Any(remark => remark.Contains("also fails at -90 dBm")), Is.EqualTo(fault == "overloads"));
    }

    [Test]
    [Explicit("Minutes. It gives the figures in docs/equipment/receiver.md.")]
    public void Over_100_seeds_the_search_is_within_its_uncertainty()
    {
        List<double> errorsDb = [];
        int covered = 0;
        for (int seed = 1; seed <= 100; seed++)
        {
            using var rig = new StockRig(seed: seed);
            rig.Json = rig.Json.Replace("\"0.5 dB\"", "0");
            var found = rig.Run(Search).Measurements().Single();
            errorsDb.Add(found.Value - TrueDbm(rig));
            covered += found.Uncertainty.Low <= TrueDbm(rig) && TrueDbm(rig) <= found.Uncertainty.High ? 1 : 0;
        }

        double rmsDb = Math.Sqrt(errorsDb.Average(error => error * error));
        double worstDb = errorsDb.Max(Math.Abs);
        TestContext.Out.WriteLine($"covered {covered}, worst {worstDb}, rms {rmsDb}, mean {errorsDb.Average()} dB");
        Assert.That(worstDb, Is.AtMost(0.3));
        Assert.That(covered, Is.AtLeast(90));
    }

    [TestCase($"{Strong}Then the packet error rate is at most 5 %", Verdict.Pass)]
    [TestCase($"{StockRig.Packets}And the level at the device is -116 dBm\nThen the packet error rate is at most 5 %",
        Verdict.Fail)]
    [TestCase($"{Strong}And an error rate may take up to 20 packets to decide\nThen the packet error rate is at most 5 %",
        Verdict.Inconclusive)]
    [TestCase($"{Strong}And an interferer 4 kHz from the carrier at -120 dBm\n{Few}", Verdict.Pass)]
    [TestCase($"{Strong}And an interferer 4 kHz from the carrier at -95 dBm\n{Few}", Verdict.Fail)]
    [TestCase($"{Strong}And an interferer 1 MHz from the carrier at -20 dBm\n{Few}", Verdict.NotTested)]
    [TestCase($"{Strong}And the signal is 9 kHz off the carrier\n{Few}", Verdict.Fail)]
    [TestCase($"{Strong}And the bench is tuned to 860 MHz\n{Few}", Verdict.Fail)]
    [TestCase($"{StockRig.Packets}And the level at the device is 0 dBm\n{Few}", Verdict.Error)]
    [TestCase($"Given the level at the device is -80 dBm\n{Search}", Verdict.Error)]
    public void Every_stated_condition_reaches_the_receiver(string steps, Verdict expected)
    {
        using var rig = new StockRig();

        var result = rig.Run(steps);

        Assert.That(result.Verdict, Is.EqualTo(expected), Wording.Reason(result));
        Assert.That(rig.Bench.Generator.RfOn, Is.False);
    }

    // A tenth of the packets is lost at an Eb/N0 of 10.8 dB, and the noise is stated in the bit rate.
    [Test]
    public void Added_noise_has_its_stated_level()
    {
        using var rig = new StockRig();

        var result = rig.Run($"""
            {StockRig.Packets}
            And the level at the device is -100 dBm
            And the generator adds noise in 10 kHz
            When the noise level for a packet error rate of 10 % is searched from -125 to -100 dBm
            Then that level is -11 ± 1.5 dB above the signal
            """);

        Assert.That(result.Verdict, Is.EqualTo(Verdict.Pass), Wording.Reason(result));
    }

    [TestCase("48454C4C4F", Verdict.Pass)]
    [TestCase("48454C4C00", Verdict.Fail)]
    public void A_pattern_is_delivered_as_frames(string payload, Verdict expected)
    {
        using var rig = new StockRig();
        string frame = Convert.ToHexString(Bits.ToBytes(PacketReceiver.Frame));

        var result = rig.Run($"""
            Given the generator sends the pattern "{frame}" as FSK at 10 kBd with a deviation of 5 kHz
            And the level at the device is -100 dBm
            And "radio" prints "+RX: {payload}" for each packet after "AT+RX=2"
            {Few}
            """);

        Assert.That(result.Verdict, Is.EqualTo(expected), Wording.Reason(result));
    }

    [Test]
    public void A_second_generator_makes_the_interferer_and_both_end_with_RF_off()
    {
        using var rig = new StockRig();
        var second = new GeneratorSimulator(rig.Bench.Air, GeneratorDialect.Keysight);
        using var port = SimulatorPort.Loopback(second.Serve);
        rig.Json = rig.Json.Replace("\"meter\":", $$"""
            "second": {
              "driver": "scpi-generator", "address": "{{port.Address}}", "maxLevel": 0, "loss": 20, "interferer": true
            },
            "meter":
            """);

        var far = rig.Run($"{Strong}And an interferer 1 MHz from the carrier at -30 dBm\n{Few}");
        var near = rig.Run($"{Strong}And an interferer 4 kHz from the carrier at -95 dBm\n{Few}");

        Assert.That(far.Verdict, Is.EqualTo(Verdict.Pass));
        Assert.That(near.Verdict, Is.EqualTo(Verdict.Fail));
        Assert.That(second.RfOn, Is.False);
    }

    private static double TrueDbm(StockRig rig)
    {
        rig.Stock.Radio.Power(3.3);
        return rig.Stock.Radio.SensitivityDbm(0.01);
    }
}
