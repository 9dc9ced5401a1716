using TestBench.Engine.Coding;
using TestBench.Engine.Systems.DcOffset;
using static TestBench.Engine.Systems.DcOffset.DcOffsetSystem;

namespace TestBench.StepDefinitions.Suites.DcOffset;

/// <summary>The frames of dc-offset: as a stimulus, as the device builds them, and as it receives them.</summary>
[Binding]
[Scope(Tag = "dc-offset")]
internal sealed class FrameSteps(Bench bench)
{
    [Given($"(random|all-zero|all-one) data for {Number} half frames")]
    public void Data(string kind, int count)
    {
        int length = checked(count * BitsPerHalfFrame());
        byte constant = kind == "all-one" ? (byte)1 : (byte)0;
        bench.Stimulate(trial =>
            Stimulus.OfBits(kind == "random" ? trial.Random.Bits(length) : [.. Enumerable.Repeat(constant, length)]));
    }

    [Given($"{Number} half frames of (random|all-zero|all-one) data")]
    public void Frames(int count, string kind)
    {
        Data(kind, count);
        bench.ReferenceRuns(Frame);
        bench.Refine((stimulus, _) => stimulus.With(new SentSignal(stimulus.Real)));
    }

    [Given($"every sample outside the sync words is set to {Number}")]
    public void Blank(double level)
    {
        var sync = ScheduleInUse();
        bench.Impair((stimulus, _) =>
        {
            float[] blanked = [.. Enumerable.Repeat((float)level, stimulus.Real.Length)];
            for (int word = 0; word < sync.WordsIn(blanked.Length); word++)
            {
                Array.Copy(stimulus.Real, sync.Start(word), blanked, sync.Start(word), sync.WordSamples);
            }

            return stimulus.WithSamples(blanked);
        });
    }

    [Given("the symbols of each sync word are shuffled afresh")]
    public void Shuffle()
    {
        var sync = ScheduleInUse();
        bench.Refine((stimulus, trial) =>
        {
            float[] samples = [.. stimulus.Real];
            for (int word = 0; word < sync.WordsIn(samples.Length); word++)
            {
                var symbols = samples[sync.Start(word)..sync.End(word)].Chunk(sync.SamplesPerSymbol);
                float[] shuffled = [.. symbols.OrderBy(_ => trial.Random.NextUInt64()).SelectMany(symbol => symbol)];
                shuffled.CopyTo(samples, sync.Start(word));
            }

            return stimulus.WithSamples(samples);
        });
    }

    [When("the device builds the frames")]
    public void DeviceBuilds() => bench.DeviceRuns(Frame);

    [When($"the device receives the signal{WithSettings}")]
    public void DeviceReceives(string settings) => bench.DeviceRuns(Receive, Setting.ParseList(settings));

    [Then($"from symbol {Number}, every control slot holds the levels of the golden table {Quoted} within {Number}")]
    public void HoldsTable(int first, string name, double tolerance) =>
        JudgeField("largest error in the sync word", first, tolerance, [bench.Golden(name).Table().Numbers("level")]);

    [Then($"from symbol {Number}, the control slots hold ([01]+) and ([01]+) in turn within {Number}")]
    public void HoldsInTurn(int first, string even, string odd, double tolerance)
    {
        static double[] LevelsOf(string bits) => Array.ConvertAll(Bits.Parse(bits), bit => (double)HalfFrame.Binary[bit]);

        Guard.That(even.Length == odd.Length, "the two patterns must have the same length");
        JudgeField("largest error in the slot designation", first, tolerance, [LevelsOf(even), LevelsOf(odd)]);
    }

    [Then($"symbols {Number} to {Number} of every control slot have a mean of {Bounds}")]
    public void FieldMean(int first, int last, Limit limit) => bench.Judge.Worst("mean of the field", "", limit, trial =>
    {
        double[] means = [.. FieldOfEachHalfFrame(trial.Answer, first, last - first + 1).Select(field => field.Average())];
        return Reading.WorstAmong(means, limit, worst => $"half frame {worst}");
    });

    [Then($"it makes no bit error after the first {Number} half frames?")]
    [AliasOf("it makes no bit error after the first <count> (bits|symbols)")]
    public void NoErrors(int count)
    {
        var comparison = ComparisonAfter(count);
        bench.Judge.Worst("bit errors", "bits", Limit.AtMost(0), trial => comparison.ErrorsIn(trial).Count);
    }

    [Then($"the error rate of (all|the voice) bits after the first {Number} half frames is at most {Rate}")]
    public void ErrorRate(string which, int count, string rate)
    {
        var comparison = ComparisonAfter(count);
        int bitsPerHalfFrame = BitsPerHalfFrame();
        int firstJudgedBit = which == "all" ? 0 : HalfFrame.CommandBits;
        TrialErrors ErrorsIn(Trial trial)
        {
            var errors = comparison.ErrorsIn(trial);
            int halfFrames = errors.Judged / bitsPerHalfFrame;
            int[] positions = Array.FindAll(errors.Positions, bit => bit % bitsPerHalfFrame >= firstJudgedBit);
            return new TrialErrors(positions, halfFrames * (bitsPerHalfFrame - firstJudgedBit));
        }

        bench.Judge.Rate("bit", Limit.AtMost(ParseRate(rate)), ErrorsIn, which == "all" ? null : "voice bit error rate");
        bench.Report.Compare("error rate of the reference with no compensation", "", trial =>
        {
            var errors = ErrorsIn(WithPriorArtAnswering(trial));
            return (double)errors.Positions.Length / errors.Judged;
        });
    }

    // With its first sync word beyond the end of the signal, the reference is the uncompensated prior art.
    private static Trial WithPriorArtAnswering(Trial trial)
    {
        var call = trial.Answer.Call;
        var uncompensated = trial.Reference(call.With(FirstSyncSample.Is(call.Input.Length)));
        return trial.WithLatest(trial.Answer.WithOutput(uncompensated));
    }

    // The samples of the same run of symbols in each half frame.
    private static IEnumerable<float[]> FieldOfEachHalfFrame(Answer answer, int firstSymbol, int symbols)
    {
        Guard.That(
            symbols >= 1 && firstSymbol + symbols <= HalfFrame.SlotSymbols,
            $"the field must lie in a control slot, which holds symbols 0 to {HalfFrame.SlotSymbols - 1}");
        Guard.That(
            answer.Call.Function == Frame && answer.Call.Input.Length > 0,
            "no When step has had the device build a frame");

        int samplesPerSymbol = answer.Call.Get(SamplesPerSymbol);
        int halfFrameSamples = HalfFrame.Symbols * samplesPerSymbol;
        int halfFrames = answer.Call.Input.Length / new HalfFrame(answer.Call.Get(Levels)).DataBits;
        float[] samples = answer.RequireDigitalRoute().RequireLength(halfFrames * halfFrameSamples).Real;
        var field = (firstSymbol * samplesPerSymbol)..((firstSymbol + symbols) * samplesPerSymbol);
        return samples.Chunk(halfFrameSamples).Select(halfFrame => halfFrame[field]);
    }

    private int BitsPerHalfFrame() => new HalfFrame(bench.Bind(Frame).Get(Levels)).DataBits;

    private SyncSchedule ScheduleInUse() => ScheduleOf(bench.Bind(Estimate).Arguments);

    private BitComparison ComparisonAfter(int halfFrames) =>
        BitComparison.For(bench, new Stretch(checked(halfFrames * BitsPerHalfFrame())));

    /// <param name="patterns">The levels of the field, which the half frames hold in turn.</param>
    private void JudgeField(string name, int firstSymbol, double tolerance, double[][] patterns)
    {
        var limit = Limit.AtMost(tolerance);
        bench.Judge.Worst(name, "", limit, trial =>
        {
            var fields = FieldOfEachHalfFrame(trial.Answer, firstSymbol, patterns[0].Length);
            int samplesPerSymbol = trial.Answer.Call.Get(SamplesPerSymbol);
            var errors =
                from field in fields.Index()
                let levels = patterns[field.Index % patterns.Length]
                from sample in field.Item.Index()
                select Math.Abs(sample.Item - levels[sample.Index / samplesPerSymbol]);
            return Reading.WorstAmong([.. errors], limit);
        });
    }
}
