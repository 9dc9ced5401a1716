using MathNet.Numerics;
using TestBench.Engine.Channels;
using TestBench.Engine.Dsp;
using TestBench.Engine.Modulation;
using TestBench.Engine.Statistics;
using TestBench.Engine.Synchronisation;

namespace TestBench.Tests.Engine.Synchronisation;

internal sealed class PreambleSearchTests
{
    private static readonly Complex32[] Preamble = Constellation.Qam(4).Map(new SeededRandom(1).Symbols(64, 4));
    private static readonly PreambleSearch Search = new(Preamble, threshold: 0.35, peakSpan: 4);

    [Test]
    public void It_finds_the_first_copy_and_not_the_strongest([Values(0, 511, 512, 1300)] int pause)
    {
        Complex32[] signal = [.. new Complex32[pause], .. Samples.Scaled(Preamble, -0.1), .. new Complex32[70], .. Preamble];
        Assert.That(Search.First(signal, from: 0), Is.EqualTo(pause));
        Assert.That(Search.First(signal, from: pause + 1), Is.EqualTo(pause + 134));
    }

    [Test]
    public void Noise_and_silence_hold_none([Values(0, 1)] double noisePower) =>
        Assert.That(Search.First(Awgn.Apply(new Complex32[20000], noisePower, new SeededRandom(2)), from: 0), Is.Null);
}
