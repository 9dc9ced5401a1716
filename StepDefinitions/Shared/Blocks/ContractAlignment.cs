using System.Numerics;
using System.Text.Json.Nodes;
using TestBench.Engine.Dsp;

namespace TestBench.StepDefinitions.Shared.Blocks;

/// <summary>Takes out of an answer what the function's contract leaves free, so that the rest can be compared.</summary>
internal static class ContractAlignment
{
    // Enough to tell one delay from another, and quick to correlate.
    private const int LongestPattern = 1 << 13;

    /// <summary>The stretch of the answer that stands for the expected stream. An unlawful length fails.</summary>
    public static DataStream InTime(Answer answer, DataStream expected)
    {
        double mostLatency = Most(answer, FreedomKind.Latency);
        double mostPadding = Most(answer, FreedomKind.Padding);
        var lawful = Limit.Between(expected.Length, expected.Length + mostLatency + mostPadding);
        Require.Length(answer.Output.Length, lawful, expected.Element);

        int spare = answer.Output.Length - expected.Length;
        int earliest = (int)Math.Max(0, spare - mostPadding);
        int latest = (int)Math.Min(spare, mostLatency);
        int start = earliest == latest ? earliest : BestStart(answer, expected, earliest, latest);
        return answer.Output.Slice(start, expected.Length);
    }

    /// <summary>Samples with their free gain and phase taken out. A gain beyond the freedom stays as an error.</summary>
    public static Complex32[] InGainAndPhase(Answer answer, Complex32[] samples, Complex32[] expected)
    {
        var fitted = Correlation.Dot(samples, expected) / Correlation.Dot(expected, expected);
        if (!(fitted.Magnitude > 0))
        {
            return samples;
        }

        double mostDb = Most(answer, FreedomKind.Gain);
        double gain = Decibels.ToAmplitude(Math.Clamp(Decibels.FromAmplitude(fitted.Magnitude), -mostDb, mostDb));
        var undone = Complex.FromPolarCoordinates(1 / gain, Has(answer, FreedomKind.Phase) ? -fitted.Phase : 0);
        var correction = new Complex32((float)undone.Real, (float)undone.Imaginary);
        return Array.ConvertAll(samples, sample => sample * correction);
    }

    /// <summary>The message with each list whose order is free put into the order of the expected one.</summary>
    public static DataStream InOrder(Answer answer, DataStream expected, double tolerance)
    {
        var ordered = answer.Output;
        foreach (string path in FreedomsOf(answer).Select(freedom => freedom.Path).OfType<string>())
        {
            JsonArray[] wanted = [.. MessagePaths.At(expected, path).OfType<JsonArray>()];
            ordered = MessagePaths.Changed(ordered, path, lists =>
            {
                foreach (var (list, model) in lists.OfType<JsonArray>().Zip(wanted))
                {
                    SortLike(list, model, tolerance);
                }
            });
        }

        return ordered;
    }

    private static IEnumerable<Freedom> FreedomsOf(Answer answer) => answer.Call.Function.Contract?.FreedomsIn(answer.Call) ?? [];

    private static bool Has(Answer answer, FreedomKind kind) => FreedomsOf(answer).Any(freedom => freedom.Kind == kind);

    private static double Most(Answer answer, FreedomKind kind) =>
        FreedomsOf(answer).Where(freedom => freedom.Kind == kind).Sum(freedom => freedom.Most);

    private static int BestStart(Answer answer, DataStream expected, int earliest, int latest)
    {
        var pattern = expected.Slice(0, Math.Min(expected.Length, LongestPattern)).AsComplex();
        var window = answer.Output.Slice(earliest, latest - earliest + pattern.Length).AsComplex();
        var overlaps = Correlation.Sliding(window, pattern);
        bool isScaled = Has(answer, FreedomKind.Gain) || Has(answer, FreedomKind.Phase);

        // The least squared distance, after the best gain where that is free.
        double energy = Samples.MeanPower(window.AsSpan(0, pattern.Length)) * pattern.Length;
        double bestScore = double.NegativeInfinity;
        int best = 0;
        for (int start = 0; start <= latest - earliest; start++)
        {
            double score = isScaled ? overlaps[start].MagnitudeSquared / energy : (2.0 * overlaps[start].Real) - energy;
            if (score > bestScore)
            {
                bestScore = score;
                best = start;
            }

            energy += window.ElementAtOrDefault(start + pattern.Length).MagnitudeSquared - window[start].MagnitudeSquared;
        }

        return earliest + best;
    }

    private static void SortLike(JsonArray list, JsonArray model, double tolerance)
    {
        List<JsonNode?> rest = [.. list];
        list.Clear();
        foreach (var wanted in model.Take(rest.Count))
        {
            double DifferencesAt(int index) => MessageDifferences.Count(wanted, rest[index], "", tolerance).Value;
            int nearest = Enumerable.Range(0, rest.Count).MinBy(DifferencesAt);
            list.Add(rest[nearest]);
            rest.RemoveAt(nearest);
        }

        rest.ForEach(list.Add);
    }
}
