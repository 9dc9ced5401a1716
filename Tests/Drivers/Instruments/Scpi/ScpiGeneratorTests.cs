using System.Text;
using MathNet.Numerics;
using TestBench.Drivers;
using TestBench.Drivers.Instruments.Scpi;
using TestBench.Drivers.Routing;
using TestBench.Drivers.Simulators;
using TestBench.Engine;
using TestBench.Engine.Dsp;
using TestBench.Engine.Measurements;
using TestBench.Tests.Support;

namespace TestBench.Tests.Drivers.Instruments.Scpi;

internal sealed class ScpiGeneratorTests
{
    [Test]
    public void The_stimulus_arrives_at_its_level_and_frequency([Values("keysight", "rohde-schwarz")] string dialect)
    {
        var spoken = GeneratorDialect.All.Single(known => known.Name == dialect);
        using var bench = new SimulatedBench(TestRigs.Wire, dialect: spoken) { UsePtys = false };
        using var device = Open(bench, """ "level": "-66 dBm", "loss": "20 dB", "maxLevel": "-30 dBm" """);

        var tone = Tone.Strongest(device.Pass(TestRigs.Tone()).AsSpan(200..2200));

        // The board has unit power at −60 dBm, and its own carrier is 20 Hz high.
        Assert.That(Decibels.FromPower(Math.Pow(tone.Amplitude.Magnitude, 2)), Is.EqualTo(-6).Within(0.05));
        Assert.That(tone.Frequency * TestRigs.RateHz, Is.EqualTo(2980).Within(0.1));
        Assert.That(bench.Generator.RfOn, Is.False);
    }

    [Test]
    public void A_gapped_burst_has_its_level_from_the_start_and_none_of_the_last_users_noise(
        [Values("keysight", "rohde-schwarz")] string dialect)
    {
        var spoken = GeneratorDialect.All.Single(known => known.Name == dialect);
        using var bench = new SimulatedBench(TestRigs.Wire, dialect: spoken) { UsePtys = false };
        Complex32[] played = [];
        bench.Air.Played += emission => played = emission.Samples;
        using var device = Open(bench, """ "level": -40, "maxLevel": 0 """);

        device.Pass([.. TestRigs.Tone(64), .. new Complex32[100], .. TestRigs.Tone(64)]);

        // One zero goes before the stimulus.
        var levelsDbm = played[1..65].Select(sample => Decibels.FromPower(sample.MagnitudeSquared));
        Assert.That(levelsDbm, Is.All.EqualTo(-40).Within(0.02));
        Assert.That(Samples.MeanPower(played.AsSpan(65, 100)), Is.Zero);
        Assert.That((bench.Generator.Value("ROSC:SOUR"), bench.Generator.Number("FREQ")), Is.EqualTo(("EXT", 851e6)));
    }

    [TestCase("Keysight Technologies,M9384B,1,1", "")]
    [TestCase("Keysight Technologies,N5186A,1,1", """, "dialect": "keysight" """)]
    [TestCase("Agilent Technologies, N5181A, 1, 1", "")]
    [TestCase("Rohde&Schwarz,SMB100A,1,1", "")]
    public void A_model_of_unknown_dialect_is_refused_by_name(string identity, string setting)
    {
        using var bench = new SimulatedBench(TestRigs.Wire) { UsePtys = false };
        bench.Generator.Quirk = (query, reply) => query == "*IDN?" ? Encoding.ASCII.GetBytes($"{identity}\n") : reply;
        using var device = Open(bench, $"\"maxLevel\": 0{setting}");

        Assert.That(() => device.Identify(), Throws.TypeOf<BenchException>().With.Message.Contains(identity));
    }

    [Test]
    public void A_level_above_the_limit_is_refused_before_it_is_set()
    {
        using var bench = new SimulatedBench(TestRigs.Wire) { UsePtys = false };
        Assert.That(() => Open(bench, """ "level": -40, "loss": 20, "maxLevel": -30 """), Throws.TypeOf<InputException>());

        using var device = Open(bench, """ "level": -51, "loss": 20, "maxLevel": -30 """);
        var loud = TestRigs.Tone();
        Samples.Scale(loud, 2);

        Assert.That(() => device.Pass(loud), Throws.TypeOf<BenchException>().With.Message.Contains("above 'maxLevel'"));
        Assert.That((bench.Generator.Number("POW"), bench.Generator.RfOn), Is.EqualTo((-110.0, false)));
    }

    [TestCase(""" "frequency": "7 GHz" """, "-222")]
    [TestCase(""" "dialect": "keysight" """, "-113")]
    public void An_entry_in_the_error_queue_stops_the_set_up(string setting, string code)
    {
        using var bench = new SimulatedBench(TestRigs.Wire) { UsePtys = false };
        using var device = Open(bench, $"{setting}, \"maxLevel\": -30");

        Assert.That(() => device.Pass(TestRigs.Tone()), Throws.TypeOf<BenchException>().With.Message.Contains(code));
    }

    [Test]
    public void A_failure_in_mid_play_switches_RF_off()
    {
        using var bench = new SimulatedBench(TestRigs.Wire) { UsePtys = false };
        bool wasOn = false;
        bench.Generator.Quirk = (query, reply) =>
            query == "BB:ARB:TRIG:RMOD?" && (wasOn = bench.Generator.RfOn) ? [.. "?\n"u8] : reply;
        using var device = Open(bench, "\"maxLevel\": -30");

        Assert.That(() => device.Pass(TestRigs.Tone()), Throws.TypeOf<BenchException>());
        Assert.That((wasOn, bench.Generator.RfOn), Is.EqualTo((true, false)));
    }

    private static DeviceUnderTest Open(SimulatedBench bench, string settings) => TestRigs.Open(TestRigs.Split(
        bench.BoardSerial,
        $$"""{ "driver": "scpi-generator", "address": "{{bench.GeneratorSocket}}", "timeout": 60, {{settings}} }""",
        boardTransmits: false));
}
