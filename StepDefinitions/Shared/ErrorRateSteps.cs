using TestBench.Engine.Statistics;

namespace TestBench.StepDefinitions.Shared;

/// <summary>Bit error rates, and the terms on which they are judged.</summary>
[Binding]
internal sealed class ErrorRateSteps(Bench bench)
{
    private const double MostRisk = 0.25;

    private RateTerms Terms => bench.FindSetUp<RateTerms>() ?? new RateTerms();

    [Given($"an error rate may take up to {Number} (?:bits|symbols|values|words|frames) to decide")]
    [Given($"an error rate may take up to {Number} packets to decide")]
    public void Budget(long count)
    {
        Guard.That(count <= InputLimits.ElementsInScenario, $"a budget may be at most {InputLimits.ElementsInScenario}");
        bench.SetUp(Terms with { Budget = count });
    }

    [Given($"an error rate is judged at a risk of {Rate}")]
    public void Risk(string risk)
    {
        double share = ParseRate(risk);
        Guard.That(share is > 0 and <= MostRisk, $"a risk lies above 0 and at most at {100 * MostRisk} %");
        bench.SetUp(Terms with { Risk = share });
    }

    [Given($"errors come in bursts of at most {Number}")]
    public void Bursts(int count)
    {
        Guard.That(count > 0, "a burst holds at least one error");
        bench.SetUp(Terms with { LongestBurst = count, StatesBursts = true });
    }

    [Then($"the bit error rate is at most {Rate}")]
    public void BitErrorRate(string rate) => BitErrorRateAfter(0, "bits", rate);

    [Then($"the bit error rate after the first {Number} (bits|symbols) is at most {Rate}")]
    public void BitErrorRateAfter(int count, string unit, string rate)
    {
        var skipped = Stretch.Of(count, unit);
        bench.Judge.Rate("bit", Limit.AtMost(ParseRate(rate)), BitComparison.For(bench, skipped).ErrorsIn);
        bench.SetUp(new SettlingTime(skipped));
    }

    /// <summary>A symbol is wrong if any of its bits is.</summary>
    [Then($"the symbol error rate is at most {Rate}")]
    public void SymbolErrorRate(string rate)
    {
        var comparison = BitComparison.For(bench);
        bench.Judge.Rate("symbol", Limit.AtMost(ParseRate(rate)), trial =>
        {
            var errors = comparison.ErrorsIn(trial);
            int bitsPerSymbol = trial.Stimulus.BitsPerSymbol;
            int[] wrongSymbols = [.. errors.Positions.Select(bit => bit / bitsPerSymbol).Distinct()];
            return new TrialErrors(wrongSymbols, errors.Judged / bitsPerSymbol);
        });
    }

    [Then($"for comparison, the report shows the reference's bit error rate{WithSettings}")]
    public void CompareWithReference(string settings)
    {
        var changes = Setting.ParseList(settings);
        var skipped = bench.FindSetUp<SettlingTime>()?.Length ?? default;
        string name = settings.Length > 0 ? $"bit error rate of the reference with {settings}" : "bit error rate of the reference";
        bench.Report.Compare(name, "", trial =>
        {
            var call = trial.Answer.Call.With(changes);
            byte[] sent = trial.Stimulus.RequireData();
            byte[] received =
                BitComparison.BitsOf(trial.Reference(call)) ?? throw new InputException($"{call} does not answer with bits");
            int start = skipped.BitsIn(trial.Stimulus);
            return (double)Differences.Between<byte>(sent, received, start).Length / (sent.Length - start);
        });
    }

    [Then("the report plots it against the theory of uncoded (BPSK|QPSK|8-PSK|16-PSK|16-QAM|64-QAM|256-QAM)")]
    public void PlotAgainstTheory(string modulation) => ErrorRatePlot.AgainstTheory(
        bench, new ErrorRateCurve($"uncoded {modulation}", ebN0Db => ErrorRateTheory.Of(modulation, ebN0Db)));

    /// <summary>What the latest bit error rate left out at the start.</summary>
    private sealed record SettlingTime(Stretch Length) : IFact
    {
        public static string WhenMissing => LatestRate.WhenMissing;
    }
}
