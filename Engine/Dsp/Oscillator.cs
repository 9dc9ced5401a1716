using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using MathNet.Numerics;

namespace TestBench.Engine.Dsp;

/// <summary>A complex oscillator and mixer whose phase runs on from call to call and does not drift.</summary>
/// <param name="frequency">In cycles per sample.</param>
internal sealed class Oscillator(double frequency, double phaseRadians = 0)
{
    // Each block starts from the exact phase; inside it a table supplies the rotation.
    private const int Block = 64;

    private readonly Complex32[] _turns = [.. Enumerable.Range(0, Block).Select(n => Phase.Phasor(Math.Tau * frequency * n))];
    private long _position;

    /// <summary>e^j(2πfn + φ).</summary>
    public static Complex32[] Tone(int count, double frequency, double phaseRadians = 0)
    {
        var tone = new Complex32[count];
        Array.Fill(tone, Complex32.One);
        new Oscillator(frequency, phaseRadians).Mix(tone);
        return tone;
    }

    /// <summary>A copy of the samples, moved up by <paramref name="frequency"/> cycles per sample.</summary>
    public static Complex32[] Shift(ReadOnlySpan<Complex32> samples, double frequency, double phaseRadians = 0)
    {
        var shifted = Samples.Copy(samples);
        new Oscillator(frequency, phaseRadians).Mix(shifted);
        return shifted;
    }

    /// <summary>Multiplies the next samples by the oscillator, in place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Mix(Span<Complex32> samples)
    {
        for (int start = 0; start < samples.Length; start += Block)
        {
            var block = samples.Slice(start, Math.Min(Block, samples.Length - start));
            var origin = Phase.Phasor((Math.Tau * frequency * (_position + start)) + phaseRadians);
            var vectors = MemoryMarshal.Cast<Complex32, Vector256<float>>(block);
            var turns = MemoryMarshal.Cast<Complex32, Vector256<float>>(_turns.AsSpan());
            var origins = ComplexProducts.Broadcast(origin);
            int whole = Vector256.IsHardwareAccelerated ? vectors.Length : 0;
            for (int v = 0; v < whole; v++)
            {
                vectors[v] = ComplexProducts.Multiply(vectors[v], ComplexProducts.Multiply(origins, turns[v]));
            }

            for (int n = whole * ComplexProducts.InVector; n < block.Length; n++)
            {
                block[n] *= origin * _turns[n];
            }
        }

        _position += samples.Length;
    }
}
