using MathNet.Numerics;
using TestBench.Cli;
using TestBench.Drivers.Rigs;
using TestBench.Drivers.Routing;
using TestBench.Engine.Bluetooth;
using TestBench.Engine.Dsp;
using TestBench.Engine.Functions;
using TestBench.Engine.Systems;
using TestBench.Engine.Systems.BleRfphy;
using TestBench.Reports.Record;
using TestBench.Runner.Execution;
using TestBench.Tests.Support;

namespace TestBench.Tests.Engine.Bluetooth;

/// <summary>Each figure of the suite reads an impairment to within a quarter of the standard's tester accuracy.</summary>
[TestFixture(1)]
[TestFixture(2)]
internal sealed class FigureAccuracyTests(int megabits)
{
    private const double Quarter = 0.25;

    [Test]
    public void Mean_power([Values(-19.3, 9.4)] double dbm) =>
        Reads("The output power", new() { Power = _ => dbm, Carrier = _ => 140 }, "mean power", dbm, TesterAccuracy.PowerDb);

    [Test]
    public void Peak_power()
    {
        static double Overshoot(double time) => 2.7 * Math.Exp(-Math.Pow((time - 15) / 8, 2));
        Reads("The output power", new() { Power = Overshoot }, "peak power above the mean", 2.7, TesterAccuracy.RelativePowerDb);
    }

    [Test]
    public void Settled_deviation([Values(0.45, 0.496, 0.55)] double index, [Values(-145, 0)] double offsetKHz) => Reads(
        "The deviation", new() { Index = index, Carrier = _ => offsetKHz }, "Δf1avg", 500 * megabits * index,
        TesterAccuracy.DeviationKHz);

    [TestCase(0.45, 0.5, 145)]
    [TestCase(0.55, 0.5, 0)]
    [TestCase(0.5, 0.4, -60)]
    public void Peak_deviation_and_its_ratio(double index, double bandwidthTime, double offsetKHz)
    {
        // Alternating bits are a tone at half the bit rate, and the standard's filter leaves only its first sidebands.
        double beta = 4 / Math.PI * index * Math.Exp(-Math.Log(2) / 8 / (bandwidthTime * bandwidthTime));
        double peakKHz = 1000 * megabits * SpecialFunctions.BesselJ(1, beta) / SpecialFunctions.BesselJ(0, beta);
        double settledKHz = 500 * megabits * index;

        var record = Run("The deviation", new() { Index = index, BandwidthTime = bandwidthTime, Carrier = _ => offsetKHz });

        Reads(record, "Δf2max that 99.9 % reach", peakKHz, TesterAccuracy.DeviationKHz);
        Reads(record, "Δf2avg / Δf1avg", peakKHz / settledKHz, TesterAccuracy.DeviationKHz / settledKHz);
    }

    [Test]
    public void Carrier_offset([Values(-152, 3, 148)] double offsetKHz) =>
        Reads("The carrier", new() { Carrier = _ => offsetKHz }, "carrier offset", offsetKHz, TesterAccuracy.CarrierKHz);

    [Test]
    public void Steady_drift([Values(-0.12, 0.05)] double kilohertzEachMicrosecond, [Values(0.45, 0.55)] double index)
    {
        // The middles of the preamble's mean, and of the first and the last mean in 37 octets.
        double preamble = 4 + (0.5 / megabits);
        double first = (((8.0 * megabits) + 49) / megabits) + 5;
        double last = first + (10 * ((295 / (10 * megabits)) - 1));

        var record = Run("The carrier", new() { Index = index, Carrier = time => 80 + (kilohertzEachMicrosecond * time) });

        Reads(record, "initial drift", kilohertzEachMicrosecond * (first - preamble), TesterAccuracy.DriftKHz);
        Reads(record, "drift", kilohertzEachMicrosecond * (last - preamble), TesterAccuracy.DriftKHz);
        Reads(record, "drift in 50 µs", kilohertzEachMicrosecond * 50, TesterAccuracy.DriftKHz);
    }

    [Test]
    public void A_late_lock()
    {
        static double Settling(double time) => 10 * SpecialFunctions.Erfc((time - 18) / 3);
        Reads("The carrier", new() { Carrier = Settling }, "initial drift", -20, TesterAccuracy.DriftKHz);
    }

    [Test]
    public void A_jump_in_the_payload()
    {
        static double Jump(double time) => 9.5 * SpecialFunctions.Erf((time - 120) / 4);
        Reads("The carrier", new() { Carrier = Jump }, "drift in 50 µs", 19, TesterAccuracy.DriftKHz);
    }

    // The standard names no accuracy for this figure. A tenth of the limit is ours.
    [Test]
    public void Symbol_clock([Values(-60, 45)] double ppm) => Reads(
        "The symbol clock", new() { ClockPpm = ppm, Carrier = time => 0.1 * time }, "error of the symbol clock", ppm,
        accuracy: 5 / Quarter);

    [Test]
    public void Emissions_from_samples([Values(-3, 3)] int offsetMHz)
    {
        var test = new LeTest((LePhy)megabits, 19, 37);
        var samples = new ImpairedTransmitter().Send(test, packets: 2).Samples;
        var spur = Oscillator.Tone(samples.Length, ((1e6 * megabits * offsetMHz) + 230e3) / test.CaptureRateHz);
        float gain = (float)Decibels.ToAmplitude(-27);
        Complex32[] both = [.. samples.Zip(spur, (signal, line) => signal + (line * signal.Magnitude * gain))];

        var emissions = InBandEmissions.Of(both, test.CaptureRateHz, test.CarrierMHz, test.CaptureRateHz);

        Assert.That(emissions[2440 + (megabits * offsetMHz)], Is.EqualTo(-27).Within(Quarter * TesterAccuracy.EmissionDb));
    }

    // The standard's sum of ten readings is highest for a line on one of them, and lowest for one between two.
    [Test]
    public void Emissions_from_an_analyzer([Values(0, 50e3)] double offsetHz)
    {
        double ReadingDbm(double hertz) => -27 - (3.01 * Math.Pow((hertz - 2450e6 - offsetHz) / 50e3, 2));
        Assert.That(InBandEmissions.Of(ReadingDbm)[2450], Is.EqualTo(-27).Within(0.6));
    }

    private static void Reads(ScenarioRecord record, string figure, double expected, double accuracy)
    {
        double? value = record.Measurements().SingleOrDefault(measurement => measurement.Name == figure)?.Value;
        TestContext.Out.WriteLine($"{figure}: error {value - expected:0.####}");
        Assert.That(value, Is.EqualTo(expected).Within(Quarter * accuracy), $"{figure} {record.Message}");
    }

    private void Reads(string scenario, ImpairedTransmitter transmitter, string figure, double expected, double accuracy) =>
        Reads(Run(scenario, transmitter), figure, expected, accuracy);

    private ScenarioRecord Run(string title, ImpairedTransmitter transmitter)
    {
        var scenario = Scenarios.Of("ble-rfphy").First(each =>
            each.Name.StartsWith(title, StringComparison.Ordinal) && each.Example.Any(cell => cell.Value == $"{megabits}M"));
        var device = new BleRfphyModem { Capabilities = new() { Has2M = true } }.Replacing(
            BleRfphySystem.Transmit, (_, call) => transmitter.Send(LeTest.Of(call.Arguments), LeTest.PacketsIn(call.Message)));
        var context = new RunContext(Rig.Simulated(BuiltInSystems.Catalog), 1) { Variant = _ => device };
        using var equipment = new DeviceUnderTest(context.Rig);
        return new ScenarioRunner(BuiltIn.Library.Vocabulary).Run(context, equipment, scenario).Record;
    }
}
