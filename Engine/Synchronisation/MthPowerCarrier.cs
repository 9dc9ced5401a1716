using System.Numerics;
using System.Runtime.CompilerServices;
using TestBench.Engine.Measurements;
using Complex32 = MathNet.Numerics.Complex32;

namespace TestBench.Engine.Synchronisation;

/// <summary>
/// Carrier recovery by the M-th power (Viterbi and Viterbi, 1983). It puts points that lie 2π/M apart in one place, which
/// leaves a line at M times the carrier's phase. The phase that is found is therefore ambiguous by 2π/M.
/// </summary>
internal readonly struct MthPowerCarrier
{
    private readonly float _sign;

    /// <param name="order">M, a power of two.</param>
    /// <param name="isHalfStepOff">The points lie π/M off the real axis, so their M-th power is negative.</param>
    public MthPowerCarrier(int order, bool isHalfStepOff)
    {
        if (!BitOperations.IsPow2(order))
        {
            throw new ArgumentOutOfRangeException(nameof(order), order, "The order must be a power of two.");
        }

        Order = order;
        _sign = isHalfStepOff ? -1 : 1;
    }

    /// <summary>For QPSK on the diagonals, and for square QAM.</summary>
    public static MthPowerCarrier OfDiagonals => new(order: 4, isHalfStepOff: true);

    public int Order { get; }

    /// <summary>A symbol without its modulation: positive and real if the carrier's phase is zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Complex32 Strip(Complex32 symbol)
    {
        for (int power = 1; power < Order; power *= 2)
        {
            symbol *= symbol;
        }

        return symbol * _sign;
    }

    /// <summary>The line of symbols that share one carrier phase.</summary>
    public Complex32 LineOf(ReadOnlySpan<Complex32> symbols)
    {
        var line = Complex32.Zero;
        foreach (var symbol in symbols)
        {
            line += Strip(symbol);
        }

        return line;
    }

    /// <summary>The carrier's phase that a line shows, within ±π/M.</summary>
    public double Radians(Complex32 line) => line.Phase / Order;

    /// <summary>The carrier's phase at each of successive lines, with no slip from one to the next.</summary>
    public double[] Track(ReadOnlySpan<Complex32> lines)
    {
        double[] radians = PhaseSlope.Unwrapped(lines);
        System.Numerics.Tensors.TensorPrimitives.Divide(radians, Order, radians);
        return radians;
    }

    /// <summary>The straight line through that track, for a carrier with a constant offset.</summary>
    public Line Trend(ReadOnlySpan<Complex32> lines)
    {
        var trend = PhaseSlope.Fit(lines);
        return new Line(trend.AtZero / Order, trend.Slope * (1.0 / Order));
    }

    /// <summary>Of the M rotations that the recovery cannot tell apart, that nearest to an angle.</summary>
    public double NearestRotation(double radians)
    {
        double step = Math.Tau / Order;
        return step * Math.Round(radians / step);
    }
}
