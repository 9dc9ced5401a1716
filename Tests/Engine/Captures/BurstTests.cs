using MathNet.Numerics;
using TestBench.Engine.Captures;
using TestBench.Engine.Functions;
using TestBench.Tests.Support;

namespace TestBench.Tests.Engine.Captures;

internal sealed class BurstTests
{
    [Test]
    public void Dc_in_the_pauses_is_no_signal([Values("qpsk", "8psk", "fsk2")] string modulation)
    {
        var sender = new TestTransmitter(modulation, 600);
        Complex32[] air = [.. new Complex32[2500], .. sender.Send(), .. new Complex32[2500]];
        var reading = Read(sender, [.. air.Zip(TestSignals.Noise(air.Length, power: 1e-7), (z, noise) => z + noise + 0.003f)]);
        Assert.That(reading.Analysis.Symbols, Is.EqualTo(600).Within(8));
        Assert.That(reading[modulation == "fsk2" ? "frequencyError" : "evm"].Value, Is.EqualTo(0).Within(5));
    }

    [Test]
    public void A_dip_does_not_cut_a_frame_or_count_as_error([Values(15, 40)] int dipSymbols)
    {
        var sender = new TestTransmitter("qpsk", 900) { SnrDb = 40 };
        int dipSamples = (int)(dipSymbols * sender.SamplesPerSymbol);
        var reading = Read(sender, [.. sender.Send().Select((z, n) => n > 2000 && n < 2000 + dipSamples ? z * 0.1f : z)]);
        Assert.That(reading.Bursts, Has.Count.EqualTo(1));
        Assert.That(reading.Carries(sender.Data));
        reading.Shows("evm", 1, 0.2);
        Assert.That(reading.Analysis.Warnings, Has.Some.Contains("dips"));
    }

    [Test]
    public void Each_burst_has_its_own_figures()
    {
        var clean = new TestTransmitter("qpsk", 500) { SnrDb = 34, OffsetHz = 50 };
        var noisy = clean with { Seed = 2, SnrDb = 20, OffsetHz = -80 };
        Complex32[] air = [.. clean.Send(), .. new Complex32[152], .. noisy.Send()];
        var bursts = Reading.Of(new IqStream(air, clean.RateHz), clean.Settings with { ListsBursts = true }).Analysis.EachBurst;
        IEnumerable<double> Values(string name) =>
            bursts.Select(burst => burst.Figures.Single(f => f.Name == name).Estimate.Value);
        Assert.That(Values("evm"), Is.EqualTo(new[] { 2.0, 10 }).Within(10).Percent);
        Assert.That(Values("frequencyError"), Is.EqualTo(new[] { 50.0, -80 }).Within(0.3));
        Assert.That(bursts[1].Time.StartSeconds, Is.EqualTo(2652 / clean.RateHz).Within(0.001));
    }

    [Test]
    public void A_burst_that_does_not_lock_is_not_passed_over_in_silence()
    {
        var sender = new TestTransmitter("qpsk", 600);
        var ruined = sender with { Distort = (_, random) => new(random.NextDouble(-1.2, 1.2), random.NextDouble(-1.2, 1.2)) };
        var reading = Read(sender, [.. sender.Send(), .. new Complex32[1000], .. ruined.Send()]);
        Assert.That(reading.Analysis.Warnings, Has.Some.Contains("does not lock"));
    }

    private static Reading Read(TestTransmitter sender, Complex32[] air) =>
        Reading.Of(new IqStream(air, sender.RateHz), sender.Settings);
}
