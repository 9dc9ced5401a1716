using System.Collections.Immutable;
using System.Numerics.Tensors;
using TestBench.Engine.Coding;

namespace TestBench.Engine.Systems.DigitalLoop;

/// <summary>Burst DPSK with one cycle of 256 kHz to a symbol. A reference symbol leads, and a 1 reverses the phase.</summary>
internal static class BurstModulator
{
    public const double SampleRateHz = 4_096_000;
    public const int SamplesPerSymbol = 16;

    /// <summary>125 µs.</summary>
    public const int SamplesPerFrame = 512;

    /// <summary>One symbol of 1 V peak.</summary>
    public static ImmutableArray<float> Cycle { get; } =
        [.. Enumerable.Range(0, SamplesPerSymbol).Select(i => (float)Math.Sin(Math.Tau * (i + 0.5) / SamplesPerSymbol))];

    /// <summary>Puts one burst on a line, as far as the line reaches.</summary>
    public static void Send(byte[] bits, float[] line, int start)
    {
        byte[] reversed = DifferentialCode.Encode([0, .. bits]);
        for (int k = 0; k < reversed.Length && start < line.Length; k++, start += SamplesPerSymbol)
        {
            var symbol = Cycle.AsSpan(0, Math.Min(SamplesPerSymbol, line.Length - start));
            TensorPrimitives.Multiply(symbol, 1 - (2 * reversed[k]), line.AsSpan(start));
        }
    }

    /// <summary>One burst at the start of each frame.</summary>
    public static float[] Modulate(IReadOnlyList<byte[]> bursts)
    {
        float[] line = new float[bursts.Count * SamplesPerFrame];
        for (int frame = 0; frame < bursts.Count; frame++)
        {
            Send(bursts[frame], line, frame * SamplesPerFrame);
        }

        return line;
    }
}
