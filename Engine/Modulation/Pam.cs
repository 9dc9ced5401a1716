using System.Runtime.CompilerServices;

namespace TestBench.Engine.Modulation;

/// <summary>
/// Any number of levels on one axis, at any spacing, indexed by their labels: a baseband signal or a rail of QAM.
/// </summary>
internal sealed class Pam
{
    private readonly float[] _levels;
    private readonly int[] _labelsByLevel;
    private readonly float[] _thresholds;

    /// <param name="levels">Level i has label i.</param>
    public Pam(params IEnumerable<float> levels)
    {
        _levels = [.. levels];
        _labelsByLevel = [.. Enumerable.Range(0, _levels.Length).OrderBy(label => _levels[label])];
        _thresholds = [.. _labelsByLevel.Zip(_labelsByLevel.Skip(1), (low, high) => (_levels[low] + _levels[high]) / 2)];
    }

    public ReadOnlySpan<float> Levels => _levels;

    public float this[int label] => _levels[label];

    /// <summary>The outermost level of an evenly spaced set of unit mean power.</summary>
    public static double UnitPowerPeak(int order) => Math.Sqrt(3.0 * (order - 1) / (order + 1));

    /// <summary>Evenly spaced from −peak to +peak, labelled in counting order.</summary>
    public static Pam Natural(int order, double peak) =>
        new(Enumerable.Range(0, order).Select(position => (float)(peak * ((2 * position) - order + 1) / (order - 1))));

    /// <summary>Evenly spaced from −peak to +peak, Gray-coded from the lowest level.</summary>
    public static Pam Gray(int order, double peak) => new(
        Natural(order, peak)._levels.Index().OrderBy(level => Constellation.Gray(level.Index)).Select(level => level.Item));

    /// <summary>The label of the nearest level. A tie goes to the higher level.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Slice(float received)
    {
        int position = 0;
        foreach (float threshold in _thresholds)
        {
            position += received >= threshold ? 1 : 0;
        }

        return _labelsByLevel[position];
    }

    /// <summary>The distance to the nearest level.</summary>
    public float Distance(float received) => MathF.Abs(received - _levels[Slice(received)]);
}
