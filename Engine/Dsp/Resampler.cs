using System.Runtime.InteropServices;
using MathNet.Numerics;

namespace TestBench.Engine.Dsp;

/// <summary>
/// Changes the sample rate by any ratio, block by block and with no delay: output m is the input at m/ratio. The band up
/// to 0.4 of the lower rate passes, and what would alias into it is 80 dB down.
/// </summary>
/// <param name="ratio">Output rate over input rate.</param>
/// <param name="cutoff">A lower 6 dB point, in cycles per input sample, for selecting a channel in the same pass.</param>
internal sealed class Resampler(double ratio, double cutoff = 0.5)
{
    private readonly PolyphaseFilter _filter = FilterFor(ratio, cutoff);
    private readonly List<Complex32> _pending = [];
    private long _dropped;
    private long _produced;

    public static Complex32[] Resample(ReadOnlySpan<Complex32> samples, double ratio) =>
        ratio == 1 ? samples.ToArray() : FilterFor(ratio, 0.5).At(samples, Positions(samples.Length, ratio));

    public static float[] Resample(ReadOnlySpan<float> samples, double ratio) =>
        ratio == 1 ? samples.ToArray() : FilterFor(ratio, 0.5).At(samples, Positions(samples.Length, ratio));

    /// <summary>Takes the next block and appends the outputs that it completes.</summary>
    public void Process(ReadOnlySpan<Complex32> block, List<Complex32> output)
    {
        _pending.AddRange(block);
        Produce(_pending.Count - _filter.Reach, output);
        int spent = (int)Math.Clamp((long)(_produced / ratio) - _dropped - _filter.Reach, 0, _pending.Count);
        _pending.RemoveRange(0, spent);
        _dropped += spent;
    }

    /// <summary>Appends the last outputs, once the input has ended.</summary>
    public void Flush(List<Complex32> output) => Produce(_pending.Count, output);

    private static PolyphaseFilter FilterFor(double ratio, double cutoff)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(ratio);
        double lowest = Math.Min(cutoff, Math.Min(ratio, 1) / 2);
        return lowest > 0.499 ? Interpolation.Sinc : PolyphaseFilter.LowPass(lowest);
    }

    private static double[] Positions(int inputCount, double ratio) =>
        [.. Enumerable.Range(0, (int)Math.Ceiling((inputCount * ratio) - 1e-6)).Select(m => m / ratio)];

    private void Produce(int end, List<Complex32> output)
    {
        var pending = CollectionsMarshal.AsSpan(_pending);
        for (double position; (position = (_produced / ratio) - _dropped) < end - (1e-6 / ratio); _produced++)
        {
            output.Add(_filter.At(pending, position));
        }
    }
}
