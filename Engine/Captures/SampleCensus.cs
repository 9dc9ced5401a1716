using System.Numerics.Tensors;
using TestBench.Engine.SignalFiles;

namespace TestBench.Engine.Captures;

/// <summary>Counts a capture's samples as they are read, and looks out for clipping and for values that are no samples.</summary>
internal sealed class SampleCensus(CapturedSignal capture)
{
    // No converter comes near this, and the square of a sum of such values still fits a float.
    private const float LargestValue = 1e12f;

    private long _values;
    private long _clipped;

    public long Samples => _values / Rails;

    public double ClippedShare => (double)_clipped / Math.Max(1, _values);

    /// <summary>The same capture. Each reading of it counts afresh.</summary>
    public CapturedSignal Watched => capture with { Blocks = Blocks() };

    private int Rails => capture.IsComplex ? 2 : 1;

    private IEnumerable<ReadOnlyMemory<float>> Blocks()
    {
        _values = 0;
        _clipped = 0;
        foreach (var block in capture.Blocks.Where(block => !block.IsEmpty))
        {
            float largest = Math.Abs(TensorPrimitives.MaxMagnitude(block.Span));
            if (!(largest < LargestValue))
            {
                long sample = (_values + Array.FindIndex(block.ToArray(), value => !(Math.Abs(value) < LargestValue))) / Rails;
                string otherCause = capture.IsRaw ? $", or is not {capture.Format} and needs --format" : "";
                throw new InputException(
                    $"{capture.Name}: sample {sample} is not a number, or absurdly large: the file is damaged{otherCause}");
            }

            if (largest >= capture.FullScale)
            {
                foreach (float value in block.Span)
                {
                    _clipped += Math.Abs(value) >= capture.FullScale ? 1 : 0;
                }
            }

            _values += block.Length;
            yield return block;
        }
    }
}
