using System.Numerics;
using TestBench.Engine.Captures;
using TestBench.Engine.Dsp;
using TestBench.Engine.Functions;

namespace TestBench.Tests.Engine.Captures;

internal sealed class LinearReceiverTests
{
    // After a matched filter, EVM² is N0/Es.
    [TestCase("bpsk", 12, 900, 2000)]
    [TestCase("qpsk", 16, -700, -300)]
    [TestCase("8psk", 22, 450, 50)]
    [TestCase("16psk", 28, -1234, 12)]
    [TestCase("16qam", 23, 333, -100)]
    [TestCase("64qam", 29, -2500, 500)]
    [TestCase("256qam", 36, 77, -40)]
    public void Noise_carrier_and_clock_are_read_as_they_were_injected(string modulation, double snrDb, double offsetHz,
        double clockPpm)
    {
        var reading = new TestTransmitter(modulation) { SnrDb = snrDb, OffsetHz = offsetHz, ClockPpm = clockPpm }.Analyse();
        double evm = 100 * Decibels.ToAmplitude(-snrDb);
        reading.Shows("evm", evm, 0.05 * evm);
        reading.Shows("mer", snrDb, 0.4);
        reading.Shows("frequencyError", offsetHz, 0.05);
        reading.Shows("symbolRateError", clockPpm, 8);
        Assert.That(reading.Analysis.Example!.Filter.Name, Does.StartWith("rrc:0.2").Or.StartWith("rrc:0.3"));
    }

    [Test]
    public void The_bits_are_those_sent(
        [Values("cqpsk", "bpsk", "qpsk", "8psk", "16psk", "16qam", "64qam", "256qam")] string modulation)
    {
        var sender = new TestTransmitter(modulation, 1500) { SamplesPerSymbol = 3.3, OffsetHz = 210, ClockPpm = 80, SnrDb = 42 };
        Assert.That(sender.Analyse().Carries(sender.Data));
    }

    [Test]
    public void No_bit_is_lost_or_turned_where_one_stretch_meets_the_next()
    {
        var sender = new TestTransmitter("16qam", 26_000) { SamplesPerSymbol = 2, OffsetHz = -123, ClockPpm = 700, SnrDb = 30 };
        var reading = sender.Analyse();
        Assert.That(reading.Bursts, Has.Count.EqualTo(1));
        Assert.That(reading.Carries(sender.Data));
    }

    [TestCase(0.15, "rrc:0.15")]
    [TestCase(0.35, "rrc:0.35")]
    [TestCase(0.5, "rrc:0.5")]
    public void The_roll_off_is_found_and_a_perfect_signal_reads_below_the_floor(double rollOff, string filter)
    {
        var reading = new TestTransmitter("64qam")
        {
            Pulse = t =>
            Pulses.RootRaisedCosineAt(t, rollOff),
            Span = 40,
            SnrDb = 200,
            OffsetHz = 50
        }.Analyse();
        Assert.That(reading.Analysis.Example!.Filter.Name, Is.EqualTo(filter));
        Assert.That(reading["evm"].Value, Is.LessThan(0.2));
    }

    [Test]
    public void Cqpsk_gets_no_matched_filter_that_would_hide_a_wrong_pulse()
    {
        Assert.That(new TestTransmitter("cqpsk").Analyse()["evm"].Value, Is.LessThan(0.3));
        var wrong = new TestTransmitter("cqpsk") { Pulse = t => Pulses.RootRaisedCosineAt(t, 0.2) };
        Assert.That(wrong.Analyse()["evm"].Value, Is.EqualTo(12).Within(1));
    }

    [Test]
    public void Imbalance_and_leakage_are_read_as_they_were_injected([Values("qpsk", "16qam")] string modulation)
    {
        var axisQ = Complex.FromPolarCoordinates(Decibels.ToAmplitude(-0.5), double.DegreesToRadians(90 - 3));
        Complex gain = (1 - (Complex.ImaginaryOne * axisQ)) / 2, image = (1 + (Complex.ImaginaryOne * axisQ)) / 2;
        var reading = new TestTransmitter(modulation)
        {
            Distort = (point, _) => point.Real + (axisQ * point.Imaginary) + new Complex(0.024, -0.018),
            SnrDb = 32,
            OffsetHz = 100,
        }.Analyse();
        reading.Shows("iqGainImbalance", 0.5, 0.04);
        reading.Shows("quadratureError", 3, 0.3);
        reading.Shows("iqImage", 100 * image.Magnitude / gain.Magnitude, 0.3);
        reading.Shows("dcOffset", 3 / gain.Magnitude, 0.3);
    }

    [Test]
    public void Phase_jitter_counts_as_error() => new TestTransmitter("qpsk")
    {
        Distort = (point, random) => point * Complex.FromPolarCoordinates(1, random.NextDouble(-0.1, 0.1)),
    }.Analyse().Shows("evm", 10 / Math.Sqrt(3), 0.2);

    [Test]
    public void Rectangular_bpsk_in_audio_is_followed_through_a_doppler_sweep()
    {
        var sender = new TestTransmitter("bpsk") { SamplesPerSymbol = 10, Pulse = t => Math.Abs(t) < 0.5 ? 1 : 0, SnrDb = 18 };
        float[] audio = [.. sender.Send().Select((z, n) => (z * Phase.Phasor(Math.Tau * n * (0.2 + (1e-7 * n)))).Real)];
        var reading = Reading.Of(new RealStream(audio, sender.RateHz), sender.Settings with { Input = InputKind.Audio });
        Assert.That(reading.Carries(sender.Data) || reading.Carries([.. sender.Data.Select(bit => (byte)(1 - bit))]));
        Assert.That(reading["carrierFrequency"].Value, Is.EqualTo(0.203 * sender.RateHz).Within(3));
    }

    // If U is a 95 % interval, more than 6 misses in 30 have a chance below 1 in 1000.
    [Test]
    public void The_uncertainties_cover_the_truth()
    {
        var readings = Enumerable.Range(1, 30)
            .Select(seed => new TestTransmitter("qpsk", 600, seed) { SnrDb = 15, OffsetHz = 40, ClockPpm = 30 })
            .Select(sender => sender.Analyse(sender.Settings with { Filter = "rrc:0.25" })).ToList();
        foreach (var (name, truth) in new[] { ("evm", 17.78), ("frequencyError", 40), ("symbolRateError", 30), ("dcOffset", 0) })
        {
            Assert.That(readings.Count(reading => Math.Abs(reading[name].Value - truth) > reading[name].Uncertainty),
                Is.AtMost(6), name);
        }
    }
}
