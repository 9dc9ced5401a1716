using TestBench.Engine.Bluetooth;
using TestBench.Engine.Dsp;
using TestBench.Engine.Measurements;
using TestBench.StepDefinitions.Suites.BleRfphy;

namespace TestBench.Tests.Engine.Bluetooth;

/// <summary>What the bench sends and how it filters, against the standard's own numbers.</summary>
internal sealed class TestSignalTests
{
    [Test]
    public void The_longest_PRBS9_payload_ends_as_Zephyrs_table_does() =>
        Assert.That(Convert.ToHexString(LeTestPacket.Pdu(LePayload.Prbs9, 255)[250..257]), Is.EqualTo("8A8439F4360BF7"));

    [TestCase(1, 37, 625)]
    [TestCase(1, 38, 1250)]
    [TestCase(1, 255, 2500)]
    [TestCase(2, 83, 625)]
    [TestCase(2, 84, 1250)]
    [TestCase(2, 255, 1875)]
    public void The_interval_leaves_249_microseconds(int megabits, int octets, int microseconds) =>
        Assert.That(new LeTest((LePhy)megabits, 0, octets).IntervalMicroseconds, Is.EqualTo(microseconds));

    // Table 6.2 of RFPHY.TS.
    [TestCase(37, 30.8)]
    [TestCase(38, 21.4)]
    [TestCase(63, 30.8)]
    [TestCase(64, 18.0)]
    [TestCase(127, 30.9)]
    [TestCase(128, 17.0)]
    [TestCase(255, 30.2)]
    public void The_packet_error_limit_is_the_printed_one(int octets, double percent) => Assert.That(
        new PacketErrorLimits([new(37, 0.1), new(63, 0.064), new(127, 0.034), new(255, 0.017)]).PercentFor(octets),
        Is.EqualTo(percent).Within(0.05));

    [TestCase(0, 0.55, -0.5, 0.05)]
    [TestCase(0.65, 1, -300, -3)]
    [TestCase(1, 2, -300, -14)]
    [TestCase(2, 4, -300, -44)]
    public void The_channel_filter_keeps_to_the_standards_mask(double fromMHz, double toMHz, double leastDb, double mostDb)
    {
        var filter = new LePacketReader(LePhy.Le1M, LeTest.SamplesPerBit).ChannelFilter;
        var gainsDb = Enumerable.Range(0, 101).Select(step => fromMHz + ((toMHz - fromMHz) * step / 100))
            .Select(megahertz => Decibels.FromAmplitude(filter.Response(megahertz / LeTest.SamplesPerBit).Magnitude));
        Assert.That(gainsDb, Is.All.InRange(leastDb, mostDb));
    }

    [TestCase(49, 100, 0.45, -50, -1)]
    [TestCase(50, -56, 0.54, 50, 1)]
    [TestCase(100, 100, 0.45, -50, 1)]
    public void The_dirty_transmitter_strays_as_it_is_told(int number, double offsetKHz, double index, double ppm, int swingSign)
    {
        var signal = new TesterSignal(1500, -70) { Dirts = [new(100, 0.45, -50), new(-56, 0.54, 50)], SwingKHz = 50 };
        HeardPacket Heard(LePayload payload, PacketKind kind)
        {
            var samples = TesterWaveforms.Packets(new LeTest(LePhy.Le1M, 0, 255, payload), [kind]).Samples;
            var fine = Resampler.Resample(samples, 2);
            return new LePacketReader(LePhy.Le1M, 8).Read(fine, new BurstMap(fine, 8).Bursts().Single())!;
        }

        var alternating = Heard(LePayload.Alternating, signal.KindOf(number));
        var runs = Heard(LePayload.Runs, signal.KindOf(number));

        // A sine of 1250 Hz has its peaks after 200 and 600 µs.
        Assert.That(alternating.MeanHz(195, 10) / 1e3, Is.EqualTo(offsetKHz + (swingSign * 50)).Within(1));
        Assert.That(alternating.MeanHz(595, 10) / 1e3, Is.EqualTo(offsetKHz - (swingSign * 50)).Within(1));
        Assert.That(alternating.ClockErrorPpm, Is.EqualTo(ppm).Within(2));
        Assert.That(runs.SettledDeviationHz() / 500e3, Is.EqualTo(index).Within(0.003));
    }

    [Test]
    public void Two_interferers_have_their_levels_and_leave_the_channel_clean()
    {
        var (loop, offsetHz, levelDbm) = TesterWaveforms.Interferers(
            new LeTest(LePhy.Le2M, 19, 37), [new(-6, -50, IsModulated: false), new(-12, -50, IsModulated: true)]);
        var acrossSeam = Spectrum.Of([.. loop.Samples[^4096..], .. loop.Samples[..4096]], loop.SampleRateHz!.Value, 1024);
        double Dbm(double megahertz) => levelDbm
            + Decibels.FromPower(acrossSeam.BandPower((1e6 * (megahertz - 1)) - offsetHz, (1e6 * (megahertz + 1)) - offsetHz));

        Assert.That(new[] { Dbm(-6), Dbm(-12) }, Is.All.EqualTo(-50).Within(0.2));
        Assert.That(Dbm(0), Is.LessThan(-130));
    }

    [TestCase(0, -4, 21)]
    [TestCase(-1, -2, 15)]
    [TestCase(-2, -2, -9)]
    [TestCase(-3, -2, -15)]
    [TestCase(2, -2, -17)]
    [TestCase(-4, -2, -27)]
    [TestCase(3, 0, -27)]
    public void The_easier_of_two_ratios_holds(int steps, int imageSteps, double ratioDb)
    {
        var ratios = new InterferenceRatios(new Dictionary<string, double>
        {
            ["on the channel"] = 21,
            ["1 step away"] = 15,
            ["2 steps away"] = -17,
            ["further away"] = -27,
            ["on the declared image"] = -9,
            ["1 step from the image"] = -15,
        });
        Assert.That(ratios.DbAt(steps, imageSteps, stepMHz: 1), Is.EqualTo(ratioDb));
        Assert.That(ratios.DbAt(2 * steps, 2 * imageSteps, stepMHz: 2), Is.EqualTo(ratioDb));
    }
}
