using System.Numerics.Tensors;

namespace TestBench.Engine.Dsp;

/// <summary>Holds each symbol for a number of samples, and undoes that by the matched filter: integrate and dump.</summary>
/// <param name="lengths">The samples of each symbol. The list repeats, so one length makes all symbols alike.</param>
internal sealed class RectangularPulses(params int[] lengths)
{
    /// <summary>The samples in one pass through the lengths.</summary>
    public int Period { get; } = lengths.Sum();

    public float[] Shape(ReadOnlySpan<float> symbols)
    {
        long total = ((long)symbols.Length / lengths.Length * Period) + lengths.Take(symbols.Length % lengths.Length).Sum();
        float[] samples = total <= Array.MaxLength
            ? new float[total]
            : throw new InputException($"{symbols.Length} symbols would take {total} samples, more than one stream can hold");
        for (int k = 0, start = 0; k < symbols.Length; k++)
        {
            int length = lengths[k % lengths.Length];
            samples.AsSpan(start, length).Fill(symbols[k]);
            start += length;
        }

        return samples;
    }

    /// <summary>The mean of each symbol's samples. An unfinished period at the end is dropped.</summary>
    public float[] Average(ReadOnlySpan<float> samples)
    {
        float[] symbols = new float[samples.Length / Period * lengths.Length];
        for (int k = 0, start = 0; k < symbols.Length; k++)
        {
            int length = lengths[k % lengths.Length];
            symbols[k] = TensorPrimitives.Sum(samples.Slice(start, length)) / length;
            start += length;
        }

        return symbols;
    }
}
