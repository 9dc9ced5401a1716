using MathNet.Numerics;
using TestBench.Engine.Captures;
using TestBench.Engine.Dsp;
using TestBench.Engine.Functions;
using TestBench.Tests.Support;

namespace TestBench.Tests.Engine.Captures;

internal sealed class LockTests
{
    [Test]
    public void Fsk_at_a_wrong_rate_is_refused_with_the_true_one([Values(2400, 3200, 4400, 7200, 9600)] double rateHz)
    {
        var sender = new TestTransmitter("fsk2", 600) { SamplesPerSymbol = 10, SnrDb = 40 };
        var reading = sender.Analyse(sender.Settings with { SymbolRateHz = rateHz });
        Assert.That(reading.Analysis.Refusal?.Cause, Is.EqualTo(RefusalCause.SymbolRate));
        Assert.That(reading.Analysis.Refusal!.SymbolRateHz, Is.EqualTo(4800).Within(2));
        Assert.That(reading.Analysis.Figures, Is.Empty);
        Assert.That(reading.Bursts, Is.Empty);
    }

    // With no filter, every third symbol lies exactly on its point.
    [Test]
    public void A_third_of_the_rate_is_refused_however_long_and_clean()
    {
        var sender = new TestTransmitter("cqpsk", 2000);
        Assert.That(sender.Analyse(sender.Settings with { SymbolRateHz = 1600 }).Analysis.Refusal?.SymbolRateHz,
            Is.EqualTo(4800).Within(2));
    }

    [TestCase("bpsk", "qpsk")]
    [TestCase("qpsk", "8psk")]
    [TestCase("qpsk", "16qam")]
    [TestCase("qpsk", "cqpsk")]
    [TestCase("cqpsk", "qpsk")]
    [TestCase("cqpsk", "c4fm")]
    [TestCase("fsk2", "fsk4")]
    [TestCase("fsk4", "fsk2")]
    [TestCase("fsk2", "bpsk", 1200)]
    [TestCase("fsk4", "cqpsk", 1800)]
    public void A_modulation_that_fits_another_is_refused_with_its_name(string sent, string asked, double deviationHz = 2400)
    {
        var sender = new TestTransmitter(sent, 600) { DeviationHz = deviationHz, SnrDb = 35 };
        var refusal = sender.Analyse(new TestTransmitter(asked).Settings).Analysis.Refusal;
        Assert.That((refusal?.Cause, refusal?.Modulation), Is.EqualTo((RefusalCause.Modulation, sent)));
    }

    [Test]
    public void What_carries_no_data_is_named()
    {
        var noise = TestSignals.Noise(4000, power: 1e-4);
        Complex32[][] captures =
        [
            [.. Enumerable.Repeat(new Complex32(0.3f, -0.1f), 4000)],
            [.. noise.Select(sample => sample + 0.3f)],
            [.. noise.Zip(Oscillator.Tone(4000, 0.1), (sample, tone) => sample + tone)],
            noise,
            noise[..100],
        ];
        var settings = new TestTransmitter("qpsk").Settings;
        var causes = captures.Select(each => Reading.Of(new IqStream(each, 24_000), settings).Analysis.Refusal?.Cause);
        Assert.That(string.Join(" ", causes), Is.EqualTo("Constant Constant BareCarrier NoSignal TooShort"));
    }

    [Test]
    public void A_signal_across_the_edge_of_the_band_is_refused([Values("qpsk", "fsk2")] string modulation)
    {
        var sender = new TestTransmitter(modulation, 500) { SamplesPerSymbol = 10, OffsetHz = 23_500, SnrDb = 30 };
        Assert.That(sender.Analyse().Analysis.Refusal?.Cause, Is.EqualTo(RefusalCause.BandEdge));
    }

    [Test]
    public void A_missing_rate_is_estimated_and_no_error_is_counted_from_it([Values("fsk2", "16qam")] string modulation)
    {
        var sender = new TestTransmitter(modulation, 800) { SamplesPerSymbol = 13.7, ClockPpm = 5000, SnrDb = 30 };
        var reading = sender.Analyse(sender.Settings with { SymbolRateHz = AnalyserSettings.UnknownRate });
        reading.Shows("symbolRate", 4824, 0.2);
        Assert.That(reading.Analysis.Warnings, Has.Some.Contains("estimated"));
        Assert.That(reading.Analysis.Figures.Select(figure => figure.Name), Has.None.EqualTo("symbolRateError"));
    }
}
