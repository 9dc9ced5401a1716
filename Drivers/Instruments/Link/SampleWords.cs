using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using MathNet.Numerics;
using TestBench.Engine.Functions;

namespace TestBench.Drivers.Instruments.Link;

/// <summary>Samples as whole multiples of a step. I and Q are two values.</summary>
internal static class SampleWords
{
    public static ReadOnlySpan<float> ValuesOf(DataStream stream) => stream switch
    {
        RealStream real => real.Samples,
        IqStream iq => MemoryMarshal.Cast<Complex32, float>(iq.Samples),
        _ => [],
    };

    /// <summary>The step that puts the peak at full scale, so that nothing is clipped. Null if there is none.</summary>
    public static float? StepFor(DataStream stream, LinkWord word)
    {
        float step = PeakOf(ValuesOf(stream)) / word.FullScale();
        return float.IsNormal(step) && float.IsFinite(step * word.FullScale()) ? step : null;
    }

    public static DataStream Rounded(DataStream stream, float step) => Changed(stream, values =>
    {
        TensorPrimitives.Divide(values, step, values);
        TensorPrimitives.Round(values, values);

        // Adding zero turns −0, which no word holds, into 0.
        TensorPrimitives.Add(values, 0f, values);
        TensorPrimitives.Multiply(values, step, values);
    });

    private static DataStream Changed(DataStream stream, Action<Span<float>> change)
    {
        if (stream is RealStream real)
        {
            float[] samples = [.. real.Samples];
            change(samples);
            return real with { Samples = samples };
        }

        var iq = (IqStream)stream;
        Complex32[] points = [.. iq.Samples];
        change(MemoryMarshal.Cast<Complex32, float>(points.AsSpan()));
        return iq with { Samples = points };
    }

    /// <summary>A step with which the word holds every value to the last bit; null if none is found.</summary>
    /// <param name="knownStep">That to which the stream has been rounded, if it has.</param>
    public static float? ExactStep(DataStream stream, LinkWord word, float? knownStep = null)
    {
        var values = ValuesOf(stream);
        if (word == LinkWord.F32)
        {
            return 1;
        }

        // Signals of two or three levels are multiples of their peak, and those from converters of a power of two.
        float peak = PeakOf(values);
        float powerOfTwo = MathF.Pow(2, MathF.Ceiling(MathF.Log2(peak / (word.FullScale() + 1))));
        foreach (float step in (float[])[knownStep ?? 1, peak, powerOfTwo, 2 * powerOfTwo])
        {
            if (float.IsNormal(step) && AreMultiples(values, step, word.FullScale()))
            {
                return step;
            }
        }

        return null;
    }

    private static float PeakOf(ReadOnlySpan<float> values) =>
        values.IsEmpty ? 0 : Math.Abs(TensorPrimitives.MaxMagnitude(values));

    private static bool AreMultiples(ReadOnlySpan<float> values, float step, int fullScale)
    {
        foreach (float value in values)
        {
            int number = (int)MathF.Round(value / step);
            bool isSame = BitConverter.SingleToInt32Bits(number * step) == BitConverter.SingleToInt32Bits(value);
            if (!isSame || number > fullScale || number < -fullScale - 1)
            {
                return false;
            }
        }

        return true;
    }
}
