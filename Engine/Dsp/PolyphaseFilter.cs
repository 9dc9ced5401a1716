using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using MathNet.Numerics;

namespace TestBench.Engine.Dsp;

/// <summary>
/// A filter whose output can be taken at any instant between samples: Σ x[n]·h(position − n). It holds h at many
/// fractional delays and blends the two nearest. Samples beyond either end count as zero.
/// </summary>
internal sealed class PolyphaseFilter
{
    private readonly int _phases;
    private readonly int _length;
    private readonly float[] _taps;
    private readonly float[] _pairedTaps; // each tap twice, to meet interleaved I and Q

    /// <param name="response">h(t), with t in samples. It is taken as zero beyond ±<paramref name="reach"/>.</param>
    /// <param name="phases">Delays tabulated per sample. Blending errs by (2πf/phases)²/8 at f cycles per sample.</param>
    public PolyphaseFilter(Func<double, double> response, int reach, int phases)
    {
        Reach = reach;
        _phases = phases;
        _length = ((2 * reach) + Vector<float>.Count - 1) / Vector<float>.Count * Vector<float>.Count;
        _taps = new float[(phases + 1) * _length];
        _pairedTaps = new float[2 * _taps.Length];
        for (int phase = 0; phase <= phases; phase++)
        {
            for (int k = 0, at = phase * _length; k < 2 * reach; k++, at++)
            {
                _taps[at] = _pairedTaps[2 * at] = _pairedTaps[(2 * at) + 1] =
                    (float)response(reach - 1 - k + ((double)phase / phases));
            }
        }
    }

    /// <summary>How many samples on either side of a position take part.</summary>
    public int Reach { get; }

    /// <summary>A Kaiser-windowed sinc, 6 dB down at the cutoff (cycles per sample) and 90 dB down in its stop band.</summary>
    /// <param name="zeroCrossings">On each side. The transition spans cutoff·(1 ± 2.9/zeroCrossings).</param>
    public static PolyphaseFilter LowPass(double cutoff, int zeroCrossings = 16)
    {
        const double Beta = 9;
        double reach = zeroCrossings / (2 * cutoff);
        return new PolyphaseFilter(
            t => 2 * cutoff * Pulses.Sinc(2 * cutoff * t) * Windows.KaiserAt(t / reach, Beta),
            (int)Math.Ceiling(reach),
            (int)Math.Ceiling(512 * cutoff));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public float At(ReadOnlySpan<float> samples, double position)
    {
        int first = Locate(position, out int phase, out float blend);
        var window = first >= 0 && first <= samples.Length - _length
            ? samples.Slice(first, _length)
            : Padding.Slice(samples, first, _length);
        return Vector.Sum(Products(window, _taps.AsSpan(phase * _length, 2 * _length), blend));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Complex32 At(ReadOnlySpan<Complex32> samples, double position)
    {
        int first = Locate(position, out int phase, out float blend);
        var window = first >= 0 && first <= samples.Length - _length
            ? samples.Slice(first, _length)
            : Padding.Slice(samples, first, _length);
        var products = Products(Samples.Interleaved(window), _pairedTaps.AsSpan(2 * phase * _length, 4 * _length), blend);

        // Even lanes hold I and odd ones Q, so folding the vector in halves sums both at once.
        var folded = Vector<float>.Count switch
        {
            4 => products.AsVector128(),
            8 => Fold(products.AsVector256()),
            _ => Fold(products.AsVector512().GetLower() + products.AsVector512().GetUpper()),
        };
        return new Complex32(folded[0] + folded[2], folded[1] + folded[3]);

        static Vector128<float> Fold(Vector256<float> lanes) => lanes.GetLower() + lanes.GetUpper();
    }

    /// <summary>The output at each of <paramref name="positions"/>, all moved by <paramref name="offset"/>.</summary>
    public Complex32[] At(ReadOnlySpan<Complex32> samples, ReadOnlySpan<double> positions, double offset = 0)
    {
        var result = GC.AllocateUninitializedArray<Complex32>(positions.Length);
        for (int k = 0; k < result.Length; k++)
        {
            result[k] = At(samples, positions[k] + offset);
        }

        return result;
    }

    /// <inheritdoc cref="At(ReadOnlySpan{Complex32}, ReadOnlySpan{double}, double)"/>
    public float[] At(ReadOnlySpan<float> samples, ReadOnlySpan<double> positions, double offset = 0)
    {
        float[] result = GC.AllocateUninitializedArray<float>(positions.Length);
        for (int k = 0; k < result.Length; k++)
        {
            result[k] = At(samples, positions[k] + offset);
        }

        return result;
    }

    /// <summary>The output at each sample's position less a delay. All meet the same taps, so a fixed filter serves.</summary>
    /// <typeparam name="T">float or Complex32.</typeparam>
    public T[] Delay<T>(ReadOnlySpan<T> samples, double delay)
        where T : struct
    {
        if (Math.Abs(delay) > samples.Length + Reach)
        {
            return new T[samples.Length];
        }

        int first = Locate(-delay, out int phase, out float blend);
        float[] taps = new float[2 * Reach];
        for (int k = 0; k < taps.Length; k++)
        {
            taps[^(k + 1)] = float.Lerp(_taps[(phase * _length) + k], _taps[((phase + 1) * _length) + k], blend);
        }

        var delayed = GC.AllocateUninitializedArray<T>(samples.Length);
        new Fir(taps).Convolve(samples, first + taps.Length - 1, delayed.AsSpan());
        return delayed;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Products(ReadOnlySpan<float> window, ReadOnlySpan<float> twoPhases, float blend)
    {
        var x = MemoryMarshal.Cast<float, Vector<float>>(window);
        var early = MemoryMarshal.Cast<float, Vector<float>>(twoPhases)[..x.Length];
        var late = MemoryMarshal.Cast<float, Vector<float>>(twoPhases).Slice(x.Length, x.Length);
        var blends = new Vector<float>(blend);
        Vector<float> sum = default, otherSum = default;
        for (int i = 0; i < x.Length; i++)
        {
            // Two sums take turns, since each multiply-add waits for the last.
            var taps = Vector.MultiplyAddEstimate(late[i] - early[i], blends, early[i]);
            (sum, otherSum) = (otherSum, Vector.MultiplyAddEstimate(x[i], taps, sum));
        }

        return sum + otherSum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Locate(double position, out int phase, out float blend)
    {
        double whole = Math.Floor(position), fine = (position - whole) * _phases;
        phase = Math.Min((int)fine, _phases - 1);
        blend = (float)(fine - phase);
        return (int)(whole - Reach + 1);
    }
}
