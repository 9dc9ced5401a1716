using MathNet.Numerics;
using TestBench.Engine.Captures;
using TestBench.Engine.Channels;
using TestBench.Engine.Dsp;
using TestBench.Engine.Functions;
using TestBench.Engine.Statistics;
using TestBench.Engine.Systems.C4fmCqpsk;
using TestBench.Tests.Support;

namespace TestBench.Tests.Engine.Captures;

internal sealed class FskReceiverTests
{
    private static readonly AnalyserSettings C4fm = new(ModulationFormat.Named("c4fm"), InputKind.Iq, 4800);

    [TestCase("v52", 1.0, 1000, 12, 38_400)]
    [TestCase("tone", 1.15, -1000, -12, 44_100)]
    [TestCase("fidelity", 0.8, 3000, 150, 250_000)]
    public void C4fm_deviation_carrier_and_clock_are_read_as_they_were_injected(
        string pattern, double scale, double offsetHz, double clockPpm, double rateHz)
    {
        byte[] data = TestPatterns.Generate(pattern, 7000);
        var sent = Resampler.Resample(new Transmitter { ModulationIndex = 0.25 * scale }.C4fm(data, 0.2),
            rateHz / 38_400 / (1 + (clockPpm * 1e-6)));
        var reading = Reading.Of(new IqStream(Oscillator.Shift(sent, offsetHz / rateHz), rateHz), C4fm);
        reading.Shows("deviation", 1804 * scale, 6);
        reading.Shows("frequencyError", offsetHz, 2);
        reading.Shows("symbolRateError", clockPpm, 1);
        Assert.That(reading["fidelity"].Value, Is.LessThan(0.6));
        Assert.That(reading.Carries(data, spare: 2));
    }

    [TestCase("rate")]
    [TestCase("low")]
    public void The_alignment_tones_are_read_although_they_use_two_levels_and_have_no_clock_line(string pattern)
    {
        byte[] data = TestPatterns.Generate(pattern, 5000);
        var reading = Reading.Of(new IqStream(new Transmitter().C4fm(data, 0.2), 38_400), C4fm);
        Assert.That(reading["deviation"].Value, Is.EqualTo(1800).Within(10));
        Assert.That(reading.Carries(data));
        Assert.That(reading.Analysis.Warnings, Has.Some.Contains("only 2 of the 4"));
    }

    [Test]
    public void Fidelity_is_the_rms_of_the_errors_in_the_levels()
    {
        var random = new SeededRandom(1);
        float[] levels = [.. AirInterface.Levels(random.Bits(6000)).Select(level => level + (float)random.NextDouble(-0.3, 0.3))];
        float[] message = ShapingFilter.Fir.Convolve(new FirInterpolator(Pulses.RaisedCosine(8, 16, 0.2), 8).Convolve(levels));
        Reading.Of(new IqStream(FmModulator.Modulate(message, Math.PI / 32), 38_400), C4fm)
            .Shows("fidelity", 10 / Math.Sqrt(3), 0.2);
    }

    [Test]
    public void Weak_c4fm_is_still_read()
    {
        byte[] data = new SeededRandom(2).Bits(8000);
        var noisy =
            Awgn.Apply(Oscillator.Shift(new Transmitter().C4fm(data, 0.2), 0.01), 4 / Decibels.ToPower(11), new SeededRandom(3));
        string bits = Reading.Of(new IqStream(noisy, 38_400), C4fm).Bursts.Single();
        int errors = Enumerable.Range(0, 300)
            .Min(start => Enumerable.Range(100, 7500).Count(n => bits[start + n - 100] - '0' != data[n]));
        Assert.That(errors / 7500.0, Is.LessThan(0.015));
    }

    [TestCase("fsk2", 1200, 8)]
    [TestCase("fsk2", 2400, 10)]
    [TestCase("fsk2", 20_000, 41.7)]
    [TestCase("fsk4", 3600, 12.5)]
    public void Fsk_is_read_at_any_deviation(string modulation, double deviationHz, double samplesPerSymbol)
    {
        var sender = new TestTransmitter(modulation, 1200)
        {
            DeviationHz = deviationHz,
            SamplesPerSymbol = samplesPerSymbol,
            OffsetHz = -1500,
            ClockPpm = 400,
            SnrDb = 32,
        };
        var reading = sender.Analyse();
        reading.Shows("deviation", deviationHz, 0.02 * deviationHz);
        reading.Shows("frequencyError", -1500, 0.01 * deviationHz);
        reading.Shows("symbolRateError", 400, 20);
        Assert.That(reading.Carries(sender.Data, spare: 4));
    }

    [Test]
    public void The_deviation_of_gfsk_is_that_of_a_long_run_of_equal_bits()
    {
        double spread = Math.Sqrt(2 * Math.Log(2)) / (Math.Tau * 0.5);
        new TestTransmitter("fsk2")
        {
            Pulse = t => (SpecialFunctions.Erf((t + 0.5) / spread) - SpecialFunctions.Erf((t - 0.5) / spread)) / 2,
            DeviationHz = 1200,
            SnrDb = 25,
        }.Analyse().Shows("deviation", 1200, 30);
    }

    [Test]
    public void Root_raised_cosine_fsk_as_in_dmr_gets_its_matched_filter()
    {
        var reading = new TestTransmitter("fsk4")
        {
            Pulse = t =>
            Pulses.RootRaisedCosineAt(t, 0.2),
            Span = 16,
            DeviationHz = 1944,
            SnrDb = 40
        }.Analyse();
        reading.Shows("deviation", 1944, 40);
        Assert.That(reading.Analysis.Example!.Filter.Name, Does.StartWith("rrc:0.2"));
    }

    [Test]
    public void A_burst_is_found_in_a_discriminators_louder_noise_and_despite_ac_coupling()
    {
        byte[] data = TestPatterns.Generate("v52", 3000);
        Complex32[] air =
            [.. new Complex32[30_000], .. Oscillator.Shift(new Transmitter().C4fm(data, 0.2), 0.01), .. new Complex32[20_000]];
        float[] audio =
            FmDiscriminator.Demodulate(IfFilter.Wide([.. air.Zip(TestSignals.Noise(air.Length, power: 0.005), (a, b) => a + b)]));
        float[] coupled = [.. audio.Zip(OnePoleFilter.Smooth(audio, Math.Tau * 3 / 38_400), (x, slow) => (slow - x) / 4)];
        var settings = C4fm with { Input = InputKind.Discriminator, Inverted = true, FullScaleHz = 4 * 38_400 / Math.Tau };
        var reading = Reading.Of(new RealStream(coupled, 38_400), settings);
        Assert.That(reading.Bursts.Select(bits => bits.Length), Is.EqualTo(new[] { 3000 }).Within(120));
        Assert.That(reading.Carries(data, spare: 8));
        Assert.That(reading["deviation"].Value, Is.EqualTo(1800).Within(30));
    }

    [Test]
    public void A_closed_squelch_is_not_taken_for_a_run_of_one_level([Values(250, 600)] double offsetHz)
    {
        var sent = Oscillator.Shift(new Transmitter().C4fm(TestPatterns.Generate("v52", 3000), 0.2), offsetHz / 38_400);
        float[] audio = [.. new float[6000], .. FmDiscriminator.Demodulate(sent)[200..^200], .. new float[6000]];
        var reading = Reading.Of(new RealStream(audio, 38_400), C4fm with { Input = InputKind.Discriminator });
        Assert.That(reading.Analysis.Symbols, Is.EqualTo(1500).Within(20));
    }
}
