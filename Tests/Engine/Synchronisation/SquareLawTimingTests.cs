using TestBench.Engine.Dsp;
using TestBench.Engine.Statistics;
using TestBench.Engine.Synchronisation;

namespace TestBench.Tests.Engine.Synchronisation;

internal sealed class SquareLawTimingTests
{
    [Test]
    public void The_centres_of_delayed_QPSK_are_found([Values(0.4, 3.25, 7.5)] double delaySamples)
    {
        var symbols = Array.ConvertAll(new SeededRandom(1).Symbols(2000, 4), step => Phase.Phasor(step * Math.PI / 2));
        var waveform = new FirInterpolator(Pulses.RaisedCosine(8, 8, 0.5), 8).Convolve(symbols);
        float[] squares = Samples.Powers(Interpolation.Delay(waveform, delaySamples));
        Assert.That(SquareLawTiming.FirstCentre(squares, 8), Is.EqualTo(delaySamples).Within(0.01));
    }

    [Test]
    public void Samples_that_are_no_numbers_give_the_first_sample() =>
        Assert.That(SquareLawTiming.FirstCentre([float.NaN, 1, 1], 8), Is.Zero);
}
