using System.Text.Json.Nodes;
using TestBench.Engine.Dsp;
using TestBench.Engine.Modulation;
using TestBench.Engine.Statistics;
using TestBench.Engine.Systems.VsbQam;
using static TestBench.Engine.Systems.VsbQam.VsbQamSystem;

namespace TestBench.StepDefinitions.Suites.VsbQam;

/// <summary>The decoder of vsb-qam, fed as by an ideal equaliser. A value is one i or one q.</summary>
[Binding]
[Scope(Tag = "vsb-qam")]
internal sealed class DecoderSteps(Bench bench)
{
    private const int ValuesPerSymbol = 2;

    [Given("the levels I and Q of its burst, by equations 9 and 10")]
    [Given("the levels I and Q of its burst, each with the other rail's interference")]
    public void Levels() => bench.Refine((stimulus, _) =>
    {
        var symbols = stimulus.Fact<PayloadFormat>().Format.Burst(stimulus.RequireData(), trainingSymbols: 0);
        int[] values = Array.ConvertAll(Samples.Interleaved(symbols).ToArray(), value => (int)value);
        return stimulus.With(new SentValues(values)) with { Signal = new IqStream(BurstFormat.ReceivedLevels(symbols)) };
    });

    /// <summary>A device that rounds its input to a few fractional bits still sees these levels exactly.</summary>
    [Given($"{Number} random levels I and Q for (16|4)-QAM, in eighths up to ±{Number}")]
    public void RandomLevels(int count, int order, int peak)
    {
        const int Eighths = 8;
        InputLimits.CheckElements(count);
        int mostEighths = checked(Eighths * peak);
        bench.Set(Order.Is(order));
        bench.Stimulate(trial =>
        {
            float Draw() => (float)(trial.Random.Next((2 * mostEighths) + 1) - mostEighths) / Eighths;
            var levels = new IqStream([.. Enumerable.Range(0, count).Select(_ => new Complex32(Draw(), Draw()))]);
            return new Stimulus(levels).With(new PayloadFormat(new BurstFormat(order)));
        });
    }

    [Given($"each level of ±{Number} is overdriven to ±{Number}")]
    public void Overdrive(double level, double overdriven)
    {
        float Drive(float value) => Math.Abs(value) == level ? (float)Math.CopySign(overdriven, value) : value;
        Complex32 DriveBoth(Complex32 sample) => new(Drive(sample.Real), Drive(sample.Imaginary));

        bench.Impair((stimulus, _) => stimulus.WithSamples(Array.ConvertAll(stimulus.Iq, DriveBoth)));
    }

    [Given($"I is hit by ±{Number} once in every {Number} payload symbols")]
    public void Hit(double size, int interval)
    {
        Guard.That(
            interval > 0 && interval % 2 == 0,
            "the interval must be even and above 0, so that all hits fall on one of the decoder's two chains");
        bench.Impair((stimulus, trial) =>
        {
            var hits = new Hits(interval, PayloadSymbols(stimulus) / interval);
            Complex32[] samples = [.. stimulus.Iq];
            for (int hit = 0; hit < hits.Count; hit++)
            {
                samples[hits.FirstSymbol + (hit * interval)] += (float)(trial.Random.Next(2) == 0 ? size : -size);
            }

            return stimulus.WithSamples(samples).With(hits);
        });
    }

    [When($"the device decodes the levels{WithSettings}")]
    public void DeviceDecodes(string settings) => bench.DeviceRuns(Decode, Setting.ParseList(settings));

    [When(@"the device decodes the levels as 4-QAM that follows the symbol \((-?1), (-?1)\)")]
    public void DeviceDecodesAfter(double i, double q) =>
        bench.DeviceRuns(Decode, Order.Is(4), StateSetting(previous: new((float)i, (float)q), current: new(1, 1)));

    [When($"the device decodes the levels from symbol {Number} on, given the true state")]
    public void DeviceJoins(int first)
    {
        var decoder = bench.Bind(Decode);
        bench.Call((trial, device) =>
        {
            int[] values = trial.Stimulus.Fact<SentValues>().Values;
            int endOfPayload = (values.Length / ValuesPerSymbol) - BurstFormat.TailSymbols;
            Guard.That(
                first >= 1 && first < endOfPayload,
                $"symbol {first} is not between the first of the burst and the end of its payload");

            Complex32 SymbolAt(int k) => new(values[ValuesPerSymbol * k], values[(ValuesPerSymbol * k) + 1]);
            var state = StateSetting(SymbolAt(first - 1), SymbolAt(first));
            return device.Run(decoder.On(new IqStream(trial.Stimulus.Iq[first..]), state)).With(new LateStart(first));
        });
    }

    [When("the device decodes the levels once from each possible state")]
    public void DeviceStartsAnywhere()
    {
        var decoder = bench.Bind(Decode);
        bench.Call((trial, device) =>
        {
            Complex32[] points = [.. trial.Stimulus.Fact<PayloadFormat>().Format.Points];
            Answer[] answers =
            [
                .. from previous in points
                   from current in points
                   select device.Run(decoder.On(trial.Stimulus.Signal, StateSetting(previous, current))),
            ];
            return answers[^1].With(new Attempts(answers));
        });
    }

    [Then("from each state, the output equals the reference's")]
    public void EachAttemptAgrees() => bench.Judge.ValueByValue(trial =>
        from attempt in trial.Answer.Fact<Attempts>().All
        select StreamDifferences.Agreement(attempt, () => trial.Reference(attempt.Call), tolerance: 0));

    [Then("every value of the payload is right")]
    public void PayloadIsRight() => RightFrom(BurstFormat.PreambleSymbols);

    /// <summary>This holds for every time that the device has decoded so far.</summary>
    [Then($"every value is right from symbol {Number} of the burst on")]
    public void RightFrom(int first) => bench.Judge.Worst("wrong values", "values", Limit.AtMost(0), trial =>
    {
        var attempts = trial.Answers.SelectMany(answer => answer.FindFact<Attempts>()?.All ?? [answer]);
        var worst = attempts.MaxBy(answer => WrongValues(answer, first).Length)!;
        int[] wrong = WrongValues(worst, first);
        if (wrong.Length == 0)
        {
            return Reading.Exact(0);
        }

        char rail = IsQ(wrong[0]) ? 'q' : 'i';
        return Reading.Exact(wrong.Length, $"first wrong: {rail}({SymbolOf(wrong[0])}), with {worst.Call.Arguments}");
    });

    [Then($"the share of wrong values in the payload is at most {Rate}")]
    public void ErrorRate(string rate) => bench.Judge.Rate(
        "value",
        Limit.AtMost(ParseRate(rate)),
        trial => new TrialErrors(PayloadErrors(trial.Answer), ValuesPerSymbol * PayloadSymbols(trial.Stimulus)),
        "rail error rate");

    [Then($"a hit costs {Bounds} wrong values on average")]
    public void CostOfHit(Limit limit) => bench.Judge.Mean("wrong values per hit", "values", limit, trial =>
    {
        var hits = trial.Answer.Fact<Hits>();
        if (hits.Count == 0)
        {
            return [];
        }

        float[] costs = new float[hits.Count];
        foreach (int place in PayloadErrors(trial.Answer))
        {
            // A hit can spoil the symbol before it, which is settled one step late.
            int hit = (SymbolOf(place) + 1 - hits.FirstSymbol) / hits.IntervalSymbols;
            costs[Math.Clamp(hit, 0, hits.Count - 1)]++;
        }

        return costs;
    });

    [Then("no wrong i lies at an odd distance from a hit, and no wrong q at an even one")]
    public void OtherChainIsClean() => bench.Judge.Worst("wrong values in the other chain", "values", Limit.AtMost(0), trial =>
    {
        int firstHit = trial.Answer.Fact<Hits>().FirstSymbol;
        bool IsInOtherChain(int place) => int.IsOddInteger(SymbolOf(place) - firstHit) != IsQ(place);
        return Reading.Exact(PayloadErrors(trial.Answer).Count(IsInOtherChain));
    });

    [Then("for comparison, the report shows the share of values that a plain 16-QAM slicer gets wrong")]
    public void ComparePlainSlicer() => bench.Report.Compare("rail error rate of a plain slicer", "", trial =>
    {
        var rail = Pam.Natural(4, peak: 3);
        int[] sliced = Array.ConvertAll(Samples.Interleaved(trial.Stimulus.Iq).ToArray(), level => (int)rail[rail.Slice(level)]);
        double wrong = Differences.Between<int>(trial.Stimulus.Fact<SentValues>().Values, sliced).Length;
        return wrong / sliced.Length;
    });

    private static int SymbolOf(int place) => place / ValuesPerSymbol;

    private static bool IsQ(int place) => int.IsOddInteger(place);

    private static int PayloadSymbols(Stimulus stimulus) => stimulus.RequireData().Length / stimulus.BitsPerSymbol;

    private static Setting<JsonNode> StateSetting(Complex32 previous, Complex32 current)
    {
        var state = DecoderState.Of(previous, current);
        return State.Is(Message.List([state.PreviousI, state.PreviousQ, state.I, state.Q]));
    }

    private static int[] PayloadErrors(Answer answer) => WrongValues(answer, BurstFormat.PreambleSymbols);

    // As places in i(0), q(0), i(1), … of the whole burst, up to the end of the payload.
    private static int[] WrongValues(Answer answer, int firstJudgedSymbol)
    {
        int notGiven = ValuesPerSymbol * (answer.FindFact<LateStart>()?.Symbol ?? 0);
        int[] given = answer.Fact<SentValues>().Values[notGiven..];
        int start = Math.Max(0, (ValuesPerSymbol * firstJudgedSymbol) - notGiven);
        int end = given.Length - (ValuesPerSymbol * BurstFormat.TailSymbols);
        Guard.That(
            start < end && answer.Output is SymbolStream,
            $"there are no decoded values to judge from symbol {firstJudgedSymbol} on");

        // The last symbol is never settled.
        Require.Length(answer.Output.Length, given.Length - ValuesPerSymbol, "value");
        int[] wrong = Differences.Between<int>(given.AsSpan(0, end), answer.Symbols, start);
        return Array.ConvertAll(wrong, place => place + notGiven);
    }
}
