using System.Numerics.Tensors;

namespace TestBench.Engine.Captures;

/// <summary>
/// What decided symbols show of the rate and the alphabet. A signal fits every multiple of its rate, and every alphabet
/// that contains its own, without any error: only the data can tell.
/// </summary>
/// <param name="values">Each symbol's level or point, or for PSK its step; <see cref="Unsure"/> near a threshold.</param>
/// <param name="areSteps">The values are differences already, and the commonest one stands for no change.</param>
internal sealed class SymbolSequence(int[] values, bool areSteps)
{
    public const int Unsure = -1;

    private const int LongestPattern = 64;
    private const int HighestMultiple = 32;
    private const int FewestChanges = 10;

    // These are shares of the number of changes, so that idle time does not dilute them.
    private const double MostBreaksOfPattern = 0.15;
    private const double LeastShareOnCoarserGrid = 0.85;
    private const double MostStraysOfSubset = 0.08;

    // Random data does not keep to fewer values than an eighth of its length, unless those are all there are.
    private const int SymbolsPerValue = 8;

    private readonly int[] _counts = Counts(values);
    private List<int>? _changes;
    private bool? _isPattern;

    /// <summary>The share of the symbols that differ from the one before, where both are sure.</summary>
    public double ChangeShare => (double)Changes.Count / Math.Max(1, SurePairs);

    /// <summary>It repeats, as a preamble or a test tone does, and so cannot show its rate or its alphabet.</summary>
    public bool IsPattern => _isPattern ??= Enumerable.Range(1, Math.Min(LongestPattern, values.Length / 3)).Any(RepeatsAfter);

    private int SurePairs { get; set; }

    private List<int> Changes => _changes ??= FindChanges();

    /// <summary>How many symbols in a row are always the same. It is 1 at the true rate.</summary>
    public int Repetition()
    {
        if (Changes.Count < FewestChanges)
        {
            return 1;
        }

        // The gaps between changes keep to the grid even where the clock slips by a symbol.
        int highest = (int)Math.Min(HighestMultiple, 1 / (LeastShareOnCoarserGrid * ChangeShare));
        for (int multiple = highest; multiple > 1; multiple--)
        {
            int onGrid = 0;
            for (int i = 1; i < Changes.Count; i++)
            {
                onGrid += (Changes[i] - Changes[i - 1]) % multiple == 0 ? 1 : 0;
            }

            if (onGrid >= LeastShareOnCoarserGrid * (Changes.Count - 1))
            {
                return multiple;
            }
        }

        return 1;
    }

    /// <summary>The length of the shorter runs of equal symbols: 1, unless a line code or too high a rate adds to it.</summary>
    public int ShortRun()
    {
        const int RunsPerShortOne = 5;
        int[] gaps = [.. Changes.Zip(Changes.Skip(1), (change, next) => next - change).Order()];
        return gaps.Length < FewestChanges ? 1 : gaps[gaps.Length / RunsPerShortOne];
    }

    /// <summary>Whether the data keeps to half of an alphabet, or less.</summary>
    public bool KeepsToPartOf(int alphabetSize)
    {
        int kept = Math.Min(alphabetSize / 2, _counts.Sum() / SymbolsPerValue);
        int strays = _counts.OrderDescending().Skip(kept).Sum();
        return alphabetSize > 2 && strays < MostStraysOfSubset * Changes.Count;
    }

    /// <summary>Whether data that is long enough to visit all of four values never takes one of them.</summary>
    public bool LacksOneOfFour()
    {
        const int ChangesToVisitAll = 48;
        const double MostStrays = 0.015;
        return Changes.Count >= ChangesToVisitAll && _counts.Count(count => count > MostStrays * Changes.Count) < 4;
    }

    private static int[] Counts(int[] values)
    {
        int[] counts = new int[Math.Max(0, TensorPrimitives.Max<int>(values)) + 1];
        foreach (int value in values)
        {
            if (value != Unsure)
            {
                counts[value]++;
            }
        }

        return counts;
    }

    private List<int> FindChanges()
    {
        int commonest = Array.IndexOf(_counts, _counts.Max());

        // Random data would mispredict any branch here, so each place is written and only a change keeps it.
        int[] changes = new int[values.Length];
        int count = 0;
        int surePairs = 0;
        for (int k = 1; k < values.Length; k++)
        {
            int unchanged = areSteps ? commonest : values[k - 1];
            int isSure = (values[k] | unchanged) >= 0 ? 1 : 0;
            int differs = values[k] != unchanged ? 1 : 0;
            changes[count] = k;
            count += isSure & differs;
            surePairs += isSure;
        }

        SurePairs = surePairs;
        return [.. changes.AsSpan(0, count)];
    }

    private bool RepeatsAfter(int period)
    {
        double allowed = MostBreaksOfPattern * Changes.Count;
        int breaks = 0;
        for (int k = period; k < values.Length && breaks <= allowed; k++)
        {
            bool areSure = values[k] != Unsure && values[k - period] != Unsure;
            breaks += areSure && values[k] != values[k - period] ? 1 : 0;
        }

        return breaks <= allowed;
    }
}
