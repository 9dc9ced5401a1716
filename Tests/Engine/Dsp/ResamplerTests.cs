using MathNet.Numerics;
using TestBench.Engine.Dsp;
using TestBench.Tests.Support;

namespace TestBench.Tests.Engine.Dsp;

internal sealed class ResamplerTests
{
    [Test]
    public void A_tone_keeps_its_frequency_and_phase([Values(0.0371, 0.8, 1.0001, 6.25)] double ratio)
    {
        double frequency = 0.39 * Math.Min(1, ratio);
        var output = Resampler.Resample(Oscillator.Tone(4000, frequency), ratio);
        var expected = Oscillator.Tone((int)Math.Ceiling(4000 * ratio), frequency / ratio);
        int edge = (int)(17 * Math.Max(1, ratio));
        Assert.That(TestSignals.Distance(output[edge..^edge], expected[edge..^edge]), Is.LessThan(1e-4));
    }

    [Test]
    public void What_would_alias_is_80_dB_down() =>
        Assert.That(Samples.MeanPower(Resampler.Resample(Oscillator.Tone(4000, 0.06), 0.1).AsSpan(20..^20)), Is.LessThan(1e-8));

    [Test]
    public void Blocks_give_what_one_call_gives([Values(0.0371, 2.5)] double ratio)
    {
        var input = TestSignals.Noise(3000);
        var (resampler, output) = (new Resampler(ratio), new List<Complex32>());
        foreach (var block in input.Chunk(97))
        {
            resampler.Process(block, output);
        }

        resampler.Flush(output);
        Assert.That(TestSignals.Distance([.. output], Resampler.Resample(input, ratio)), Is.LessThan(1e-5));
    }
}
