using TestBench.Engine.Measurements;
using TestBench.Engine.Systems.ContactlessCard;
using static TestBench.Engine.Systems.ContactlessCard.CardFormat;

namespace TestBench.StepDefinitions.Suites.ContactlessCard;

/// <summary>The scope's traces of an exchange: the card's supply, and the envelope at the reader.</summary>
[Binding]
[Scope(Tag = "contactless-card")]
internal sealed class SupplySteps(Bench bench)
{
    private const double MsPerSample = 1e3 / SampleRateHz;
    private const int SamplesPerPlottedPoint = 8 * SamplesPerCycle;
    private const int BitsOfEnvelope = 8;

    // The ripple lets a threshold be crossed half a carrier cycle early or late.
    private const double TimeUncertaintyMs = MsPerSample * SamplesPerCycle / 2;

    // The supply is clamped at the very level that it must reach, which a scope may read one step low.
    private const double ScopeStepVolts = 0.01;

    [Then($"VDD reaches {Number} V after {Number} ms ± {Number} %")]
    public void RiseTime(double level, double time, double tolerance)
    {
        var limit = Limit.Within(time, time * tolerance / 100);
        JudgeTime($"time to {level} V", limit, fromSample: 0, volts => volts >= level - ScopeStepVolts);
    }

    [Then($"VDD falls to {Number} V {Bounds} ms into the reply")]
    public void FallTime(double level, Limit limit) =>
        JudgeTime($"time from the reply's start to {level} V", limit, ReplySample, volts => volts <= level);

    [Then($"the highest VDD is {Bounds} V")]
    public void Highest(Limit limit) => JudgeSupply("highest VDD", limit, volts => volts.Max());

    [Then($"the highest VDD before the command is {Bounds} V")]
    public void HighestWhileCharging(Limit limit) =>
        JudgeSupply("highest VDD before the command", limit, volts => volts[..CommandSample].Max());

    [Then($"the lowest VDD from the command on is {Bounds} V")]
    public void Lowest(Limit limit) => JudgeSupply("lowest VDD", limit, volts => volts[CommandSample..].Min());

    [Then($"VDD at the end of the reply is {Bounds} V")]
    public void Final(Limit limit) => JudgeSupply("VDD at the end of the reply", limit, volts => volts[^1]);

    [Then($"the report plots VDD as {Quoted}")]
    public void PlotSupply(string name) => bench.Report.Plot(trial =>
    {
        float[] volts = [.. trial.Answer.Recorded(ScopeTrace.Vdd).Where((_, n) => n % SamplesPerPlottedPoint == 0)];
        float[] timesMs = [.. volts.Select((_, point) => (float)(point * SamplesPerPlottedPoint * MsPerSample))];
        var series = new Series(name, SeriesStyle.Line, timesMs, volts);
        return new Plot("The card's supply", "Time from carrier on (ms)", "VDD (V)", [series]);
    });

    [Then($"the envelope of y swells by {Bounds} % in the start bit")]
    public void Swell(Limit limit)
    {
        bench.Judge.Worst("swell of y", "%", limit, trial =>
        {
            float[][] percentInBit = [.. EnvelopePercent(trial.Answer).Chunk(CyclesPerBit)];

            // What the envelope does in the idle bit before is the floor of this measurement.
            return Reading.Of(new Estimate(percentInBit[StartBit].Max(), percentInBit[StartBit - 1].Max(Math.Abs)));
        });
        bench.Report.Plot(trial =>
        {
            float[] percent = EnvelopePercent(trial.Answer);
            float[] bits = [.. percent.Select((_, cycle) => (float)cycle / CyclesPerBit)];
            var series = new Series("device", SeriesStyle.Line, bits, percent);
            return new Plot("The envelope at the reader", "Bit of the reply", "Change of y (%)", [series]);
        });
    }

    // For each carrier cycle of the reply's first bits, the change from the idle bit before the start bit.
    private static float[] EnvelopePercent(Answer answer)
    {
        var phasors = new CyclePhasors(answer.Recorded(ScopeTrace.Y).AsSpan(ReplySample));
        double idleVolts = phasors.Mean(StartBit - 1, 0, CyclesPerBit - 1).Magnitude;
        var firstCycles = phasors.Values.Take(BitsOfEnvelope * CyclesPerBit);
        return [.. firstCycles.Select(phasor => (float)(100 * ((phasor.Magnitude / idleVolts) - 1)))];
    }

    private void JudgeSupply(string name, Limit limit, Func<float[], float> voltsOf) =>
        bench.Judge.Worst(name, "V", limit, trial => Reading.Exact(voltsOf(trial.Answer.Recorded(ScopeTrace.Vdd))));

    private void JudgeTime(string name, Limit limit, int fromSample, Predicate<float> isReached) =>
        bench.Judge.Worst(name, "ms", limit, trial =>
        {
            int samples = Array.FindIndex(trial.Answer.Recorded(ScopeTrace.Vdd)[fromSample..], isReached);
            return samples < 0
                ? Reading.Missing("it never does")
                : Reading.Of(new Estimate(samples * MsPerSample, TimeUncertaintyMs));
        });
}
