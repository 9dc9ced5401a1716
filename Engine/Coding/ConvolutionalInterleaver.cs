namespace TestBench.Engine.Coding;

/// <summary>
/// Deals a stream out to branches in turn and delays each by its own amount: out[i] = in[i − delay[i mod branches]].
/// Every call starts with zeros in the delay lines, and the output is as long as the input.
/// </summary>
internal sealed class ConvolutionalInterleaver
{
    private readonly int[] _delays;

    /// <param name="delays">Of each branch, in elements of the whole stream, and so multiples of the number of branches.</param>
    public ConvolutionalInterleaver(IEnumerable<int> delays)
    {
        _delays = [.. delays];
        if (_delays.Length == 0 || _delays.Any(delay => delay < 0 || delay % _delays.Length != 0))
        {
            throw new ArgumentException("Each delay is a whole number of turns through the branches.", nameof(delays));
        }
    }

    /// <summary>The delay through interleaver and deinterleaver together, in elements.</summary>
    public int Latency => _delays.Max();

    /// <summary>Forney's: branch j holds j·<paramref name="cellsPerStep"/> elements. DVB has 12 branches and 17 cells.</summary>
    public static ConvolutionalInterleaver Forney(int branches, int cellsPerStep) =>
        new(Enumerable.Range(0, branches).Select(branch => branch * cellsPerStep * branches));

    public T[] Interleave<T>(ReadOnlySpan<T> input) => Delay(input, _delays);

    /// <summary>The original stream, <see cref="Latency"/> elements late.</summary>
    public T[] Deinterleave<T>(ReadOnlySpan<T> input) => Delay(input, Array.ConvertAll(_delays, delay => Latency - delay));

    private static T[] Delay<T>(ReadOnlySpan<T> input, int[] delays)
    {
        var output = new T[input.Length];
        for (int branch = 0; branch < delays.Length; branch++)
        {
            for (int i = branch + delays[branch]; i < input.Length; i += delays.Length)
            {
                output[i] = input[i - delays[branch]];
            }
        }

        return output;
    }
}
