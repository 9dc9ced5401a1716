using MathNet.Numerics;
using TestBench.Engine.Dsp;

namespace TestBench.Engine.Channels;

/// <summary>A channel that only turns the signal: a phase offset, or a sudden slip of the recovered carrier.</summary>
internal static class FlatChannel
{
    /// <summary>A copy, turned counterclockwise from <paramref name="firstSample"/> on.</summary>
    public static Complex32[] Rotate(ReadOnlySpan<Complex32> samples, double degrees, int firstSample = 0)
    {
        var turn = new Complex32((float)double.CosPi(degrees / 180), (float)double.SinPi(degrees / 180));
        var turned = Samples.Copy(samples);
        ComplexProducts.Scale(turned.AsSpan(Math.Min(firstSample, turned.Length)), turn);
        return turned;
    }
}
