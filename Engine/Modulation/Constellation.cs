using System.Numerics;
using System.Runtime.CompilerServices;
using MathNet.Numerics;
using TestBench.Engine.Coding;
using TestBench.Engine.Dsp;

namespace TestBench.Engine.Modulation;

/// <summary>Points in the plane, indexed by their labels. A label's most significant bit is sent first.</summary>
internal sealed class Constellation
{
    private readonly Complex32[] _points;
    private readonly Func<Complex32, int>? _quickSlicer;

    private Constellation(Complex32[] points, Func<Complex32, int>? quickSlicer)
    {
        if (points.Length < 2 || !BitOperations.IsPow2(points.Length))
        {
            throw new ArgumentException($"A constellation has 2, 4, 8, ... points, not {points.Length}.", nameof(points));
        }

        _points = points;
        _quickSlicer = quickSlicer;
        BitsPerSymbol = BitOperations.Log2((uint)points.Length);
        MinimumDistance = Math.Sqrt(points.SelectMany((a, i) => points.Take(i).Select(b => (a - b).MagnitudeSquared)).Min());
    }

    public ReadOnlySpan<Complex32> Points => _points;

    public int BitsPerSymbol { get; }

    public double MinimumDistance { get; }

    public Complex32 this[int label] => _points[label];

    /// <summary>Any table of points, at the scale given; point i has label i.</summary>
    public static Constellation FromPoints(ReadOnlySpan<Complex32> points) => new(points.ToArray(), null);

    /// <summary>Unit circle, Gray-coded anticlockwise from label 0 at <paramref name="firstRadians"/>.</summary>
    public static Constellation Psk(int order, double firstRadians = 0)
    {
        var points = new Complex32[order];
        for (int position = 0; position < order; position++)
        {
            points[Gray(position)] = Phase.Phasor(firstRadians + (Math.Tau * position / order));
        }

        return new Constellation(points, order <= 8 ? null : point =>
            Gray((int)Math.Round((MathF.Atan2(point.Imaginary, point.Real) - firstRadians) * order / Math.Tau) & (order - 1)));
    }

    /// <summary>
    /// A grid at unit mean power: square, or twice as wide as high. The first half of a label, with any odd bit, is I and the
    /// rest Q, each Gray-coded from the lowest level.
    /// </summary>
    public static Constellation Qam(int order)
    {
        if (order < 4 || !BitOperations.IsPow2(order))
        {
            throw new ArgumentException($"QAM has 4, 8, 16, ... points, not {order}.", nameof(order));
        }

        int rowBits = BitOperations.Log2((uint)order) / 2, rows = 1 << rowBits, columns = order / rows;
        float spacing = MathF.Sqrt(12f / ((columns * columns) + (rows * rows) - 2));
        var points = new Complex32[order];
        for (int n = 0; n < order; n++)
        {
            points[(Gray(n / rows) << rowBits) | Gray(n % rows)] =
                new Complex32((n / rows) - ((columns - 1) / 2f), (n % rows) - ((rows - 1) / 2f)) * spacing;
        }

        return new Constellation(points, point => (SliceAxis(point.Real, columns) << rowBits) | SliceAxis(point.Imaginary, rows));

        int SliceAxis(float value, int levels) => Gray(Math.Clamp((int)((value / spacing) + (levels / 2f)), 0, levels - 1));
    }

    public static int Gray(int position) => position ^ (position >> 1);

    /// <summary>The inverse of <see cref="Gray"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int FromGray(int code)
    {
        code ^= code >> 1;
        code ^= code >> 2;
        code ^= code >> 4;
        code ^= code >> 8;
        return code ^ (code >> 16);
    }

    public static Complex32[] LookUp(ReadOnlySpan<Complex32> points, ReadOnlySpan<int> labels)
    {
        var symbols = GC.AllocateUninitializedArray<Complex32>(labels.Length);
        for (int n = 0; n < symbols.Length; n++)
        {
            symbols[n] = points[labels[n]];
        }

        return symbols;
    }

    public Complex32[] Map(ReadOnlySpan<int> labels) => LookUp(_points, labels);

    public Complex32[] MapBits(ReadOnlySpan<byte> bits)
    {
        Bits.RequireMultiple(bits.Length, BitsPerSymbol, "symbol");
        return Map(Bits.ToWords(bits, BitsPerSymbol));
    }

    /// <summary>The label of the nearest point.</summary>
    public int Slice(Complex32 received)
    {
        if (_quickSlicer is not null)
        {
            return _quickSlicer(received);
        }

        int nearest = 0;
        float least = float.PositiveInfinity;
        for (int label = 0; label < _points.Length; label++)
        {
            float distance = (received - _points[label]).MagnitudeSquared;
            nearest = distance < least ? label : nearest;
            least = float.MinNative(distance, least);
        }

        return nearest;
    }

    public int[] Slice(ReadOnlySpan<Complex32> received) => Array.ConvertAll(received.ToArray(), Slice);

    public byte[] SliceBits(ReadOnlySpan<Complex32> received) => Bits.FromWords(Slice(received), BitsPerSymbol);

    /// <summary>Max-log ratios ln(P(0)/P(1)), one for each bit: positive means 0.</summary>
    /// <param name="noiseVariance">Of the complex noise, both axes together.</param>
    public float[] SoftBits(ReadOnlySpan<Complex32> received, double noiseVariance)
    {
        float[] ratios = new float[received.Length * BitsPerSymbol];
        Span<float> least = stackalloc float[2 * BitsPerSymbol]; // for each bit, the nearest point with a 0 and with a 1
        for (int k = 0; k < received.Length; k++)
        {
            least.Fill(float.PositiveInfinity);
            for (int label = 0; label < _points.Length; label++)
            {
                float distance = (received[k] - _points[label]).MagnitudeSquared;
                for (int bit = 0; bit < BitsPerSymbol; bit++)
                {
                    ref float best = ref least[(2 * bit) + ((label >> (BitsPerSymbol - 1 - bit)) & 1)];
                    best = float.MinNative(best, distance);
                }
            }

            for (int bit = 0; bit < BitsPerSymbol; bit++)
            {
                ratios[(k * BitsPerSymbol) + bit] = (float)((least[(2 * bit) + 1] - least[2 * bit]) / noiseVariance);
            }
        }

        return ratios;
    }
}
