using TestBench.Engine.Functions;

namespace TestBench.Engine.Contracts;

/// <summary>Fixed-point output for a function whose level differs too much between calls for one full scale.</summary>
internal static class ScaledWords
{
    public static Freedom Of(int bits)
    {
        DataStream Rounded(FunctionCall call, DataStream good)
        {
            float peak = good.AsComplex().Select(sample => sample.Magnitude).DefaultIfEmpty().Max();
            return peak > 0 ? Freedom.WordLength(peak, bits).Variants[0].Use(call, good) : good;
        }

        string words = $"samples may be rounded to {bits} bits or more, with full scale at their peak";
        return Freedom.Of($"{bits}-bit", words, Rounded);
    }
}
