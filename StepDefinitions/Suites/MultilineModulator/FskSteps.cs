using TestBench.Engine.Dsp;
using TestBench.Engine.Measurements;
using TestBench.Engine.Statistics;
using TestBench.Engine.Systems.MultilineModulator;
using static TestBench.Engine.Systems.MultilineModulator.PhaseRom;

namespace TestBench.StepDefinitions.Suites.MultilineModulator;

/// <summary>The tones of an FSK line, the path from one to the other, and what a receiver makes of them.</summary>
[Binding]
[Scope(Tag = "multiline-modulator")]
internal sealed class FskSteps(Bench bench)
{
    /// <summary>The other direction of a full-duplex line: the device's last signal stays on the line beside this one.</summary>
    [When($@"the line also carries {Number} other bits that the reference sends as (\w+), {Number} dB weaker")]
    public void FarEnd(int count, string lcw, double loss)
    {
        var sender = bench.SenderFor(LineControlWord.Named<FskWord>(lcw));
        bench.OverTheLine(() => bench.Impair((stimulus, trial) =>
        {
            byte[] farData = trial.Random.Bits(count);
            float[] far = ((RealStream)trial.Reference(sender.On(new BitStream(farData)))).Samples;
            float[] near = stimulus.Real;
            Require.Length(near.Length, Limit.AtLeast(far.Length), "sample");

            // Relative to what the device sent, so that a dead device leaves nothing to receive.
            float gain = (float)(Math.Sqrt(Samples.MeanPower(near) / Samples.MeanPower(far)) / Decibels.ToAmplitude(loss));
            float[] both = [.. far.Zip(near, (weak, strong) => (gain * weak) + strong)];
            return stimulus.WithSamples(both) with { Data = farData };
        }));
    }

    [When($"a Blackman filter of {Number} taps passes {Number} to {Number} Hz")]
    public void BandPass(int taps, double lowHz, double highHz)
    {
        Guard.That(
            int.IsOddInteger(taps) && lowHz >= 0 && lowHz < highHz && highHz <= SampleRateHz / 2,
            $"the filter needs an odd number of taps, and a band within 0 to {SampleRateHz / 2} Hz");
        var filter = new Fir(FirDesign.BandPass(lowHz / SampleRateHz, highHz / SampleRateHz, Windows.Blackman(taps)));
        bench.Interpret((answer, _) => answer.WithOutput(new RealStream(filter.Centred(answer.Real), SampleRateHz)));
    }

    /// <summary>The larger of two one-bit tone correlations, at the best fixed delay within a bit.</summary>
    [When(@"the bench detects (\w+) with two tone correlators")]
    public void Detect(string lcw)
    {
        var word = LineControlWord.Named<FskWord>(lcw);
        bench.Interpret((answer, _) =>
        {
            int bits = answer.Stimulus.RequireData().Length;
            Require.Length(answer.Output.Length, Limit.AtLeast(bits * word.SamplesPerBit), "sample");
            byte[] detected = Detectors.FskBits(answer.Real, word, bits, latest: word.SamplesPerBit * 3 / 4);
            return answer.WithOutput(new BitStream(detected));
        });
    }

    [Then($"after the first bit its tone is {Bounds} Hz")]
    public void SteadyTone(Limit limit) => bench.Judge.Worst("tone frequency", "Hz", limit, trial =>
    {
        int samplesPerBit = trial.Answer.ControlWord<FskWord>().SamplesPerBit;
        int end = trial.Stimulus.RequireData().Length * samplesPerBit;
        Require.Length(trial.Answer.Output.Length, Limit.AtLeast(end), "sample");
        return Reading.Of(ToneFrequency.Of(trial.Answer.Real[samplesPerBit..end]) * SampleRateHz).ByClockOf(trial.Answer);
    });

    [Then($"every sample advances the phase by one of the eight stored steps, to within {Number} rms")]
    public void ReadSteps(double tolerance)
    {
        bench.SetUp(new StepsFit());
        bench.Judge.Worst("distance from the nearest sequence of steps", "", Limit.AtMost(tolerance), trial =>
            Reading.Exact(TrajectoryOf(trial.Answer).Misfit));
        bench.Report.Plot(trial =>
        {
            float[] steps = Array.ConvertAll(TrajectoryOf(trial.Answer).Steps, step => (float)step);
            var series = new Series("device", SeriesStyle.Line, [.. steps.Select((_, n) => n + 1f)], steps);
            return new Plot($"Frequency steps of {trial.Answer.ControlWord<FskWord>().Name}", "Sample", "Step k", [series]);
        });
    }

    [Then($"step 7 is first reached on sample {Number}")]
    public void FirstReached(int sample)
    {
        bench.SetUpOf<StepsFit>();
        bench.Judge.Worst("first sample at step 7", "", Limit.Exactly(sample), trial =>
            FirstAtLastStep(TrajectoryOf(trial.Answer).Steps));
    }

    [Then($"each later edge is monotonic, holds each middle step for {Bounds} samples and ends on its sample {Number}")]
    public void Edges(Limit hold, int last)
    {
        bench.SetUpOf<StepsFit>();
        bench.Judge.WorstOfEach(trial =>
        {
            byte[] bits = trial.Stimulus.RequireData();
            int[] edges = [.. Enumerable.Range(0, bits.Length).Where(k => k > 0 && bits[k] != bits[k - 1])];
            Guard.That(edges.Length > 0, "the data has no edge");

            // Falling edges are mirrored, so that all of them climb.
            int[][] stepsInBit = [.. TrajectoryOf(trial.Answer).Steps.Chunk(trial.Answer.ControlWord<FskWord>().SamplesPerBit)];
            int[] ClimbIn(int bit) => Array.ConvertAll(stepsInBit[bit], step => bits[bit] == 1 ? step : LastStep - step);
            return edges.SelectMany(bit => FiguresOfEdge($"bit {bit + 1}", ClimbIn(bit), hold, last));
        });
    }

    [Then("for comparison, the report shows the error rate if the reference sent unshaped FSK in the device's place")]
    public void CompareUnshaped() =>
        bench.Report.CompareWithReference("bit error rate with unshaped FSK", "", [MultilineSystem.Shaped.Is(false)], trial =>
        {
            byte[] sent = trial.Stimulus.RequireData();
            return (double)Differences.Between<byte>(sent, trial.Answer.Bits).Length / sent.Length;
        });

    private static Trajectory TrajectoryOf(Answer answer) => answer.Derived(ReadTrajectory);

    private static Trajectory ReadTrajectory(Answer answer)
    {
        var word = answer.ControlWord<FskWord>();
        return TrajectoryReader.Read(answer.RequireLength(answer.Stimulus.RequireData().Length * word.SamplesPerBit).Real, word);
    }

    // Samples are counted from 1, so 0 stands for never.
    private static Reading FirstAtLastStep(int[] steps) => Reading.Exact(Array.IndexOf(steps, LastStep) + 1);

    private static Figure[] FiguresOfEdge(string bit, int[] climb, Limit hold, int lastSample)
    {
        int stepsBack = climb.Zip(climb.Skip(1), (before, now) => now < before).Count(isBack => isBack);
        double[] holds = [.. Enumerable.Range(1, LastStep - 1).Select(step => climb.Count(each => each == step))];
        var worstHold = Reading.WorstAmong(holds, hold, _ => string.Join(", ", holds));
        return
        [
            new($"steps back in {bit}", "", Limit.AtMost(0), Reading.Exact(stepsBack)),
            new($"hold of a middle step in {bit}", "samples", hold, worstHold),
            new($"end of the edge in {bit}", "", Limit.Exactly(lastSample), FirstAtLastStep(climb)),
        ];
    }

    /// <summary>Any signal has a nearest sequence of steps, which means something only if it is also judged to fit.</summary>
    private sealed record StepsFit : IFact
    {
        public static string WhenMissing => "no earlier step has read the frequency steps";
    }
}
