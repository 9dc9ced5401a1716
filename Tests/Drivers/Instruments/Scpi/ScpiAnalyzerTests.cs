using System.Text;
using TestBench.Drivers;
using TestBench.Drivers.Instruments.Scpi;
using TestBench.Drivers.Simulators;
using TestBench.Engine.Dsp;
using TestBench.Engine.Functions;
using TestBench.Tests.Support;

namespace TestBench.Tests.Drivers.Instruments.Scpi;

internal sealed class ScpiAnalyzerTests
{
    [Test]
    public void Channel_power_is_that_of_the_tone_at_the_device()
    {
        using var bench = new SimulatedBench(TestRigs.Wire) { UsePtys = false };

        var trace = Sweep(bench);

        // −10 dBm, at 100 Hz and the board's own 20 Hz.
        Assert.That(trace.ChannelPowerDbm(120, 100), Is.EqualTo(-10).Within(0.05));
        Assert.That(trace.ChannelPowerDbm(-120, 100), Is.LessThan(-80));
    }

    [TestCase(9.91e37f)]
    [TestCase(9.9e37f)]
    [TestCase(-9.9e37f)]
    [TestCase(float.NaN)]
    public void A_point_with_no_reading_is_an_error(float level)
    {
        using var bench = new SimulatedBench(TestRigs.Wire) { UsePtys = false };
        bench.Analyzer.Quirk = (query, reply) =>
            query == "TRAC:DATA?" ? [.. reply[..6], .. BitConverter.GetBytes(level), .. reply[10..]] : reply;

        Assert.That(() => Sweep(bench), Throws.TypeOf<BenchException>().With.Message.Contains("no reading"));
    }

    [Test]
    public void An_overload_is_an_error()
    {
        using var bench = new SimulatedBench(TestRigs.Wire) { UsePtys = false };

        Assert.That(
            () => Sweep(bench, referenceDbm: -40), Throws.TypeOf<BenchException>().With.Message.Contains("'referenceLevel'"));
    }

    [Test]
    public void An_FFT_is_repeated_until_the_sweep_time_is_filled()
    {
        using var bench = new SimulatedBench(TestRigs.Wire) { UsePtys = false };

        var trace = Sweep(bench);

        // At 10 Hz each takes 200 ms, so 500 ms need three.
        Assert.That(new[] { bench.Analyzer.WatchedSeconds, trace.SweepTime.TotalSeconds }, Is.All.EqualTo(0.6).Within(1e-6));
    }

    [TestCase("STAT:QUES:INT:UNC:COND?", "+1", "uncalibrated")]
    [TestCase("*IDN?", "Keysight Technologies,N9917A,1,1", "N9917A")]
    [TestCase("*IDN?", "Rigol Technologies,DSA815,1,1", "DSA815")]
    public void An_uncalibrated_sweep_and_an_unknown_model_are_errors(string asked, string answer, string message)
    {
        using var bench = new SimulatedBench(TestRigs.Wire) { UsePtys = false };
        bench.Analyzer.Quirk = (query, reply) => query == asked ? Encoding.ASCII.GetBytes($"{answer}\n") : reply;

        Assert.That(() => Sweep(bench), Throws.TypeOf<BenchException>().With.Message.Contains(message));
    }

    private static SpectrumTrace Sweep(SimulatedBench bench, int referenceDbm = 0)
    {
        using var device = TestRigs.Open(TestRigs.Split(
            bench.BoardSerial,
            $$"""
            { "driver": "scpi-analyzer", "address": "{{bench.AnalyzerSocket}}", "frequency": "851 MHz", "loss": "20 dB",
              "referenceLevel": {{referenceDbm}}, "delay": 0, "timeout": 60 }
            """,
            boardTransmits: true));
        return device.Sweep(
            TestRigs.CallWith(new IqStream(Oscillator.Tone(30_000, 0.1), 1000)), 1000, 10, CancellationToken.None);
    }
}
