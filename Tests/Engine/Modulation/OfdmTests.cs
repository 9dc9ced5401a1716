using MathNet.Numerics;
using TestBench.Engine.Channels;
using TestBench.Engine.Dsp;
using TestBench.Engine.Modulation;
using TestBench.Engine.Statistics;

namespace TestBench.Tests.Engine.Modulation;

internal sealed class OfdmTests
{
    private static readonly Ofdm Modem = new(fftSize: 64, prefixLength: 16, [.. Enumerable.Range(-24, 48)]);

    [Test]
    public void One_cell_is_a_tone_that_runs_through_its_prefix()
    {
        var cells = new Complex32[48];
        cells[24 - 5] = 8;
        var tone = Oscillator.Tone(80, -5.0 / 64, phaseRadians: Math.Tau * 5 * 16 / 64);
        Assert.That(Modem.Modulate(cells).Zip(tone, (a, b) => (a - b).Magnitude), Is.All.LessThan(1e-5));
    }

    [TestCase(0.3, 0)]
    [TestCase(-2.45, -2.2)]
    public void The_prefixes_give_the_offset_that_restores_the_cells(double offsetCarriers, double near)
    {
        var cells = Constellation.Qam(16).Map(new SeededRandom(1).Symbols(4 * 48, 16));
        var received = Oscillator.Shift(Modem.Modulate(cells), offsetCarriers / 64);
        double found = Modem.OffsetFromPrefixes(received, start: 0, symbols: 4, near);
        Assert.That(found, Is.EqualTo(offsetCarriers).Within(1e-5));
        var last = Modem.Demodulate(received, 3 * 80, found);
        Assert.That(last.Zip(cells[^48..], (a, b) => (a - b).Magnitude), Is.All.LessThan(1e-3));
    }

    [Test]
    public void The_channel_fit_keeps_paths_within_the_prefix_and_a_third_of_the_noise()
    {
        var fit = new OfdmChannelFit(Modem);
        Complex32[] response = [.. Modem.Carriers.ToArray().Select(k => 1 + (0.5f * Phase.Phasor(-Math.Tau * k * 15 / 64)))];
        Assert.That(fit.Fit(response).Zip(response, (a, b) => (a - b).Magnitude), Is.All.LessThan(1e-4));

        var noise = Awgn.Apply(new Complex32[48 * 500], noisePower: 1, new SeededRandom(1));
        Assert.That(noise.Chunk(48).Average(cells => Samples.MeanPower(fit.Fit(cells))), Is.EqualTo(16.0 / 48).Within(0.02));
    }
}
