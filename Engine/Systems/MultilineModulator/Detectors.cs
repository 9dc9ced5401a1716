using MathNet.Numerics;
using TestBench.Engine.Dsp;

namespace TestBench.Engine.Systems.MultilineModulator;

/// <summary>The bench's receivers. The document describes none, so these are the plainest that can judge its signals.</summary>
internal static class Detectors
{
    /// <summary>
    /// For each sample, how much more of the mark tone than of the space tone there is in the bit that starts there.
    /// </summary>
    public static float[] MarkOverSpace(float[] samples, FskWord word)
    {
        float[] Energy(double toneHz) => Samples.Powers(Sums(samples, toneHz, word.SamplesPerBit));
        float[] mark = Energy(word.MarkHz);
        System.Numerics.Tensors.TensorPrimitives.Subtract(mark, Energy(word.SpaceHz), mark);
        return mark;
    }

    /// <summary>
    /// The bits at the one delay, of up to <paramref name="latest"/> samples, at which the tones are most distinct.
    /// </summary>
    public static byte[] FskBits(float[] samples, FskWord word, int count, int latest)
    {
        float[] soft = Padding.Slice<float>(MarkOverSpace(samples, word), 0, (count * word.SamplesPerBit) + latest);
        int delay = Enumerable.Range(0, latest + 1).MaxBy(start =>
        {
            double sum = 0;
            for (int k = 0; k < Math.Min(count, 2000); k++)
            {
                sum += Math.Abs(soft[start + (k * word.SamplesPerBit)]);
            }

            return sum;
        });
        return [.. Enumerable.Range(0, count).Select(k => (byte)(soft[delay + (k * word.SamplesPerBit)] > 0 ? 1 : 0))];
    }

    /// <summary>
    /// The phase step of each baud but the first and last, in degrees. A baud's phase is the mean over
    /// <paramref name="window"/> samples around its last, where the transition is over.
    /// </summary>
    public static double[] DpskSteps(float[] samples, int window)
    {
        var sums = Sums(samples, DpskWord.CarrierHz, window);
        Complex32 AtEndOf(int baud) => sums[((baud + 1) * DpskWord.SamplesPerBaud) + (window / 2) - window];
        return [.. Enumerable.Range(1, Math.Max(0, (samples.Length / DpskWord.SamplesPerBaud) - 2))
            .Select(baud => double.RadiansToDegrees((AtEndOf(baud) * AtEndOf(baud - 1).Conjugate()).Phase))];
    }

    // The signal mixed down, and summed over the window that starts at each sample.
    private static Complex32[] Sums(float[] samples, double toneHz, int window)
    {
        var mixed = Samples.ToComplex(samples);
        new Oscillator(-toneHz / PhaseRom.SampleRateHz).Mix(mixed);
        var sums = new Complex32[mixed.Length];
        new Fir([.. Enumerable.Repeat(1f, window)]).Convolve<Complex32>(mixed, window - 1, sums);
        return sums;
    }
}
