using MathNet.Numerics;
using TestBench.Engine.Modulation;

namespace TestBench.Engine.Systems.MultiresQam;

/// <summary>
/// Shifted QAM (SRQAM): D1 picks the quadrant, and the finer streams a point in its group, mirrored about the axes.
/// </summary>
internal sealed class ShiftedQam : SignalSet
{
    // The steps outwards on I and on Q for each D2 label of 32 points. The outer corner is not used.
    private static readonly (int I, int Q)[] CrossSteps = [(0, 0), (1, 0), (2, 1), (2, 0), (0, 1), (0, 2), (1, 1), (1, 2)];

    // Square sets are decided axis by axis, and the others in the plane.
    private readonly Pam? _rail;
    private readonly Constellation? _plane;
    private readonly int[] _labelOfQ = [];

    /// <param name="shift">n, the inner level A1. Uniform QAM has 1.</param>
    /// <param name="fineStep">A3 of 64 points; 0 spaces a group evenly.</param>
    public ShiftedQam(int order, double shift, double fineStep = 0, Scaling norm = Scaling.Mean)
        : base(StreamsOf(order), [.. Enumerable.Range(0, order).Select(label => PointOf(label, order, shift, fineStep))], norm)
    {
        if (order is 8 or 32)
        {
            _plane = Constellation.FromPoints(Points);
            return;
        }

        int pairs = StreamBits.Length;

        // The bits of I and Q take turns in a label.
        int Spread(int axisLabel) => Enumerable.Range(0, pairs).Sum(bit => (axisLabel & (1 << bit)) << bit);
        _labelOfQ = [.. Enumerable.Range(0, 1 << pairs).Select(Spread)];
        _rail = new Pam(_labelOfQ.Select(label => Points[label].Imaginary));
    }

    /// <summary>P = A1 + A2, which no shift moves.</summary>
    public static int OuterLevel(int order) => order switch { 32 => 5, 64 => 7, 256 => 15, _ => 3 };

    public override int Slice(Complex32 received) => _rail is null
        ? _plane!.Slice(received)
        : (_labelOfQ[_rail.Slice(received.Real)] << 1) | _labelOfQ[_rail.Slice(received.Imaginary)];

    /// <summary>Max-log metrics in the order of the label's bits: positive means 0.</summary>
    public float[] SoftBits(ReadOnlySpan<Complex32> received)
    {
        if (_rail is null)
        {
            return _plane!.SoftBits(received, noiseVariance: 1);
        }

        float[] byAxis = new SoftDemapper(_rail).Demap(received, noiseVariance: 1);
        float[] soft = new float[byAxis.Length];
        int pairs = StreamBits.Length;
        for (int first = 0; first < soft.Length; first += 2 * pairs)
        {
            for (int pair = 0; pair < pairs; pair++)
            {
                soft[first + (2 * pair)] = byAxis[first + pair];
                soft[first + (2 * pair) + 1] = byAxis[first + pairs + pair];
            }
        }

        return soft;
    }

    /// <summary>What a sync slot sends: the outermost diagonal point of the quadrant that D1 names.</summary>
    public Complex32 SyncPoint(int quadrantLabel)
    {
        var quadrant = Points.Chunk(Points.Length / 4).ElementAt(quadrantLabel);
        return quadrant.Where(point => Math.Abs(point.Real) == Math.Abs(point.Imaginary)).MaxBy(point => point.MagnitudeSquared);
    }

    private static int[] StreamsOf(int order) => order switch
    {
        8 => [2, 1],
        32 => [2, 3],
        _ => [.. Enumerable.Repeat(2, int.Log2(order) / 2)],
    };

    private static Complex32 PointOf(int label, int order, double shift, double fineStep)
    {
        int Bit(int place) => (label >> (int.Log2(order) - 1 - place)) & 1;
        double width = order == 4 ? 0 : GroupWidth(shift, OuterLevel(order));
        double step = fineStep > 0 ? fineStep : width / 3;
        if (order == 64 && 2 * step >= width)
        {
            throw new InputException($"A3 must be less than half of A2 = {width:G6}, not {step}");
        }

        // Axis 0 is I. The first two bits are the signs, and each later pair moves the point outwards.
        double Distance(int axis) => order switch
        {
            4 => 1,
            8 => shift + (Bit(2) * width),
            16 => shift + (Bit(2 + axis) * width),
            32 => shift + ((axis == 0 ? CrossSteps[label & 7].I : CrossSteps[label & 7].Q) * width / 2),
            64 => shift + (Bit(2 + axis) * (width - step)) + (Bit(4 + axis) * step),
            _ => shift + (((4 * Bit(2 + axis)) + (2 * Bit(4 + axis)) + Bit(6 + axis)) * width / 7),
        };
        float Level(int axis) => ((2 * Bit(axis)) - 1) * (float)Distance(axis);
        return new Complex32(Level(0), Level(1));
    }
}
