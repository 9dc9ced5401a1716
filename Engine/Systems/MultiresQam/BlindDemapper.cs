using System.Text.Json.Nodes;
using MathNet.Numerics;
using TestBench.Engine.Coding;
using TestBench.Engine.Dsp;

namespace TestBench.Engine.Systems.MultiresQam;

/// <summary>Reads 16 shifted points whose shift and gain it finds from the signal alone ([0082]).</summary>
internal static class BlindDemapper
{
    private const int Order = 16;
    private const int Rounds = 20;

    public static JsonObject Demap(Complex32[] samples, SignalKind kind, int order, int depth)
    {
        if (kind != SignalKind.Qam || order != Order)
        {
            throw new InputException($"n=auto works only for kind=qam with m={Order}");
        }

        var (inner, outer) = Levels(samples);
        double scale = ShiftedQam.OuterLevel(Order) / outer;
        double shift = inner * scale;
        var set = new ShiftedQam(Order, shift, norm: Scaling.None);
        int[] labels = Array.ConvertAll(samples, sample => set.Slice(sample * (float)scale));
        return new JsonObject { ["n"] = shift, ["bits"] = Bits.Format(set.BitsOf(labels, depth)) };
    }

    // Two-means clustering of |I| and |Q|.
    private static (double Inner, double Outer) Levels(Complex32[] samples)
    {
        double[] magnitudes = Array.ConvertAll(Samples.Interleaved(samples).ToArray(), value => (double)Math.Abs(value));
        double threshold = magnitudes.DefaultIfEmpty().Average();
        double inner = 0;
        double outer = 0;
        for (int round = 0; round < Rounds; round++)
        {
            inner = magnitudes.Where(value => value <= threshold).DefaultIfEmpty().Average();
            outer = magnitudes.Where(value => value > threshold).DefaultIfEmpty().Average();
            threshold = (inner + outer) / 2;
        }

        if (!(inner > 0 && outer > inner))
        {
            throw new InputException("the signal does not show two levels");
        }

        return (inner, outer);
    }
}
