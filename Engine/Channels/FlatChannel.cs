using MathNet.Numerics;

namespace TestBench.Engine.Channels;

/// <summary>A channel that only turns the signal: a phase offset, or a sudden slip of the recovered carrier.</summary>
internal static class FlatChannel
{
    /// <summary>A copy, turned counterclockwise from <paramref name="firstSample"/> on.</summary>
    public static Complex32[] Rotate(ReadOnlySpan<Complex32> samples, double degrees, int firstSample = 0)
    {
        var turn = new Complex32((float)double.CosPi(degrees / 180), (float)double.SinPi(degrees / 180));
        Complex32[] turned = [.. samples];
        for (int n = firstSample; n < turned.Length; n++)
        {
            turned[n] *= turn;
        }

        return turned;
    }
}
