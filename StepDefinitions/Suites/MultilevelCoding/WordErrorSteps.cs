using TestBench.Engine.Dsp;
using TestBench.Engine.Measurements;
using TestBench.StepDefinitions.Shared;

namespace TestBench.StepDefinitions.Suites.MultilevelCoding;

/// <summary>How far the decoded words are from those sent. COM is 20·log10(number of words / rms error), in dB.</summary>
[Binding]
[Scope(Tag = "multilevel-coding")]
internal sealed class WordErrorSteps(Bench bench, ErrorRates rates)
{
    private Measurement? _latestCom;

    private delegate float WordCost(int sent, int received);

    [Then($"the communicated S/N is {Bounds} dB")]
    public void CommunicatedSnr(Limit limit) => _latestCom = bench.MeasureAverage("communicated S/N", "dB", limit, Com(Latest));

    [Then($"the communicated S/N of the first exceeds that of the second by {Bounds} dB")]
    public void Lead(Limit limit)
    {
        var (first, second) = (Com(Earlier), Com(Latest));
        bench.MeasureAverage("lead in communicated S/N", "dB", limit, (first + -second.Value).Widened(second.Uncertainty),
            $"{first.Value:F2} dB against {second.Value:F2} dB");
    }

    [Then($"the rms word error is {Bounds}")]
    public void RmsError(Limit limit) => bench.MeasureAverage("rms word error", "LSB", limit, Mean(Latest, Squared).Root());

    [Then($"the rms word error of the first is {Bounds} times that of the second")]
    public void RmsRatio(Limit limit)
    {
        var (first, second) = (Mean(Earlier, Squared).Root(), Mean(Latest, Squared).Root());
        var ratio = first * (1 / second.Value);
        ratio = ratio.Widened(ratio.Value * second.Uncertainty / second.Value);
        bench.MeasureAverage("ratio of rms word errors", "", limit, ratio, $"{first.Value:F3} against {second.Value:F3}");
    }

    [Then($"the two low bits are wrong by {Number} with a probability of {Bounds}")]
    public void LowPairOffBy(int size, Limit limit) =>
        Probability($"low pair wrong by {size}", limit, (sent, received) =>
            Math.Abs((sent & 3) - (received & 3)) == size ? 1 : 0);

    [Then($"the two low bits are wrong with a probability of {Bounds}")]
    public void LowPairWrong(Limit limit) =>
        Probability("low pair wrong", limit, (sent, received) => ((sent ^ received) & 3) != 0 ? 1 : 0);

    [Then($"the error rate of the first {Number} bits? of a word is at most {ErrorRateSteps.Rate}")]
    public void HighBitsErrorRate(int count, string rate) => rates.Judge(
        "word",
        ErrorRateSteps.ParseRate(rate),
        trial =>
        {
            int lowBits = Math.Max(0, int.Log2(trial.Noted<SentWords>().Scheme.WordCount) - count);
            float[] wrong = Costs(trial, Latest, (sent, received) => sent >> lowBits != received >> lowBits ? 1 : 0);
            return ([.. Enumerable.Range(0, wrong.Length).Where(word => wrong[word] > 0)], wrong.Length);
        },
        $"error rate of the first {count} bit{(count == 1 ? "" : "s")}");

    [Then($"the (largest|summed squared) change of a word is {Bounds}")]
    public void Change(string kind, Limit limit) => bench.MeasureWorst($"{kind} change of a word", "", limit, trial =>
        Costs(trial, Latest, Squared) is var squares && kind == "largest"
            ? (Math.Sqrt(squares.Max()), null)
            : (squares.Sum(), null));

    [Then($"it returns a word from 0 to {Number} for each sample")]
    public void InRange(int highest) => bench.MeasureWorst("words out of range", "words", Limit.AtMost(0), trial =>
    {
        bench.Record.RequireLength(trial.Output, trial.Signal.Length, trial);
        return (trial.OutputSymbols.Count(word => word < 0 || word > highest), null);
    });

    [Then($"the report plots it against the curves of its scheme and of (\\w+) in the golden table {Quoted}")]
    public void PlotAgainstTheory(string baseline, string name)
    {
        var measured = _latestCom ?? throw new InputException("no earlier step has measured the communicated S/N");
        var sent = bench.Trial.Noted<SentWords>();
        float channelDb = (float)(sent.ChannelDb ?? throw new InputException("no Given step has set a channel S/N"));
        var curves = bench.Golden(name).Table().Rows.ToLookup(row => row["scheme"]);
        float[] Column(string scheme, string column) => [.. curves[scheme].Select(row => (float)row.Number(column))];
        Series Theory(string scheme) =>
            new($"{scheme}, theory", SeriesStyle.Theory, Column(scheme, "channel_db"), Column(scheme, "com_db"));

        bench.Record.Plot(new Plot("Communicated S/N", "Channel S/N (dB)", "Communicated S/N (dB)",
        [
            Theory(baseline),
            Theory(sent.SchemeName),
            new($"{sent.SchemeName}, device", SeriesStyle.Markers, [channelDb], [(float)measured.Value],
                [(float)measured.Uncertainty.Low], [(float)measured.Uncertainty.High]),
        ]));
    }

    private static DecodedWords Latest(Trial trial) => new(trial.Noted<SentWords>(), trial.Output);

    private static DecodedWords Earlier(Trial trial) => trial.Noted<DecodedWords>();

    private static float Squared(int sent, int received) => ((float)sent - received) * ((float)sent - received);

    private float[] Costs(Trial trial, Func<Trial, DecodedWords> pick, WordCost cost)
    {
        var (sent, answer) = pick(trial);
        int[] received = (answer as SymbolStream)?.Symbols ?? throw new InputException("no When step has had the device decode");
        bench.Record.RequireLength(received.Length, Limit.Exactly(sent.Words.Length), "word", trial);
        float[] costs = new float[received.Length];
        for (int k = 0; k < costs.Length; k++)
        {
            costs[k] = cost(sent.Words[k], received[k]);
        }

        return costs;
    }

    private Estimate Mean(Func<Trial, DecodedWords> pick, WordCost cost) => bench.Average(trial => Costs(trial, pick, cost));

    private void Probability(string name, Limit limit, WordCost happens) =>
        bench.MeasureAverage(name, "", limit, Mean(Latest, happens));

    // In dB the uncertainty reaches further up than down. The wider side is taken for both.
    private Estimate Com(Func<Trial, DecodedWords> pick)
    {
        var rms = Mean(pick, Squared).Root();
        return new Estimate(
            Decibels.FromAmplitude(pick(bench.Trial).Sent.Scheme.WordCount / rms.Value),
            Decibels.FromAmplitude(rms.Value / (rms.Value - rms.Uncertainty)));
    }
}
