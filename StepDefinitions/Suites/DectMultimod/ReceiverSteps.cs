using TestBench.Engine.Dsp;
using TestBench.Engine.Statistics;
using TestBench.Engine.Synchronisation;
using TestBench.Engine.Systems.DectMultimod;
using static TestBench.Engine.Systems.DectMultimod.DectMultimodSystem;
using static TestBench.Engine.Systems.DectMultimod.FrameFormat;

namespace TestBench.StepDefinitions.Suites.DectMultimod;

/// <summary>The reference's bursts for the device's receiver, and error rates of single parts of the frame.</summary>
[Binding]
[Scope(Tag = "dect-multimod")]
internal sealed class ReceiverSteps(Bench bench)
{
    // Eb/N0 refers to the DQPSK interval.
    private const int DqpskBits = (int)Keying.Dqpsk;
    private const int ShortestBatchSymbols = 8;

    [Given($"the reference transmits it{WithSettings}")]
    public void Send(string settings)
    {
        bench.ReferenceRuns(Tx, Setting.ParseList(settings));
        bench.Refine((stimulus, _) =>
            stimulus with { Power = 1, BitsPerSymbol = DqpskBits, BitsPerSample = (double)DqpskBits / SamplesPerSymbol });
    }

    [Given($"the later intervals are sent at {Number} times the amplitude of the first")]
    public void ScalePsk(double ratio)
    {
        var format = new FrameFormat(bench.Bind(Tx).Get(Format));
        int junction = Instant(format.Intervals[0].Symbols - 1) + 1;
        bench.Impair((stimulus, _) =>
        {
            Complex32[] burst = [.. stimulus.Iq];
            Samples.Scale(burst.AsSpan(junction), ratio);
            return stimulus.WithSamples(burst);
        });
    }

    [Given($"the capture runs on for {Number} samples after the burst")]
    public void RunOn(int count) => bench.Impair((stimulus, _) =>
    {
        InputLimits.CheckElements((double)stimulus.Iq.Length + count);
        return stimulus.WithSamples(Padding.Slice<Complex32>(stimulus.Iq, 0, stimulus.Iq.Length + count));
    });

    [When($"the device (receives|samples) it{WithSettings}")]
    public void Receive(string verb, string settings)
    {
        bool decides = verb == "receives";
        var receiver = bench.Bind(decides ? Rx : RxSymbols, Setting.ParseList(settings));
        var format = new FrameFormat(receiver.Get(Format));
        int length = decides ? format.BitCount : format.Symbols;
        bench.Call((trial, device) =>
        {
            var answer = device.Run(receiver.On(trial.Stimulus.Signal));

            // Two limits, not an exact one: the receiver frames its own answer, so its length holds on any route.
            Require.Length(answer.Output.Length, Limit.AtLeast(length), answer.Output.Element);
            Require.Length(answer.Output.Length, Limit.AtMost(length), answer.Output.Element);
            return answer;
        });
    }

    [Then($"the bit error rate of bits {Number} to {Number} is at most {Rate}")]
    public void PartErrorRate(int first, int last, string rate)
    {
        var comparison = BitComparison.For(bench, skipped: new Stretch(first));
        bench.Judge.Rate("bit", Limit.AtMost(ParseRate(rate)), trial =>
        {
            bool isPart = first <= last && last < trial.Stimulus.RequireData().Length;
            Guard.That(isPart, $"bits {first} to {last} are not a part of the frame");
            return new TrialErrors([.. comparison.ErrorsIn(trial).Positions.Where(bit => bit <= last)], last - first + 1);
        });
    }

    [Then("the report plots it against the theory of differentially detected QPSK")]
    public void PlotAgainstTheory() =>
        ErrorRatePlot.AgainstTheory(bench, new ErrorRateCurve("uncoded DQPSK", ErrorRateTheory.Dqpsk));

    [Then($"the mean modulus of symbols {Number} to {Number} is {Bounds}")]
    public void Modulus(int first, int last, Limit limit) => bench.Judge.Mean(
        $"mean modulus of symbols {first} to {last}",
        "",
        limit,
        trial => Moduli(trial.Answer.Iq, first, last),
        shortestBatch: ShortestBatchSymbols);

    /// <summary>A turn is r(k)·r*(k − 1), in which the carrier's phase cancels. Errors are relative to it.</summary>
    [Then($"the turns from each sample to the next are the reference's within {Number} % rms and {Number} % peak")]
    public void Turns(double rms, double peak) => bench.Judge.WorstOfEach(trial =>
    {
        var answer = trial.Answer.RequireDigitalRoute();
        Guard.That(answer.Call.Function == RxSymbols, "no When step has had the device sample a burst");
        var ideal = trial.Reference(answer.Call).AsComplex();
        var turns = DelayProducts.Of(answer.RequireLength(ideal.Length).Iq, lag: 1)[1..];
        var idealTurns = DelayProducts.Of(ideal, lag: 1)[1..];
        double[] percents = [.. turns.Zip(idealTurns, (got, wanted) => 100.0 * (got - wanted).Magnitude / wanted.Magnitude)];
        var rmsError = Reading.Exact(Math.Sqrt(percents.Average(percent => percent * percent)));
        var peakError = Reading.WorstAmong(percents, Limit.AtMost(peak), worst => $"into symbol {worst + 1}");
        return
        [
            new Figure("rms error of the turns", "%", Limit.AtMost(rms), rmsError),
            new Figure("peak error of the turns", "%", Limit.AtMost(peak), peakError),
        ];
    });

    private static float[] Moduli(Complex32[] symbols, int first, int last)
    {
        Guard.That(first <= last && last < symbols.Length, $"symbols {first} to {last} are not a part of the frame");
        return Array.ConvertAll(symbols[first..(last + 1)], symbol => symbol.Magnitude);
    }
}
