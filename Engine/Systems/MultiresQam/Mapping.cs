using MathNet.Numerics;

namespace TestBench.Engine.Systems.MultiresQam;

internal enum SignalKind
{
    Qam,
    Ask,
    Vsb,
    Fsk,
}

/// <summary>A shifted signal set and the modulation that carries it, with no frame and no code.</summary>
/// <param name="Shift">n, the inner level.</param>
/// <param name="FineStep">A3 of 64 points; 0 spaces a group evenly.</param>
internal sealed record Mapping(SignalKind Kind, int Order, double Shift, double FineStep, Scaling Norm)
{
    public SignalSet Set() => Kind switch
    {
        SignalKind.Qam => new ShiftedQam(Order, Shift, FineStep, Norm),
        SignalKind.Ask => new ShiftedAsk(Order, Shift, Norm),
        SignalKind.Vsb => new ShiftedAsk(Order, Shift, Scaling.Mean),
        _ => new ShiftedAsk(Order, Shift, Scaling.None),
    };

    public Complex32[] Map(byte[] bits)
    {
        var points = Set().Map(bits);
        return Kind switch
        {
            SignalKind.Vsb => Vsb.Modulate(points),
            SignalKind.Fsk => ShiftedFsk.Modulate(points),
            _ => points,
        };
    }

    /// <summary>The bits of the first <paramref name="depth"/> streams.</summary>
    public byte[] Demap(Complex32[] samples, int depth)
    {
        var set = Set();
        int[] labels = Kind switch
        {
            SignalKind.Fsk => ShiftedFsk.Detect(samples, set.Points),
            SignalKind.Vsb => Array.ConvertAll(Vsb.Demodulate(samples), set.Slice),
            _ => Array.ConvertAll(samples, set.Slice),
        };
        return set.BitsOf(labels, depth);
    }
}
