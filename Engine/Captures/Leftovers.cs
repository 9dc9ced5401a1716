using System.Numerics.Tensors;
using TestBench.Engine.Dsp;

namespace TestBench.Engine.Captures;

/// <summary>
/// Counts what lies outside the bursts and is as strong as they are. Figures from only the part of a transmission that
/// happened to lock would flatter it.
/// </summary>
internal sealed class Leftovers
{
    private const int CellSymbols = 32;
    private const int WeakestDb = 3;

    // By level in whole decibels, since the level of the bursts is only known at the end.
    private readonly Dictionary<int, long> _cells = [];
    private double _burstEnergy;
    private long _burstSymbols;

    public long Symbols
    {
        get
        {
            double leastDb = Decibels.FromPower(_burstEnergy / _burstSymbols) - WeakestDb;
            return CellSymbols * _cells.Where(level => level.Key >= leastDb).Sum(level => level.Value);
        }
    }

    /// <param name="activity">The power in each symbol period of a stretch.</param>
    /// <param name="bursts">Their periods, in order.</param>
    public void Add(float[] activity, IEnumerable<Range> bursts)
    {
        int start = 0;
        foreach (var burst in bursts)
        {
            AddGap(activity.AsSpan(start..Math.Max(start, burst.Start.Value)));
            _burstEnergy += TensorPrimitives.Sum<float>(activity.AsSpan(burst));
            _burstSymbols += burst.End.Value - burst.Start.Value;
            start = burst.End.Value;
        }

        AddGap(activity.AsSpan(start));
    }

    private void AddGap(ReadOnlySpan<float> powers)
    {
        for (int start = 0; start + CellSymbols <= powers.Length; start += CellSymbols)
        {
            float power = TensorPrimitives.Average(powers.Slice(start, CellSymbols));
            int levelDb = (int)Math.Floor(Decibels.FromPower(power + float.Epsilon));
            _cells[levelDb] = _cells.GetValueOrDefault(levelDb) + 1;
        }
    }
}
