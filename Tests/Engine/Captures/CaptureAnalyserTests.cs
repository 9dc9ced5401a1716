using MathNet.Numerics;
using TestBench.Engine;
using TestBench.Engine.Captures;
using TestBench.Engine.Dsp;
using TestBench.Engine.Functions;
using TestBench.Engine.Measurements;
using TestBench.Engine.SignalFiles;
using TestBench.Tests.Support;

namespace TestBench.Tests.Engine.Captures;

internal sealed class CaptureAnalyserTests
{
    private static IEnumerable<string> Modulations => ModulationFormat.All.Select(format => format.Name);

    [TestCaseSource(nameof(Modulations))]
    public void Noise_silence_and_a_bare_carrier_give_no_signal(string modulation)
    {
        var settings = new TestTransmitter(modulation).Settings;
        Complex32[][] captures =
        [
            [], new Complex32[3000], Sum(Oscillator.Tone(6000, 0.03), TestSignals.Noise(6000, power: 0.01)),
                TestSignals.Noise(12_000),
            .. Enumerable.Range(2, 8).Select(seed => TestSignals.Noise(80 * seed, seed)),
        ];
        Assert.That(captures.Index().Where(each => Reading.Of(new IqStream(each.Item, 19_200), settings).Analysis.HasSignal)
            .Select(each => each.Index), Is.Empty);
    }

    [Test]
    public void Real_noise_and_hum_give_no_signal([Values("fsk2", "fsk4")] string modulation, [Values] bool discriminator)
    {
        var settings = new TestTransmitter(modulation)
            .Settings with
        { Input = discriminator ? InputKind.Discriminator : InputKind.Audio };
        foreach (float hum in (float[])[0, 30])
        {
            float[] audio =
                [.. TestSignals.RealNoise(20_000).Select((noise, n) => noise + (hum * MathF.Sin(MathF.Tau * 50 * n / 48_000)))];
            Assert.That(Reading.Of(new RealStream(audio, 48_000), settings).Analysis.Figures, Is.Empty);
        }
    }

    [TestCase("16qam", "qpsk")]
    [TestCase("qpsk", "bpsk")]
    [TestCase("8psk", "qpsk")]
    public void Another_modulation_gives_no_signal(string sent, string asked) =>
        Assert.That(new TestTransmitter(sent, 1500).Analyse(new TestTransmitter(asked).Settings).Analysis.HasSignal, Is.False);

    [Test]
    public void Each_burst_is_read_at_its_own_level_and_carrier([Values("cqpsk", "fsk2")] string modulation)
    {
        var senders = Enumerable.Range(1, 4).Select(n => new TestTransmitter(modulation, 100 * n * n, n) { OffsetHz = 60 * n })
            .ToList();
        Complex32[] air =
            [.. senders.SelectMany((sender, n) => sender.Send().Select(z => z / (1 + (2 * n))).Concat(new Complex32[9001]))];
        var reading = Reading.Of(new IqStream(Sum(air, TestSignals.Noise(air.Length, power: 2e-4)), senders[0].RateHz),
            senders[0].Settings);
        Assert.That(reading.Bursts, Has.Count.EqualTo(4));
        Assert.That(senders.Where(sender => !reading.Carries(sender.Data, spare: 4)).Select(sender => sender.Seed), Is.Empty);
    }

    [Test]
    public void A_signal_is_found_off_centre_beside_a_stronger_carrier_and_a_dc_spike()
    {
        var sender = new TestTransmitter("qpsk", 800) { SamplesPerSymbol = 52.083, OffsetHz = 61_000, SnrDb = 20 };
        var air = new IqStream([.. sender.Send().Select((z, n) => z + 3 + (4 * Phase.Phasor(-0.9 * n)))], sender.RateHz);
        var found = Reading.Of(air, sender.Settings);
        found.Shows("frequencyError", 61_000, 0.2);
        Assert.That(found.Analysis.Warnings, Has.Some.Contains("--offset"));
        Reading.Of(air, sender.Settings with { OffsetHz = 60_000 }).Shows("frequencyError", 1000, 0.2);
    }

    [Test]
    public void Level_bandwidth_neighbours_and_mask_are_read_as_they_were_injected()
    {
        var sender = new TestTransmitter("qpsk", 8000) { SamplesPerSymbol = 8, SnrDb = 80 };
        var spur = Oscillator.Tone(64_000, 9000 / sender.RateHz);
        var air = new IqStream([.. sender.Send().Zip(spur, (z, tone) => (z + (tone * 0.01f)) * 0.1f)], sender.RateHz);
        var reading = Reading.Of(air, sender.Settings with { Mask = new SpectrumMask([(5000, -35)]) });
        reading.Shows("level", -20, 0.1);

        // 0.5 % of a raised-cosine spectrum of roll-off 0.25 lies beyond 0.5515 symbol rates.
        reading.Shows("occupiedBandwidth", 2 * 0.5515 * 4800, 70);
        reading.Shows("acpUpper", -40, 0.1);
        reading.Shows("maskMargin", 5, 0.1);
        Assert.That(reading["acpLower"].Value, Is.LessThan(-55));
    }

    [Test]
    public void The_recorders_clock_widens_the_frequency_figures()
    {
        var sender = new TestTransmitter("qpsk", 800);
        var capture = CapturedSignal.Of(new IqStream(sender.Send(), sender.RateHz)) with { CentreHz = 400e6 };
        var reading = Reading.Of(capture, sender.Settings with { ReferenceUncertaintyPpm = 20 });
        Assert.That(new[] { reading["frequencyError"].Uncertainty, reading["symbolRateError"].Uncertainty },
            Is.EqualTo(new[] { 8000, 20 }).Within(1).Percent);
    }

    [Test]
    public void A_value_that_is_no_sample_is_named() => Assert.That(
        () => Reading.Of(new IqStream([1, 1, Complex32.NaN], 19_200), new TestTransmitter("qpsk").Settings),
        Throws.TypeOf<InputException>().With.Message.Contains("sample 2"));

    private static Complex32[] Sum(Complex32[] a, Complex32[] b) => [.. a.Zip(b, (x, y) => x + y)];
}
