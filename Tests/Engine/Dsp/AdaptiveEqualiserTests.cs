using MathNet.Numerics;
using TestBench.Engine.Channels;
using TestBench.Engine.Dsp;
using TestBench.Engine.Modulation;
using TestBench.Engine.Statistics;

namespace TestBench.Tests.Engine.Dsp;

internal sealed class AdaptiveEqualiserTests
{
    private static readonly Constellation Qam = Constellation.Qam(16);
    private static readonly Complex32[] Symbols = Qam.Map(new SeededRandom(1).Symbols(3000, 16));

    [Test]
    public void Training_finds_the_inverse_of_an_echo()
    {
        var echo = new Complex32(0, 0.4f);
        var equaliser = new AdaptiveEqualiser(21);
        equaliser.Train(new Multipath(new Ray(0, 1), new Ray(1, echo)).Apply(Symbols), 0, Symbols.AsSpan(0, 200));

        // 1/(1 + a/z) = Σ (−a)^k/z^k.
        Assert.That(Enumerable.Range(0, 6).Max(k => (equaliser.Taps[10 - k] - (-echo).Power(k)).Magnitude), Is.LessThan(1e-3));
    }

    [Test]
    public void Only_fractional_spacing_survives_a_timing_error_of_half_a_symbol()
    {
        var shaped = new FirInterpolator(Pulses.RaisedCosine(2, 8, 0.35), 2).Convolve(Symbols)[17..];
        Complex32[] oncePerSymbol = [.. shaped.Where((_, n) => n % 2 == 0)];
        Assert.That(new AdaptiveEqualiser(15, 2).Train(shaped, 40, Symbols.AsSpan(20, 300)), Is.LessThan(1e-3));
        Assert.That(new AdaptiveEqualiser(15).Train(oncePerSymbol, 20, Symbols.AsSpan(20, 300)), Is.GreaterThan(0.02));
    }

    [TestCase(0.1, true)]
    [TestCase(0, false)]
    public void Decisions_keep_the_taps_on_a_drifting_channel(double step, bool tracks)
    {
        var received = new Multipath(new Ray(0, 0.5f, 5e-5), new Ray(2, 0.15f, -5e-5)).Apply(Symbols);
        var equaliser = new AdaptiveEqualiser(15);
        equaliser.Train(received, 0, Symbols.AsSpan(0, 100));
        var outputs = equaliser.Track(received, 100, 2900, step, output => Qam[Qam.Slice(output)]);
        Assert.That(Qam.Slice(outputs).SequenceEqual(Qam.Slice(Symbols.AsSpan(100))), Is.EqualTo(tracks));
    }

    [Test]
    public void Silence_leaves_the_taps_finite()
    {
        var equaliser = new AdaptiveEqualiser(5);
        equaliser.Train(new Complex32[20], 0, Symbols.AsSpan(0, 20));
        Assert.That(equaliser.Track(new Complex32[20], 0, 20, 0.1, _ => 1), Is.All.EqualTo(Complex32.Zero));
    }
}
