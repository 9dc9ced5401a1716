using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using MathNet.Numerics;
using TestBench.Engine.Statistics;

namespace TestBench.Engine.Channels;

/// <summary>
/// White Gaussian noise by the Box-Muller method, sixteen draws at a time. The radius comes from 39 random bits, so the
/// tails reach 7.4 σ. There are always eight lanes and no fused multiply-add, so a seed gives the same noise on any processor.
/// </summary>
internal static class GaussianNoise
{
    private const int DrawsPerRound = 16;

    /// <summary>
    /// One draw of zero mean and unit variance. For many, <see cref="Add(Span{float}, double, SeededRandom)"/> is far faster.
    /// </summary>
    public static float Next(SeededRandom random) =>
        (float)(Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(Math.Tau * random.NextDouble()));

    /// <summary>Adds circular noise of total power <paramref name="variance"/>, half of it on each axis.</summary>
    public static void Add(Span<Complex32> samples, double variance, SeededRandom random) =>
        Add(MemoryMarshal.Cast<Complex32, float>(samples), Math.Sqrt(variance / 2), random);

    /// <summary>Adds noise of standard deviation <paramref name="sigma"/> to real samples.</summary>
    public static void Add(Span<float> samples, double sigma, SeededRandom random)
    {
        var source = new RandomLanes(random);
        int whole = samples.Length - (samples.Length % DrawsPerRound);
        AddRounds(samples[..whole], (float)sigma, ref source);
        if (whole < samples.Length)
        {
            Span<float> last = stackalloc float[DrawsPerRound];
            samples[whole..].CopyTo(last);
            AddRounds(last, (float)sigma, ref source);
            last[..(samples.Length - whole)].CopyTo(samples[whole..]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddRounds(Span<float> samples, float sigma, ref RandomLanes source)
    {
        var vectors = MemoryMarshal.Cast<float, Vector256<float>>(samples);
        var lanes = source;
        for (int i = 0; i + 1 < vectors.Length; i += 2)
        {
            // The second word gives, from its top: 22 bits of angle, a reflection, a half turn, and 8 more bits of radius.
            Vector256<int> first = lanes.Next(), second = lanes.Next();
            var fine = Vector256.ConvertToSingle(second & Vector256.Create(0xFF)) + Vector256.Create(0.5f);
            var uniform = (Vector256.ConvertToSingle(first >>> 1) * (1f / (1L << 31))) + (fine * (1f / (1L << 39)));
            var radius = Vector256.Sqrt(MinusTwiceLog(uniform)) * sigma;
            radius ^= ((second >>> 8) << 31).AsSingle();

            var (cos, sin) = CosSin((Vector256.ConvertToSingle(second >> 10) + Vector256.Create(0.5f)) * (MathF.PI / (1 << 23)));
            var reflection = (cos ^ sin) & ((second << 22) >> 31).AsSingle();
            vectors[i] += radius * (cos ^ reflection);
            vectors[i + 1] += radius * (sin ^ reflection);
        }

        source = lanes;
    }

    // x = m·2^e with m between √½ and √2, and ln m = 2 artanh((m − 1)/(m + 1)), whose series is short there.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> MinusTwiceLog(Vector256<float> x)
    {
        const int RootHalfBits = 0x3F3504F3;
        var exponent = (x.AsInt32() - Vector256.Create(RootHalfBits)) >> 23;
        var mantissa = (x.AsInt32() - (exponent << 23)).AsSingle();
        var s = (Vector256<float>.One - mantissa) / (Vector256<float>.One + mantissa);
        return (s * Polynomial(s * s, 4, 4f / 3, 4f / 5, 4f / 7)) - (Vector256.ConvertToSingle(exponent) * 1.38629436f);
    }

    // Taylor series, good to 4e-6 within ±π/4.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (Vector256<float> Cos, Vector256<float> Sin) CosSin(Vector256<float> radians)
    {
        var square = radians * radians;
        return (Polynomial(square, 1, -1f / 2, 1f / 24, -1f / 720), radians * Polynomial(
            square, 1, -1f / 6, 1f / 120, -1f / 5040));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> Polynomial(Vector256<float> x, float c0, float c1, float c2, float c3) =>
        Vector256.Create(c0) + (x * c1) + (x * x * (Vector256.Create(c2) + (x * c3)));
}
