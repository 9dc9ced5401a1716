using System.Numerics;
using System.Numerics.Tensors;
using TestBench.Engine.Dsp;
using TestBench.Engine.Statistics;

namespace TestBench.Runner.Judging;

/// <summary>Compares an output with what was expected.</summary>
internal static class StreamDifferences
{
    /// <param name="expect">Not called for samples whose route does not preserve them.</param>
    public static Figure Agreement(Answer answer, Func<DataStream> expect, double tolerance)
    {
        var actual = answer.Output;
        bool areSamples = actual.Kind is StreamKind.Real or StreamKind.Iq;
        if (areSamples)
        {
            answer.RequireDigitalRoute();
        }

        var expected = expect();
        if (expected.Length == 0)
        {
            throw new InputException("the expected output is empty, so a dead device would pass");
        }

        if (expected.Kind != actual.Kind)
        {
            throw new InputException(
                $"the device answers with {actual.Kind.Describe()}, but {expected.Kind.Describe()} are expected");
        }

        answer.RequireLength(expected.Length);
        var difference = Between(expected, actual, tolerance);
        string elements = actual is MessageStream ? "fields" : $"{actual.Element}s";
        return areSamples
            ? new("largest sample error", "", Limit.AtMost(tolerance), difference with { Possible = UpToSilence(expected) })
            : new Figure($"differing {elements}", elements, Limit.AtMost(0), difference);
    }

    /// <summary>How many elements of two sequences of one length differ, and the first that does.</summary>
    public static Reading Count<T>(T[] expected, T[] actual, string element)
    {
        int[] positions = Differences.Between<T>(expected, actual);
        if (positions.Length == 0)
        {
            return Reading.Exact(0);
        }

        int first = positions[0];
        string values = $"expected {expected[first]}, got {actual[first]}{FirstBit(expected[first], actual[first])}";
        return Reading.Exact(positions.Length, $"first differing {element}: {first} of {expected.Length}, {values}");
    }

    private static string FirstBit<T>(T expected, T actual)
    {
        if (expected is not (int wanted and >= 0) || actual is not (int got and >= 0))
        {
            return "";
        }

        int bit = BitOperations.Log2((uint)(wanted ^ got));
        return $" (first differing bit: bit {bit} of {wanted:B4} against {got:B4}, counted from the right)";
    }

    private static Reading Between(DataStream expected, DataStream actual, double tolerance) => (expected, actual) switch
    {
        (BitStream a, BitStream b) => Count(a.Bits, b.Bits, "bit"),
        (SymbolStream a, SymbolStream b) => Count(a.Symbols, b.Symbols, "symbol"),
        (ByteStream a, ByteStream b) => Count(a.Bytes, b.Bytes, "byte"),
        (RealStream a, RealStream b) => Largest(a.Length, n => Distance(a.Samples[n], b.Samples[n]), tolerance),
        (IqStream a, IqStream b) => Largest(a.Length, n => Distance(a.Samples[n], b.Samples[n]), tolerance),
        _ => MessageDifferences.Count(((MessageStream)expected).Json, ((MessageStream)actual).Json, "answer", tolerance),
    };

    // The errors of a device that answers with zeros; null where zeros are right.
    private static Limit? UpToSilence(DataStream expected)
    {
        double peak = expected is RealStream real
            ? Math.Abs(TensorPrimitives.MaxMagnitude(real.Samples))
            : Math.Sqrt(TensorPrimitives.Max(Samples.Powers(((IqStream)expected).Samples)));
        return peak > 0 ? Limit.Between(0, peak) : null;
    }

    private static double Distance(float a, float b) => Math.Abs(a - b);

    private static double Distance(Complex32 a, Complex32 b) => Math.Sqrt((a - b).MagnitudeSquared);

    private static Reading Largest(int count, Func<int, double> errorAt, double tolerance)
    {
        double largest = 0;
        int? first = null;
        for (int n = 0; n < count; n++)
        {
            // Math.Max hands a NaN on, and a NaN is out of any tolerance.
            double error = errorAt(n);
            largest = Math.Max(largest, error);
            if (!(error <= tolerance))
            {
                first ??= n;
            }
        }

        return Reading.Exact(largest, first is null ? null : $"first sample out of tolerance: {first} of {count}");
    }
}
