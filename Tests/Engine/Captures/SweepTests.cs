using TestBench.Engine;
using TestBench.Engine.Captures;

namespace TestBench.Tests.Engine.Captures;

/// <summary>Random captures, a third of them with wrong options. docs/measure.md has the ranges and the results.</summary>
internal sealed class SweepTests
{
    // A lock under wrong options is right all the same if the rate and the carrier read this near the truth, in symbol rates.
    private const double RateTolerance = 0.002;
    private const double CarrierTolerance = 0.02;

    // At 95 % and 98 %, so few captures would fall below these shares less than once in a hundred times.
    [Test]
    public void A_few_captures_are_right_or_refused() => Sweep(firstSeed: 1, count: 24, leastCovered: 0.85, leastMeasured: 0.85);

    // Bursts that fit another modulation, a half or two thirds of their rate, or any rate barely.
    [Test]
    public void A_chance_fit_is_refused([Values(100_359, 100_368, 200_037, 300_147, 401_466, 403_359)] int seed)
    {
        var capture = new SweptCapture(seed);
        Assert.That(Reading.Of(capture.Stream, capture.Settings).Analysis.Refusal, Is.Not.Null);
    }

    [Test]
    [Explicit("It takes minutes.")]
    public void Two_thousand_captures_are_right_or_refused() => Sweep(
        TestContext.Parameters.Get("firstSeed", 500_001),
        TestContext.Parameters.Get("count", 2000),
        leastCovered: 0.95,
        leastMeasured: 0.98);

    private static void Sweep(int firstSeed, int count, double leastCovered, double leastMeasured)
    {
        var tally = new SortedDictionary<string, List<bool>>(StringComparer.Ordinal);
        foreach (int seed in Enumerable.Range(firstSeed, count))
        {
            var capture = new SweptCapture(seed);
            foreach (var (claim, holds, detail) in Checks(capture))
            {
                tally.TryAdd(claim, []);
                tally[claim].Add(holds);
                if (!holds)
                {
                    TestContext.Out.WriteLine($"seed {seed}, not {claim}: {detail} [{capture}]");
                }
            }
        }

        foreach (var (claim, results) in tally)
        {
            TestContext.Out.WriteLine($"{claim}: {results.Count(holds => holds)} of {results.Count}");
        }

        double Share(string claim) => tally.Where(each => each.Key.StartsWith(claim, StringComparison.Ordinal))
            .SelectMany(each => each.Value).Average(holds => holds ? 1.0 : 0);
        Assert.Multiple(() =>
        {
            Assert.That(Share("free of a wrong lock"), Is.EqualTo(1));
            Assert.That(Share("covered"), Is.AtLeast(leastCovered));
            Assert.That(Share("measured"), Is.AtLeast(leastMeasured));
        });
    }

    private static IEnumerable<Check> Checks(SweptCapture capture)
    {
        Reading reading;
        try
        {
            reading = Reading.Of(capture.Stream, capture.Settings);
        }
        catch (InputException) when (capture.Mistake != Mistake.None)
        {
            return [new("free of a wrong lock", true, "fewer than two samples a symbol")];
        }

        var refusal = reading.Analysis.Refusal;
        var rightOrRefused = refusal is null ? RightLock(capture, reading) : new("free of a wrong lock", true, "");
        if (capture.Mistake != Mistake.None)
        {
            return refusal is null ? [rightOrRefused] : [rightOrRefused, Explained(capture, refusal)];
        }

        Check Covered(KeyValuePair<string, double> truth) => new(
            $"covered, {truth.Key}",
            Math.Abs(reading[truth.Key].Value - truth.Value) <= reading[truth.Key].Uncertainty,
            $"{truth.Value:G5} reads {reading[truth.Key].Value:G5} ± {reading[truth.Key].Uncertainty:G2} "
            + $"in {reading.Analysis.Bursts} bursts through {reading.Analysis.Example!.Filter.Description}");
        var truths = capture.Truths();
        return truths.Keys.All(name => reading.Analysis.Figures.Any(figure => figure.Name == name))
            ? [rightOrRefused, new("measured", true, ""), .. truths.Select(Covered)]
            : [rightOrRefused, new("measured", false, refusal?.Reason ?? string.Join("; ", reading.Analysis.Warnings))];
    }

    private static Check RightLock(SweptCapture capture, Reading reading)
    {
        double rateHz = capture.Settings.SymbolRateHz * (1 + (1e-6 * reading["symbolRateError"].Value));
        double carrierHz = reading["frequencyError"].Value;
        bool isRight = capture.Mistake != Mistake.Modulation
            && Math.Abs(rateHz - capture.TrueSymbolRateHz) < RateTolerance * capture.TrueSymbolRateHz
            && Math.Abs(carrierHz - capture.TrueCarrierHz) < CarrierTolerance * capture.TrueSymbolRateHz;
        var example = reading.Analysis.Example!;
        string detail = $"{reading.Analysis.Symbols} symbols at {rateHz:0.#} Bd and {carrierHz:0} Hz score {example.Score:0.00}";
        return new Check("free of a wrong lock", isRight, detail);
    }

    private static Check Explained(SweptCapture capture, Refusal refusal)
    {
        bool namesTruth = capture.Mistake switch
        {
            Mistake.BandEdge => refusal.Cause == RefusalCause.BandEdge,
            Mistake.Modulation => refusal.Modulation == capture.Format.Name.Replace("c4fm", "fsk4", StringComparison.Ordinal),
            _ => Math.Abs((refusal.SymbolRateHz / capture.TrueSymbolRateHz) - 1 ?? 1) < RateTolerance,
        };
        return new Check($"explained, {capture.Mistake}", namesTruth, refusal.Reason);
    }

    private sealed record Check(string Claim, bool Holds, string Detail);
}
