using System.Text.Json.Nodes;
using TestBench.Engine.Coding;
using TestBench.Engine.Statistics;
using TestBench.Engine.Systems.MultilineModulator;
using static TestBench.Engine.Systems.MultilineModulator.MultilineSystem;

namespace TestBench.StepDefinitions.Suites.MultilineModulator;

/// <summary>Many lines on one datapath: each must come out as if it had the datapath to itself.</summary>
[Binding]
[Scope(Tag = "multiline-modulator")]
internal sealed class MultilineSteps(Bench bench)
{
    [Given("lines with the control words (.+)")]
    public void Lines(string names)
    {
        string[] list = names.Split([",", " and "], StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        foreach (string name in list)
        {
            var plan = bench.FindSetUp<LinePlan>() ?? new LinePlan(Lines: 0, []);
            var write = new PlannedWrite(plan.Lines, AtSample: 0, LineControlWord.Named<LineControlWord>(name));
            bench.SetUp(new LinePlan(plan.Lines + 1, [.. plan.Writes, write]));
        }

        bench.Plan.StatesCondition();
    }

    /// <summary>Lines are counted from 1.</summary>
    [Given($@"line {Number} is rewritten to (\w+) at sample {Number}")]
    public void Rewrite(int line, string name, int sample)
    {
        var plan = bench.SetUpOf<LinePlan>();
        Guard.That(line >= 1 && line <= plan.Lines, $"there are lines 1 to {plan.Lines}");
        var write = new PlannedWrite(line - 1, sample, LineControlWord.Named<LineControlWord>(name));
        bench.SetUp(plan with { Writes = [.. plan.Writes, write] });
        bench.Plan.StatesCondition();
    }

    [When($"the device serves them all for {Number} samples of random data")]
    public void Serve(int samples)
    {
        var plan = bench.SetUpOf<LinePlan>();
        bench.Stimulate(trial =>
        {
            var inTimeOrder = plan.Writes.OrderBy(write => write.AtSample);
            SentWrite[] sent =
                [.. inTimeOrder.Select(write => new SentWrite(write, RandomData(write.Word, samples, trial.Random)))];
            JsonArray WritesTo(int line) =>
                Message.List(sent.Where(each => each.Write.Line == line).Select(each => each.ToJson()));
            var lines = Message.List(Enumerable.Range(0, plan.Lines).Select(WritesTo));
            return new Stimulus(new MessageStream(lines)).With(new SentWrites(sent));
        });
        ServeMessage(plan.Lines, samples);
    }

    [When($"the device serves {Number} lines? with those writes for {Number} samples")]
    public void ServeMessage(int lines, int samples)
    {
        bench.DeviceRuns(Multiline, LineCount.Is(lines), SampleCount.Is(samples));
        bench.TakeOutLatency();
    }

    /// <summary>From each write on, with registers cleared and the symbol clock started afresh.</summary>
    [Then("each line equals, sample for sample, what the device sends for its control words on a line alone")]
    public void EqualsLinesAlone()
    {
        var planned = bench.SetUpOf<LinePlan>().Writes;
        var words = planned.Select(write => write.Word).Distinct();
        var senders = words.ToDictionary(word => word, word => bench.SenderFor(word));
        bench.Query((trial, device) =>
        {
            float[] Alone(SentWrite sent) =>
                Pipeline.WithoutLatency(device.Run(senders[sent.Write.Word].On(sent.Data)), trial).Real;

            Guard.That(
                trial.Answer.Fact<SentWrites>().InTimeOrder.Length == planned.Length,
                "a control word was written after the device served the lines, which never reaches it");
            return trial.Answer.With(SendEachAlone(trial.Answer, Alone));
        });
        bench.Judge.Worst("largest difference from a line alone", "", Limit.AtMost(0), trial =>
        {
            int lines = trial.Answer.Call.Get(LineCount);
            var together = trial.Answer.Real.SkipLast(trial.Answer.FindFact<UnsentTail>()?.Samples ?? 0);
            float[] errors = [.. trial.Answer.Fact<LinesAlone>().Interleaved.Zip(together, (a, b) => Math.Abs(a - b))];
            int first = Array.FindIndex(errors, error => error != 0);
            string? detail = first < 0 ? null : $"first on line {(first % lines) + 1}, at sample {first / lines}";
            return Reading.Exact(errors.Aggregate(Math.Max), detail);
        });
    }

    private static LinesAlone SendEachAlone(Answer together, Func<SentWrite, float[]> send)
    {
        var writes = together.Fact<SentWrites>().InTimeOrder;
        int lines = together.Call.Get(LineCount);
        int samples = together.Call.Get(SampleCount);
        together.RequireLength(lines * samples);

        float[] interleaved = new float[lines * samples];
        foreach (var sent in writes)
        {
            float[] alone = send(sent);
            Require.Length(alone.Length, Limit.AtLeast(samples), "sample");
            for (int n = sent.Write.AtSample; n < samples; n++)
            {
                interleaved[(n * lines) + sent.Write.Line] = alone[n - sent.Write.AtSample];
            }
        }

        return new LinesAlone(interleaved);
    }

    // Enough to outlast the run.
    private static DataStream RandomData(LineControlWord word, int samples, SeededRandom random) => word switch
    {
        FskWord fsk => new BitStream(random.Bits((samples / fsk.SamplesPerBit) + 1)),
        DpskWord dpsk => new BitStream(random.Bits(((samples / DpskWord.SamplesPerBaud) + 1) * dpsk.BitsPerBaud)),
        _ => new SymbolStream(random.Symbols((samples / MfWord.SamplesPerSymbol) + 1, MfWord.HighestSymbol + 1)),
    };

    /// <param name="Line">Counted from 0.</param>
    private sealed record PlannedWrite(int Line, int AtSample, LineControlWord Word);

    private sealed record LinePlan(int Lines, PlannedWrite[] Writes) : IFact
    {
        public static string WhenMissing => "no Given step has named the control words of the lines";
    }

    private sealed record SentWrite(PlannedWrite Write, DataStream Data)
    {
        public JsonObject ToJson() => new()
        {
            ["at"] = Write.AtSample,
            ["lcw"] = Write.Word.Name,
            ["data"] = Data is BitStream bits ? Bits.Format(bits.Bits) : Message.List(((SymbolStream)Data).Symbols),
        };
    }

    private sealed record SentWrites(SentWrite[] InTimeOrder) : IFact
    {
        public static string WhenMissing => "no When step has had the device serve all the lines";
    }

    private sealed record LinesAlone(float[] Interleaved) : IFact
    {
        public static string WhenMissing => "no step has had the device send each line alone";
    }
}
