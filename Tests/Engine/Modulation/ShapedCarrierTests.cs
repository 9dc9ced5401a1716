using System.Runtime.InteropServices;
using MathNet.Numerics;
using TestBench.Engine.Dsp;
using TestBench.Engine.Modulation;
using TestBench.Engine.Statistics;
using TestBench.Tests.Support;

namespace TestBench.Tests.Engine.Modulation;

internal sealed class ShapedCarrierTests
{
    [Test]
    public void It_follows_the_formula_at_any_rate(
        [Values(4, 7.3, 32, 153.6)] double samplesPerSymbol, [Values(0, 2.7)] double delay)
    {
        var carrier = new ShapedCarrier(samplesPerSymbol, 1, 0.4, 0.25);
        var symbols = Constellation.Psk(4).Map(new SeededRandom(1).Symbols(20, 4));

        var samples = carrier.Modulate(symbols, power: 4, delay);

        Complex32[] expected = [.. samples.Select((_, m) => 2 * Phase.Phasor(Math.Tau * 0.4 * m / samplesPerSymbol) * symbols
            .Select((symbol, n) => symbol * (float)carrier.Pulse((m / samplesPerSymbol) - n - 16 - delay))
                .Aggregate((a, b) => a + b))];
        Assert.That(samples, Has.Length.EqualTo((int)((51 + delay) * samplesPerSymbol) + 1));
        Assert.That(TestSignals.Distance(samples, expected), Is.LessThan(5e-3));
    }

    [Test]
    public void The_tuner_finds_the_delay_and_the_symbols([Values(0, 3.37, 8)] double delay)
    {
        var carrier = new ShapedCarrier(7.3, 1, -1.1, 0.25);
        var symbols = Constellation.Psk(4).Map(new SeededRandom(1).Symbols(200, 4));
        var tuned = new TunedCarrier(carrier, carrier.Modulate(symbols, 1, delay), symbols.Length, latestSymbols: 8);

        Assert.That(tuned.FindDelay(symbols[..128], 0), Is.EqualTo(delay).Within(0.01));
        Assert.That(TestSignals.Distance(tuned.Sample(delay, symbols.Length), symbols), Is.LessThan(5e-3));
    }

    [Test]
    public void Liquid_dsp_has_the_same_pulse([Values(0.15, 0.25)] double rollOff)
    {
        float[] theirs = new float[(2 * 4 * 16) + 1];
        _ = DesignRootRaisedCosine(4, 16, (float)rollOff, 0, theirs);
        Assert.That(Samples.RealParts(new ShapedCarrier(4, 1, 0, rollOff).Modulate([Complex32.One], 1)),
            Is.EqualTo(theirs).Within(1e-4));
    }

    [DllImport("libliquid.so", EntryPoint = "liquid_firdes_rrcos")]
    private static extern int DesignRootRaisedCosine(
        int samplesPerSymbol, int span, float rollOff, float delay, [Out] float[] taps);
}
