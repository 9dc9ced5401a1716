using MathNet.Numerics;

namespace TestBench.Engine.Systems.SteppedQam;

/// <summary>What the logic of one rail makes of a sample.</summary>
/// <param name="Code">From the converter: two codes to a level.</param>
/// <param name="D1">The level, 0 to 15. An outermost level reads as its inner neighbour.</param>
/// <param name="D2">False on an outermost level.</param>
/// <param name="E">The error bit: true at or above the nominal level.</param>
/// <param name="T">D1 as the counters see it.</param>
internal readonly record struct RailSignals(int Code, int D1, bool D2, bool E, int T);

/// <param name="Mode">Square 256-QAM has no outermost level, so D2 is held at 1.</param>
/// <param name="Transposes">The second embodiment, with the transposer.</param>
internal sealed record SlicerOptions(QamMode Mode, bool Transposes);

/// <summary>The converter, ROM, selector and transposer of both rails.</summary>
internal class RailLogic
{
    /// <summary>The upper half of the 18th level. The 6-bit converter's codes above it act as this one.</summary>
    public const int HighestCode = 35;

    public const int TopLevel = 15;
    public const int LowerMiddleLevel = 7;
    public const int UpperMiddleLevel = 8;

    private const int CodeAtZero = 18;
    private const int FullScaleCode = 63;

    /// <summary>The middle of the values that give a code.</summary>
    public static float CentreOf(int code) => code - CodeAtZero + 0.5f;

    public int Convert(float value) => Limit((int)Math.Floor(Math.Clamp(value + (double)CodeAtZero, 0, FullScaleCode)));

    public (RailSignals I, RailSignals Q) Slice(Complex32 sample, SlicerOptions options)
    {
        var i = Read(Convert(sample.Real), options.Mode);
        var q = Read(Convert(sample.Imaginary), options.Mode);
        return options.Transposes ? (Transpose(i, q), Transpose(q, i)) : (i, q);
    }

    protected virtual int Limit(int code) => Math.Min(code, HighestCode);

    /// <summary>E1 takes an outermost level for an error of the level inside it; E2 judges it by its own nominal value.</summary>
    protected virtual bool SelectError(bool d2, bool e1, bool e2) => d2 ? e1 : e2;

    /// <summary>Takes the four points e to h out of the centre region, which then holds 32 points like the outer ones.</summary>
    protected virtual RailSignals Transpose(RailSignals own, RailSignals other) =>
        !other.D2 && own.D1 is LowerMiddleLevel or UpperMiddleLevel ? own with { T = own.D1 ^ 1 } : own;

    private RailSignals Read(int code, QamMode mode)
    {
        int level = code >> 1;
        int d1 = Math.Clamp(level - 1, 0, TopLevel);
        bool isInner = level == d1 + 1;
        bool d2 = isInner || mode == QamMode.Square;
        bool e2 = int.IsOddInteger(code);
        bool e1 = isInner ? e2 : level > 0;
        return new RailSignals(code, d1, d2, SelectError(d2, e1, e2), T: d1);
    }
}
