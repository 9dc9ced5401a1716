using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MathNet.Numerics;
using TestBench.Engine.Statistics;

namespace TestBench.Engine.Channels;

/// <summary>White Gaussian noise by the ziggurat method (Marsaglia and Tsang, 2000), whose tails are exact.</summary>
internal static class GaussianNoise
{
    private const int Layers = 256;
    private const double TailStart = 3.6541528853610088;
    private const double LayerArea = 0.00492867323399;
    private const float SignedFractionScale = 1f / (1 << 23);

    // Layer i spans |x| < Edges[i]; points inside Edges[i + 1] lie under the curve for certain.
    private static readonly float[] Edges = BuildEdges();

    /// <summary>One draw of zero mean and unit variance.</summary>
    public static float Next(SeededRandom random) => Draw((int)random.NextUInt64(), random);

    /// <summary>Adds noise of standard deviation <paramref name="sigma"/> to real samples.</summary>
    public static void Add(Span<float> samples, double sigma, SeededRandom random)
    {
        float scale = (float)sigma;
        int i = 0;
        for (; i + 1 < samples.Length; i += 2)
        {
            ulong word = random.NextUInt64();
            samples[i] += scale * Draw((int)word, random);
            samples[i + 1] += scale * Draw((int)(word >> 32), random);
        }

        if (i < samples.Length)
        {
            samples[i] += scale * Next(random);
        }
    }

    /// <summary>Adds circular noise of total power <paramref name="variance"/>, half of it on each axis.</summary>
    public static void Add(Span<Complex32> samples, double variance, SeededRandom random) =>
        Add(MemoryMarshal.Cast<Complex32, float>(samples), Math.Sqrt(variance / 2), random);

    // The low 8 bits pick the layer and the other 24 are a signed position in it.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float Draw(int word, SeededRandom random)
    {
        int layer = word & (Layers - 1);
        float x = ((word >> 8) + 0.5f) * SignedFractionScale * Edges[layer];
        return MathF.Abs(x) < Edges[layer + 1] ? x : DrawNearEdge(x, layer, random);
    }

    private static float DrawNearEdge(float x, int layer, SeededRandom random)
    {
        if (layer > 0)
        {
            double height = random.NextDouble(Density(Edges[layer]), Density(Edges[layer + 1]));
            return height < Density(x) ? x : Next(random);
        }

        double excess;
        do
        {
            excess = -Math.Log(1 - random.NextDouble()) / TailStart;
        }
        while (-2 * Math.Log(1 - random.NextDouble()) < excess * excess);
        return (float)Math.CopySign(TailStart + excess, x);
    }

    private static double Density(double x) => Math.Exp(-x * x / 2);

    private static float[] BuildEdges()
    {
        float[] edges = new float[Layers + 1];
        edges[0] = (float)(LayerArea / Density(TailStart));
        double edge = TailStart;
        for (int layer = 1; layer < Layers; layer++)
        {
            edges[layer] = (float)edge;
            edge = Math.Sqrt(-2 * Math.Log((LayerArea / edge) + Density(edge)));
        }

        return edges;
    }
}
