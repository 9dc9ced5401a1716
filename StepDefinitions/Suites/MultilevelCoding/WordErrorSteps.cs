using TestBench.Engine.Measurements;
using TestBench.Engine.Text;

namespace TestBench.StepDefinitions.Suites.MultilevelCoding;

/// <summary>How far the decoded words are from those sent.</summary>
[Binding]
[Scope(Tag = "multilevel-coding")]
internal sealed class WordErrorSteps(Bench bench)
{
    private const int LowPairMask = 0b11;

    [Then($"the communicated S/N is {Bounds} dB")]
    public void CommunicatedSnr(Limit limit)
    {
        var outcome = bench.Judge.Pooled(
            NewPool,
            (errors, trial) => errors.Add(trial.Answer),
            errors => [new Figure("communicated S/N", "dB", limit, Reading.Of(errors.CommunicatedSnrDb))]);
        bench.SetUp(new LatestWordErrors(outcome));
    }

    [Then($"the communicated S/N of the first exceeds that of the second by {Bounds} dB")]
    public void Lead(Limit limit) => JudgeBoth("lead in communicated S/N", "dB", limit, both =>
    {
        var firstDb = both.First.CommunicatedSnrDb;
        var secondDb = both.Second.CommunicatedSnrDb;
        var leadDb = new Estimate(firstDb.Value - secondDb.Value, firstDb.Uncertainty).Widened(secondDb.Uncertainty);
        return Reading.Of(leadDb, $"{firstDb.Value:F2} dB against {secondDb.Value:F2} dB");
    });

    [Then($"the rms word error is {Bounds}")]
    public void RmsError(Limit limit) =>
        bench.Judge.Mean("rms word error", "LSB", limit, trial => WordErrors.Squares(trial.Answer), Reading.RootOf);

    [Then($"the rms word error of the first is {Bounds} times that of the second")]
    public void RmsRatio(Limit limit) => JudgeBoth("ratio of rms word errors", "", limit, both =>
    {
        var first = both.First.RmsLsb;
        var second = both.Second.RmsLsb;
        var ratio = first * (1 / second.Value);
        double uncertaintyFromSecond = ratio.Value * second.Uncertainty / second.Value;
        return Reading.Of(ratio.Widened(uncertaintyFromSecond), $"{first.Value:F3} against {second.Value:F3}");
    });

    [Then($"the two low bits are wrong by {Number} with a probability of {Bounds}")]
    public void LowPairOffBy(int size, Limit limit) => JudgeLowPair($"low pair wrong by {size}", limit, error => error == size);

    [Then($"the two low bits are wrong with a probability of {Bounds}")]
    public void LowPairWrong(Limit limit) => JudgeLowPair("low pair wrong", limit, error => error > 0);

    [Then($"the error rate of the first {Number} bits? of a word is at most {Rate}")]
    public void HighBitsErrorRate(int count, string rate)
    {
        string name = $"error rate of the first {count} {(count == 1 ? "bit" : "bits")}";
        bench.Judge.Rate("word", Limit.AtMost(ParseRate(rate)), trial => WordsWithWrongHighBits(trial.Answer, count), name);
    }

    [Then($"the (largest|summed squared) change of a word is {Bounds}")]
    public void Change(string kind, Limit limit) => bench.Judge.Worst($"{kind} change of a word", "", limit, trial =>
    {
        float[] squares = WordErrors.Squares(trial.Answer);
        return Reading.Exact(kind == "largest" ? Math.Sqrt(squares.Max()) : squares.Sum());
    });

    [Then($"it returns a word from 0 to {Number} for each sample")]
    public void InRange(int highest) => bench.Judge.Worst("words out of range", "words", Limit.AtMost(0), trial =>
    {
        int[] words = trial.Answer.RequireLength(trial.Answer.Call.Input.Length).Symbols;
        return Reading.Exact(words.Count(word => word < 0 || word > highest));
    });

    [Then($"the report plots it against the curves of its scheme and of (\\w+) in the golden table {Quoted}")]
    public void PlotAgainstTheory(string baseline, string name)
    {
        var errors = bench.SetUpOf<LatestWordErrors>().Outcome;
        var curves = bench.Golden(name).Table().Rows.ToLookup(row => row["scheme"]);
        bench.Report.Plot(trial =>
            errors.IsKnown ? SnrPlot(trial.Answer, errors.Value.CommunicatedSnrDb, baseline, curves) : null);
    }

    private static Plot SnrPlot(Answer answer, Estimate measuredDb, string baseline, ILookup<string, CsvRow> curves)
    {
        float[] Column(string scheme, string column) => [.. curves[scheme].Select(row => (float)row.Number(column))];
        Series Theory(string scheme) =>
            new($"{scheme}, theory", SeriesStyle.Theory, Column(scheme, "channel_db"), Column(scheme, "com_db"));

        string schemeName = answer.Fact<SentWords>().SchemeName;
        float channelDb = (float)answer.Fact<ChannelSnr>().Db;
        float lowDb = (float)(measuredDb.Value - measuredDb.Uncertainty);
        float highDb = (float)(measuredDb.Value + measuredDb.Uncertainty);
        var point = new Series(
            $"{schemeName}, device", SeriesStyle.Markers, [channelDb], [(float)measuredDb.Value], [lowDb], [highDb]);
        Series[] series = [Theory(baseline), Theory(schemeName), point];
        return new Plot("Communicated S/N", "Channel S/N (dB)", "Communicated S/N (dB)", series);
    }

    private static TrialErrors WordsWithWrongHighBits(Answer answer, int highBits)
    {
        int lowBits = Math.Max(0, int.Log2(answer.Fact<SentWords>().Scheme.WordCount) - highBits);
        float[] isWrong = WordErrors.Costs(answer, (sent, received) => (sent >> lowBits) != (received >> lowBits) ? 1 : 0);
        return new TrialErrors([.. Enumerable.Range(0, isWrong.Length).Where(word => isWrong[word] > 0)], isWrong.Length);
    }

    private WordErrors NewPool() => new(bench.Judge.NewMean());

    /// <param name="counts">Is given the size of a word's error in its two low bits.</param>
    private void JudgeLowPair(string name, Limit limit, Func<int, bool> counts)
    {
        float CostOf(int sent, int received) => counts(Math.Abs((sent & LowPairMask) - (received & LowPairMask))) ? 1 : 0;

        bench.Judge.Mean(name, "", limit, trial => WordErrors.Costs(trial.Answer, CostOf));
    }

    private void JudgeBoth(string name, string unit, Limit limit, Func<TwoSchemes, Reading> read) => bench.Judge.Pooled(
        () => new TwoSchemes(NewPool(), NewPool()),
        (both, trial) =>
        {
            Guard.That(trial.Answers.Count >= 2, "no When step has had the device also decode the words of a second scheme");
            both.First.Add(trial.Answers[^2]);
            both.Second.Add(trial.Answer);
        },
        both => [new Figure(name, unit, limit, read(both))]);

    private sealed record TwoSchemes(WordErrors First, WordErrors Second);

    private sealed record LatestWordErrors(Outcome<WordErrors> Outcome) : IFact
    {
        public static string WhenMissing => "no earlier step has measured the communicated S/N";
    }
}
