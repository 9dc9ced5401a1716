namespace TestBench.Engine.Coding;

/// <summary>Reorders each block of bits, soft bits, bytes or carriers in the same way.</summary>
internal sealed class BlockInterleaver
{
    private readonly int[] _sources;
    private readonly int[] _destinations;

    /// <param name="sources">For each place in an output block, the place in the input block that it is read from.</param>
    public BlockInterleaver(IEnumerable<int> sources)
    {
        _sources = [.. sources];
        _destinations = [.. Enumerable.Range(0, _sources.Length).OrderBy(place => _sources[place])];
        if (_sources.Length == 0 || !_sources.Order().SequenceEqual(Enumerable.Range(0, _sources.Length)))
        {
            throw new ArgumentException("An interleaver reads each place of its block exactly once.", nameof(sources));
        }
    }

    /// <summary>Written row by row and read column by column.</summary>
    public static BlockInterleaver RowsToColumns(int rows, int columns) =>
        new(Enumerable.Range(0, rows * columns).Select(place => (place % rows * columns) + (place / rows)));

    public T[] Interleave<T>(ReadOnlySpan<T> input) => Gather(input, _sources);

    public T[] Deinterleave<T>(ReadOnlySpan<T> input) => Gather(input, _destinations);

    private static T[] Gather<T>(ReadOnlySpan<T> input, int[] order)
    {
        if (input.Length % order.Length != 0)
        {
            throw new InputException($"{input.Length} values are not a whole number of interleaver blocks of {order.Length}");
        }

        var output = new T[input.Length];
        for (int start = 0; start < input.Length; start += order.Length)
        {
            for (int place = 0; place < order.Length; place++)
            {
                output[start + place] = input[start + order[place]];
            }
        }

        return output;
    }
}
