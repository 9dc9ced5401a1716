using MathNet.Numerics;
using TestBench.Engine.Dsp;
using TestBench.Tests.Support;

namespace TestBench.Tests.Engine.Dsp;

// The lengths lie on both sides of a whole number of vectors.
internal sealed class ComplexLanesTests
{
    private static readonly int[] Lengths = [1, 3, 8, 15, 16, 37];

    [Test]
    public void Samples_split_into_their_parts_and_join_again([ValueSource(nameof(Lengths))] int length)
    {
        var samples = TestSignals.Noise(length);
        float[] real = new float[length], imaginary = new float[length];
        var joined = new Complex32[length];
        ComplexLanes.Split(samples, real, imaginary);
        ComplexLanes.Join(real, imaginary, joined);
        Assert.That(real, Is.EqualTo(samples.Select(sample => sample.Real)));
        Assert.That(imaginary, Is.EqualTo(samples.Select(sample => sample.Imaginary)));
        Assert.That(joined, Is.EqualTo(samples));
    }

    [Test]
    public void Products_in_vectors_equal_those_taken_one_by_one([ValueSource(nameof(Lengths))] int length)
    {
        var samples = TestSignals.Noise(length);
        var gain = new Complex32(0.3f, -1.7f);
        Complex32[] scaled = [.. samples], sum = [.. samples, gain];
        ComplexProducts.Scale(scaled, gain);
        ComplexProducts.AddTo(sum, samples, gain);
        Assert.That(scaled, Is.EqualTo(samples.Select(sample => sample * gain)));
        Assert.That(sum, Is.EqualTo(samples.Select(sample => sample + (sample * gain)).Append(gain)));
    }

    [Test]
    public void Phasors_have_the_angles_given([ValueSource(nameof(Lengths))] int length)
    {
        float[] radians = [.. Enumerable.Range(0, length).Select(n => (1.9f * n) - 20)];
        var expected = Array.ConvertAll(radians, angle => new Complex32((float)Math.Cos(angle), (float)Math.Sin(angle)));
        Assert.That(TestSignals.Distance(Phase.Phasors(radians), expected), Is.LessThan(2e-7));
    }
}
