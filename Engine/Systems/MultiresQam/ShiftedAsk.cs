using MathNet.Numerics;
using TestBench.Engine.Modulation;

namespace TestBench.Engine.Systems.MultiresQam;

/// <summary>
/// Four or eight levels on I in two groups, labelled in counting order from the lowest: not mirrored, unlike QAM.
/// </summary>
internal sealed class ShiftedAsk : SignalSet
{
    private readonly Pam _rail;

    public ShiftedAsk(int order, double shift, Scaling norm)
        : base([.. Enumerable.Repeat(1, int.Log2(order))], LevelsOf(order, shift), norm) =>
        _rail = new Pam(Points.Select(point => point.Real));

    public override int Slice(Complex32 received) => _rail.Slice(received.Real);

    private static Complex32[] LevelsOf(int order, double shift)
    {
        if (order is not (4 or 8))
        {
            throw new InputException($"ASK, VSB and FSK take m = 4 or 8, not {order}");
        }

        int perGroup = order / 2;
        double step = GroupWidth(shift, order - 1) / (perGroup - 1);
        Complex32[] upper = [.. Enumerable.Range(0, perGroup).Select(index => new Complex32((float)(shift + (index * step)), 0))];
        return [.. Enumerable.Reverse(upper).Select(level => new Complex32(-level.Real, 0)), .. upper];
    }
}
