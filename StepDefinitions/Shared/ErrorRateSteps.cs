using TestBench.Engine.Statistics;
using TestBench.Engine.Text;

namespace TestBench.StepDefinitions.Shared;

/// <summary>Bit error rates, and the terms on which they are judged.</summary>
[Binding]
internal sealed class ErrorRateSteps(Bench bench, ErrorRates rates)
{
    /// <summary>For a string that <see cref="ParseRate"/> reads: 2.5e-4, or 5.5 %.</summary>
    public const string Rate = @"([\d.][^ %]*(?: ?%)?)";

    /// <summary>
    /// For a string that <see cref="ParseRateLimit"/> reads: at most 1e-4, between 0.01 and 0.02, or 0.02 ± 10 %.
    /// </summary>
    public const string RateBounds = @"((?:at most|at least|between) [\d.].*|[\d.]\S* ± [\d.]+ %)";

    private int _skippedBits;

    /// <summary>A tolerance in percent is relative to the rate.</summary>
    public static Limit ParseRateLimit(string text) => text.Split(" ± ") is [var rate, var tolerance]
        ? Limit.Within(ParseRate(rate), ParseRate(rate) * ParseRate(tolerance))
        : ParseLimit(text);

    public static double ParseRate(string text) => text.EndsWith('%') ? Numbers.Parse(text[..^1]) / 100 : Numbers.Parse(text);

    [Given($"an error rate may take up to {Number} (?:bits|symbols|values|words|frames) to decide")]
    public void Budget(long count) => rates.Budget = count;

    [Given($"an error rate is judged at a risk of {Rate}")]
    public void Risk(string risk) =>
        rates.Risk = ParseRate(risk) is > 0 and <= 0.25 and var value ? value
            : throw new InputException("a risk lies above 0 and at most at 25 %");

    [Given($"errors come in bursts of at most {Number}")]
    public void Bursts(int count) =>
        rates.LongestBurst = count > 0 ? count : throw new InputException("a burst holds at least one error");

    [Then($"the bit error rate is at most {Rate}")]
    public void BitErrorRate(string rate) => BitErrorRateAfter(0, "bits", rate);

    [Then($"the bit error rate after the first {Number} (bits|symbols) is at most {Rate}")]
    public void BitErrorRateAfter(int count, string unit, string rate)
    {
        _skippedBits = BitErrors.ToBits(bench.Trial, count, unit);
        rates.Judge("bit", ParseRate(rate), trial =>
        {
            var errors = BitErrors.Of(bench, trial, _skippedBits);
            return (errors.Positions, errors.Judged);
        });
    }

    /// <summary>A symbol is wrong if any of its bits is.</summary>
    [Then($"the symbol error rate is at most {Rate}")]
    public void SymbolErrorRate(string rate) => rates.Judge("symbol", ParseRate(rate), trial =>
    {
        var errors = BitErrors.Of(bench, trial);
        return ([.. errors.Positions.Select(bit => bit / trial.BitsPerSymbol).Distinct()], errors.Judged / trial.BitsPerSymbol);
    });

    [Then($"for comparison, the report shows the reference's bit error rate{WithSettings}")]
    public void CompareWithReference(string settings)
    {
        var trial = bench.Trial;
        var call = Settings.Parse(settings)
            .Aggregate(trial.LastCall, (changed, setting) => changed.With(setting.Key, setting.Value));
        byte[] received =
            BitErrors.BitsOf(bench.CallReference(call)) ?? throw new InputException($"{call} does not answer with bits");
        double rate = (double)Differences.Between<byte>(
            trial.Data, received, _skippedBits).Length / (trial.Data.Length - _skippedBits);
        bench.Record.Compare($"bit error rate of the reference{(settings.Length > 0 ? $" with {settings}" : "")}", rate, "");
    }

    [Then("the report plots it against the theory of uncoded (BPSK|QPSK|8-PSK|16-PSK|16-QAM|64-QAM|256-QAM)")]
    public void PlotAgainstTheory(string modulation) =>
        PlotAgainst(bench, rates, modulation, db => ErrorRateTheory.Of(modulation, db));

    /// <param name="theory">The bit error rate at an Eb/N0 in dB.</param>
    public static void PlotAgainst(Bench bench, ErrorRates rates, string modulation, Func<double, double> theory)
    {
        var measured = rates.Latest ?? throw new InputException("no earlier step has measured an error rate");
        float ebN0Db = (float)(bench.Trial.EbN0Db ?? throw new InputException("no Given step has added noise at some Eb/N0"));
        float[] axis = [.. Enumerable.Range(0, 120).Select(i => i / 4f).Where(db => theory(db) is > 1e-6 and < 0.05)];
        bench.Record.Compare($"bit error rate of uncoded {modulation} in theory", theory(ebN0Db), "");
        bench.Record.Plot(new Plot($"Bit error rate against uncoded {modulation}", "Eb/N0 (dB)", "Bit error rate",
        [
            new($"uncoded {modulation}, theory", SeriesStyle.Theory, axis, [.. axis.Select(db => (float)theory(db))]),
            new("limit", SeriesStyle.LimitPoints, [ebN0Db], [(float)measured.Limit.Max!]),
            new("device", SeriesStyle.Markers, [ebN0Db], [(float)measured.Value], [(float)measured.Uncertainty.Low],
                [(float)measured.Uncertainty.High]),
        ])
        { LogY = true });
    }
}
