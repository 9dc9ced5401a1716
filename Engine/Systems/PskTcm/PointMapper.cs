using MathNet.Numerics;
using TestBench.Engine.Modulation;

namespace TestBench.Engine.Systems.PskTcm;

/// <summary>Turns labels into points, by a table that it fills once for each call.</summary>
internal class PointMapper
{
    public Complex32[] Map(int[] labels, PskTcmFormat format) => Constellation.LookUp(Table(format), labels);

    /// <summary>The point of each label.</summary>
    protected virtual Complex32[] Table(PskTcmFormat format) => [.. Enumerable.Range(0, format.Order).Select(format.Map)];
}
