using System.Runtime.CompilerServices;
using MathNet.Numerics;
using TestBench.Engine.Dsp;
using TestBench.Engine.Modulation;

namespace TestBench.Engine.Captures;

/// <summary>Decides and scores the symbols of PSK and QAM.</summary>
internal sealed class LinearSlicer(ModulationFormat format)
{
    private static readonly Complex32 EighthTurn = Phase.Phasor(Math.PI / 4);

    private readonly Constellation _points = format.Points!;

    /// <summary>The point that symbol number <paramref name="k"/> would be taken for.</summary>
    public Complex32 Nearest(Complex32 point, int k)
    {
        var turn = format.IsPiOver4 && k % 2 == 1 ? EighthTurn : Complex32.One;
        return _points[_points.Slice(point * turn.Conjugate())] * turn;
    }

    public void Decide(Complex32[] symbols, DecidedSymbols decided, int[] labels)
    {
        var (corrections, received, ideal) = decided;
        var points = _points.Points;
        bool isPiOver4 = format.IsPiOver4;
        for (int k = 0; k < labels.Length; k++)
        {
            var point = symbols[k] * corrections[k];
            received[k] = point;
            if (isPiOver4)
            {
                // Even symbols lie on the axes, and odd ones on the diagonals.
                bool isOnAxes = k % 2 == 0;
                labels[k] = Quadrant(isOnAxes ? point * EighthTurn : point);
                ideal[k] = isOnAxes ? points[labels[k]] : points[labels[k]] * EighthTurn;
            }
            else
            {
                labels[k] = points.Length == 4 ? Quadrant(point) : _points.Slice(point);
                ideal[k] = points[labels[k]];
            }
        }
    }

    /// <summary>Errors are taken along the grid of QAM, and along and across the circle of PSK.</summary>
    public float[] Scores(Complex32[] received, Complex32[] ideal)
    {
        float[] scores = new float[ideal.Length];
        float spacingsPerUnit = (float)(1 / _points.MinimumDistance);
        bool onGrid = format.IsQam;
        for (int k = 0; k < scores.Length; k++)
        {
            var error = (received[k] - ideal[k]) * spacingsPerUnit;
            var onAxes = onGrid ? error : error * ideal[k].Conjugate();
            scores[k] = (Demodulation.ScoreOf(onAxes.Real) + Demodulation.ScoreOf(onAxes.Imaginary)) / 2;
        }

        return scores;
    }

    // The Gray label of QPSK, from the sign bits, with no branch for random data to mispredict.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Quadrant(Complex32 point)
    {
        int isLeft = BitConverter.SingleToInt32Bits(point.Real) >>> 31;
        int isBelow = BitConverter.SingleToInt32Bits(point.Imaginary) >>> 31;
        return (isBelow << 1) | isLeft;
    }
}
