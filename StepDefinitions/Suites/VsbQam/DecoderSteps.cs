using TestBench.Engine.Dsp;
using TestBench.Engine.Modulation;
using TestBench.Engine.Statistics;
using TestBench.Engine.Systems.VsbQam;
using TestBench.StepDefinitions.Shared;

namespace TestBench.StepDefinitions.Suites.VsbQam;

/// <summary>The decoder of vsb-qam, fed as by an ideal equaliser. A value is one i or one q.</summary>
[Binding]
[Scope(Tag = "vsb-qam")]
internal sealed class DecoderSteps(Bench bench, ErrorRates rates)
{
    [Given("the levels I and Q of its burst, by equations 9 and 10")]
    public void Levels() => bench.Do(trial =>
    {
        var symbols = trial.Noted<BurstFormat>().Burst(trial.Data, trainingSymbols: 0);
        trial.Signal = new IqStream(BurstFormat.ReceivedLevels(symbols));
        trial.Note(new SentValues(Array.ConvertAll(Samples.Interleaved(symbols).ToArray(), value => (int)value), FirstSymbol: 0));
    });

    [Given($"each level of ±{Number} is overdriven to ±{Number}")]
    public void Overdrive(double level, double overdriven)
    {
        float Drive(float value) => Math.Abs(value) == level ? (float)Math.CopySign(overdriven, value) : value;
        bench.Do(trial => trial.Signal = new IqStream(
            Array.ConvertAll(trial.SignalAs<IqStream>().Samples, sample =>
                new Complex32(Drive(sample.Real), Drive(sample.Imaginary)))));
    }

    /// <summary>Each hit lies in the middle of its interval.</summary>
    [Given($"I is hit by ±{Number} once in every {Number} payload symbols")]
    public void Hit(double size, int interval) => bench.Do(trial =>
    {
        var hits = interval > 0 && interval % 2 == 0
            ? new Hits(interval, trial.Data.Length / trial.BitsPerSymbol / interval)
            : throw new InputException(
                "the interval must be even and above 0, so that all hits fall on one of the decoder's two chains");
        Complex32[] samples = [.. trial.SignalAs<IqStream>().Samples];
        for (int hit = 0; hit < hits.Count; hit++)
        {
            samples[hits.First + (hit * interval)] += (float)(trial.Random.Next(2) == 0 ? size : -size);
        }

        trial.Signal = new IqStream(samples);
        trial.Note(hits);
    });

    [When($"the device decodes the levels{WithSettings}")]
    public void DeviceDecodes(string settings) => bench.DeviceRuns("vsb-qam/decode", settings);

    [When($"the device decodes the levels from symbol {Number} on, given the true state")]
    public void DeviceJoins(int first) => bench.Do(trial =>
    {
        var sent = trial.Noted<SentValues>();
        if (first < 1 || first >= (sent.Values.Length / 2) - BurstFormat.TailSymbols)
        {
            throw new InputException($"symbol {first} is not between the first of the burst and the end of its payload");
        }

        trial.Note(sent with { FirstSymbol = first });
        Decode(trial, sent.Values[(2 * (first - 1))..(2 * (first + 1))], trial.SignalAs<IqStream>().Samples[first..]);
    });

    [When("the device decodes the levels once from each possible state")]
    public void DeviceStartsAnywhere() => bench.Do(trial =>
    {
        var points = trial.Noted<BurstFormat>().Points.ToList();
        foreach (var (previous, current) in points.SelectMany(_ => points, (a, b) => (a, b)))
        {
            int[] state = [(int)previous.Real, (int)previous.Imaginary, (int)current.Real, (int)current.Imaginary];
            Decode(trial, state, trial.SignalAs<IqStream>().Samples);
        }
    });

    [Then("every value of the payload is right")]
    public void PayloadIsRight() => RightFrom(BurstFormat.PreambleSymbols);

    [Then($"every value is right from symbol {Number} of the burst on")]
    public void RightFrom(int first) => bench.MeasureWorst("wrong values", "values", Limit.AtMost(0), trial =>
    {
        var (call, wrong) = trial.Exchanges.Select(exchange => (exchange.Call, Wrong: WrongValues(trial, exchange.Answer, first)))
            .MaxBy(attempt => attempt.Wrong.Length);
        return (wrong.Length, wrong is [var value, ..]
            ? $"first wrong: {"iq"[value % 2]}({value / 2}), with {call.Arguments}"
            : null);
    });

    [Then($"the share of wrong values in the payload is at most {ErrorRateSteps.Rate}")]
    public void ErrorRate(string rate) => rates.Judge(
        "value",
        ErrorRateSteps.ParseRate(rate),
        trial => (PayloadErrors(trial), 2 * trial.Data.Length / trial.BitsPerSymbol),
        "rail error rate");

    [Then($"a hit costs {Bounds} wrong values on average")]
    public void CostOfHit(Limit limit) => bench.MeasureAverage("wrong values per hit", "values", limit, bench.Average(trial =>
    {
        var hits = trial.Noted<Hits>();
        float[] costs = new float[hits.Count];
        foreach (int value in hits.Count > 0 ? PayloadErrors(trial) : [])
        {
            costs[Math.Clamp(((value / 2) - hits.First + 1) / hits.Interval, 0, hits.Count - 1)]++;
        }

        return costs;
    }));

    [Then("no wrong i lies at an odd distance from a hit, and no wrong q at an even one")]
    public void OtherChainIsClean() => bench.MeasureWorst("wrong values in the other chain", "values", Limit.AtMost(0), trial =>
        (PayloadErrors(trial).Count(value => int.IsOddInteger((value / 2) - trial.Noted<Hits>().First + (value % 2))), null));

    [Then("for comparison, the report shows the share of values that a plain 16-QAM slicer gets wrong")]
    public void ComparePlainSlicer()
    {
        var rail = Pam.Natural(4, peak: 3);
        int[] sliced = [.. Samples.Interleaved(bench.Trial.SignalAs<IqStream>().Samples).ToArray().Select(level =>
            (int)rail[rail.Slice(level)])];
        double wrong = Differences.Between<int>(bench.Trial.Noted<SentValues>().Values, sliced).Length;
        bench.Record.Compare("rail error rate of a plain slicer", wrong / sliced.Length, "");
    }

    private void Decode(Trial trial, int[] state, Complex32[] levels) =>
        bench.CallDevice(
            trial, bench.Function("vsb-qam/decode", $"state=[{string.Join(',', state)}]").With(new IqStream(levels)));

    private int[] PayloadErrors(Trial trial) => WrongValues(trial, trial.Output, BurstFormat.PreambleSymbols);

    // As places in i(0), q(0), i(1), ... of the whole burst, up to the end of the payload.
    private int[] WrongValues(Trial trial, DataStream answer, int firstJudged)
    {
        var (values, firstDecoded) = trial.Noted<SentValues>();
        int skipped = 2 * firstDecoded, judged = values.Length - skipped - (2 * BurstFormat.TailSymbols);
        int start = Math.Max(0, (2 * firstJudged) - skipped);
        if (start >= judged || answer is not SymbolStream decoded)
        {
            throw new InputException($"there are no decoded values to judge from symbol {firstJudged} on");
        }

        bench.Record.RequireLength(decoded.Length, Limit.Exactly(values.Length - skipped - 2), "value", trial);
        int[] wrong = Differences.Between<int>(values.AsSpan(skipped, judged), decoded.Symbols, start);
        return Array.ConvertAll(wrong, place => place + skipped);
    }

    /// <param name="Values">i, q of the whole burst.</param>
    /// <param name="FirstSymbol">The first that the device was given.</param>
    private sealed record SentValues(int[] Values, int FirstSymbol);

    private sealed record Hits(int Interval, int Count)
    {
        public int First => BurstFormat.PreambleSymbols + (Interval / 2);
    }
}
