using MathNet.Numerics;
using TestBench.Engine.Captures;
using TestBench.Engine.Dsp;
using TestBench.Engine.Functions;
using TestBench.Tests.Support;

namespace TestBench.Tests.Engine.Captures;

internal sealed class FilterTests
{
    // Unfiltered, the noise at 10 samples a symbol is 10 dB above N0/Es.
    [Test]
    public void None_passes_all_of_a_wide_pulse_and_all_of_the_noise([Values("none", null)] string filter)
    {
        static double Hann(double t) => Math.Abs(t) < 0.7 ? Math.Pow(Math.Cos(Math.PI * t / 1.4), 2) : 0;
        var sender = new TestTransmitter("cqpsk", 800) { Pulse = Hann, Span = 4, SamplesPerSymbol = 10, SnrDb = 50 };
        var reading = sender.Analyse(sender.Settings with { Filter = filter });
        reading.Shows("evm", 1, 0.1);
        Assert.That(reading.Analysis.Filters, Is.EqualTo(["none"]));
    }

    [Test]
    public void Rectangular_pulses_lock_with_no_filter([Values("qpsk", "fsk2")] string modulation)
    {
        static double Rectangle(double t) => Math.Abs(t) < 0.5 ? 1 : 0;
        var sender = new TestTransmitter(modulation, 500) { Pulse = Rectangle, Span = 4, SamplesPerSymbol = 20 };
        var reading = sender.Analyse(sender.Settings with { Filter = "none" });
        Assert.That(reading.Carries(sender.Data));
        Assert.That(reading.Analysis.Filters, Is.EqualTo(["none"]));
    }

    [Test]
    public void The_resampler_and_the_if_filter_are_named()
    {
        var sender = new TestTransmitter("fsk2", 400) { SamplesPerSymbol = 20.5, SnrDb = 25 };
        Assert.That(string.Join("; ", sender.Analyse(sender.Settings with { Filter = "box" }).Analysis.Filters),
            Does.Match(@"^resampler to \d+ samples a symbol, flat to ±\d+ Hz; IF filter, flat to ±\d+ Hz; box$"));
    }

    // An echo one whole symbol late adds its own amplitude to the EVM. The last two shut the eye.
    [TestCase("qpsk", 0.2)]
    [TestCase("cqpsk", 0.55)]
    [TestCase("16qam", 0.3)]
    public void The_equaliser_takes_out_an_echo_and_gives_the_evm_on_both_sides(string modulation, double echo)
    {
        var sender = new TestTransmitter(modulation, 1500) { SnrDb = 200, OffsetHz = 60 };
        Complex32[] direct = sender.Send();
        var late = new Complex32[5].Concat(direct).Select(z => z * Phase.Phasor(1) * (float)echo);
        var noise = TestSignals.Noise(direct.Length, power: 1e-3);
        Complex32[] air = [.. direct.Zip(late, noise).Select(z => z.First + z.Second + z.Third)];
        var reading = Reading.Of(new IqStream(air, sender.RateHz), sender.Settings with { Equalises = true });
        Assert.That(reading["evm"].Value, Is.EqualTo(100 * echo).Within(20).Percent);
        Assert.That(reading["evmEqualised"].Value, Is.InRange(1.2, 4.5));
        Assert.That(reading["frequencyError"].Value, Is.EqualTo(60).Within(0.5));
    }

    [Test]
    public void The_equaliser_makes_no_signal_of_noise_or_of_a_wrong_rate()
    {
        var sender = new TestTransmitter("qpsk", 600);
        var settings = sender.Settings with { Equalises = true };
        Assert.That(Reading.Of(new IqStream(TestSignals.Noise(1500), sender.RateHz), settings).Analysis.HasSignal, Is.False);
        var atHalfRate = sender.Analyse(settings with { SymbolRateHz = 2400 });
        Assert.That(atHalfRate.Analysis.Refusal?.SymbolRateHz, Is.EqualTo(4800).Within(2));
    }
}
