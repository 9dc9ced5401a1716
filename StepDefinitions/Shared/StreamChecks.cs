using System.Numerics;
using TestBench.Engine.Statistics;

namespace TestBench.StepDefinitions.Shared;

/// <summary>Judgements that many steps share: the worst of several trials, and an output against what was expected.</summary>
internal static class StreamChecks
{
    /// <summary>The trial whose figure has the least margin. One that is not finite is the worst of all.</summary>
    public static (Trial Trial, (double Value, string? Detail) Figure) Worst(
        this Bench bench, Limit limit, Func<Trial, (double Value, string? Detail)> measure) =>
        bench.Trials.Select(trial => (Trial: trial, Figure: measure(trial)))
            .MinBy(each => double.IsFinite(each.Figure.Value) ? limit.Margin(each.Figure.Value) : double.NegativeInfinity);

    /// <summary>Takes one figure from every trial and records that with the least margin.</summary>
    public static void MeasureWorst(
        this Bench bench, string name, string unit, Limit limit, Func<Trial, (double Value, string? Detail)> measure)
    {
        var (trial, (value, detail)) = bench.Worst(limit, measure);
        string? which = bench.Trials.Count == 1 ? null : $"worst of {bench.Trials.Count} trials, number {trial.Number}";
        bench.Record.Measure(name, value, unit, limit, detail: which is null || detail is null
            ? which ?? detail
            : $"{detail}; {which}", trial: trial);
    }

    /// <summary>Judges that every trial's output is what was expected: exactly, or for samples within a tolerance.</summary>
    public static void MeasureAgreement(this Bench bench, Func<Trial, DataStream> expected, double tolerance = 0)
    {
        var output = bench.Trial.Output;
        bool samples = output.Kind is StreamKind.Real or StreamKind.Iq;
        if (samples)
        {
            bench.RequireDigitalRoute();
        }

        string element = output is MessageStream ? "field" : output.Element;
        bench.MeasureWorst(
            samples ? "largest sample error" : $"differing {element}s",
            samples ? "" : $"{element}s",
            Limit.AtMost(samples ? tolerance : 0),
            trial =>
            {
                var wanted = expected(trial);
                if (wanted.Kind != trial.Output.Kind || wanted.Length == 0)
                {
                    throw new InputException(wanted.Length == 0
                        ? "the expected output is empty, so a dead device would pass"
                        : $"the device answers with {trial.Output.Kind.Describe()}, but {wanted.Kind.Describe()} are expected");
                }

                bench.Record.RequireLength(trial.Output, wanted.Length, trial);
                return Difference(wanted, trial.Output, tolerance);
            });
    }

    /// <summary>How many elements of two sequences of one length differ, and the first that does.</summary>
    public static (double Count, string? Detail) Differing<T>(T[] expected, T[] actual, string element)
    {
        int[] positions = Differences.Between<T>(expected, actual);
        return (positions.Length, positions is [var first, ..]
            ? $"first differing {element}: {first} of {expected.Length}, expected {expected[first]}, "
                + $"got {actual[first]}{FirstBit(expected[first], actual[first])}"
            : null);
    }

    private static string FirstBit<T>(T expected, T actual) => (expected, actual) is (int wanted and >= 0, int got and >= 0)
        ? $" (first differing bit: bit {BitOperations.Log2((uint)(wanted ^ got))} of {wanted:B4} against {got:B4}, "
            + "counted from the right)"
        : "";

    private static (double, string?) Difference(DataStream expected, DataStream actual, double tolerance) =>
        (expected, actual) switch
        {
            (BitStream a, BitStream b) => Differing(a.Bits, b.Bits, "bit"),
            (SymbolStream a, SymbolStream b) => Differing(a.Symbols, b.Symbols, "symbol"),
            (ByteStream a, ByteStream b) => Differing(a.Bytes, b.Bytes, "byte"),
            (RealStream a, RealStream b) => Largest([.. a.Samples.Zip(b.Samples, (x, y) => (double)Math.Abs(x - y))], tolerance),
            (IqStream a, IqStream b) =>
                Largest([.. a.Samples.Zip(b.Samples, (x, y) => Math.Sqrt((x - y).MagnitudeSquared))], tolerance),
            _ => MessageDifferences.Count(((MessageStream)expected).Json, ((MessageStream)actual).Json, "answer", tolerance),
        };

    // Math.Max hands a NaN on, where Enumerable.Max would pass over it.
    private static (double, string?) Largest(double[] errors, double tolerance) => (
        errors.Aggregate(0.0, Math.Max),
        Array.FindIndex(errors, error => !(error <= tolerance)) is >= 0 and var first
            ? $"first sample out of tolerance: {first} of {errors.Length}"
            : null);
}
