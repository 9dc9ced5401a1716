using TestBench.Engine.Dsp;
using TestBench.Engine.Measurements;
using TestBench.Engine.Systems.MultilineModulator;
using TestBench.StepDefinitions.Shared;
using static TestBench.Engine.Systems.MultilineModulator.PhaseRom;

namespace TestBench.StepDefinitions.Suites.MultilineModulator;

/// <summary>The tones of an FSK line, the path from one to the other, and what a receiver makes of them.</summary>
[Binding]
[Scope(Tag = "multiline-modulator")]
internal sealed class FskSteps(Bench bench)
{
    private int[]? _steps;

    private int[] Steps => _steps ?? throw new InputException("no earlier step has read the frequency steps");

    /// <summary>The other direction of a full-duplex line: the device's last signal stays on the line beside this one.</summary>
    [When($@"the line also carries {Number} other bits that the reference sends as (\w+), {Number} dB weaker")]
    public void FarEnd(int count, string lcw, double loss)
    {
        var sender = bench.Function("multiline-modulator/fsk", $"lcw={lcw}");
        bench.Do(trial =>
        {
            trial.Data = trial.Random.Bits(count);
            float[] far = ((RealStream)bench.CallReference(sender.With(new BitStream(trial.Data)))).Samples,
                near = trial.OutputReal;
            bench.Record.RequireLength(near.Length, Limit.AtLeast(far.Length), "sample", trial);

            // Relative to what the device sent, so that a dead device leaves nothing to receive.
            float gain = (float)(Math.Sqrt(Samples.MeanPower(near) / Samples.MeanPower(far)) / Decibels.ToAmplitude(loss));
            trial.Output = new RealStream([.. far.Zip(near, (weak, strong) => (gain * weak) + strong)], SampleRateHz);
        });
    }

    [When($"a Blackman filter of {Number} taps passes {Number} to {Number} Hz")]
    public void BandPass(int taps, double lowHz, double highHz)
    {
        var filter = taps % 2 == 1 && lowHz >= 0 && lowHz < highHz && highHz <= SampleRateHz / 2
            ? new Fir(FirDesign.BandPass(lowHz / SampleRateHz, highHz / SampleRateHz, Windows.Blackman(taps)))
            : throw new InputException($"the filter needs an odd number of taps, and a band within 0 to {SampleRateHz / 2} Hz");
        bench.Do(trial => trial.Output = new RealStream(filter.Centred(trial.OutputReal), SampleRateHz));
    }

    /// <summary>The larger of two one-bit tone correlations, at the best fixed delay within a bit.</summary>
    [When(@"the bench detects (\w+) with two tone correlators")]
    public void Detect(string lcw)
    {
        var word = LineControlWord.Named<FskWord>(lcw);
        bench.Do(trial =>
        {
            bench.Record.RequireLength(trial.Output.Length, Limit.AtLeast(trial.Data.Length * word.SamplesPerBit), "sample",
                trial);
            trial.Output =
                new BitStream(Detectors.FskBits(trial.OutputReal, word, trial.Data.Length, latest: word.SamplesPerBit * 3 / 4));
        });
    }

    [Then($"after the first bit its tone is {Bounds} Hz")]
    public void SteadyTone(Limit limit)
    {
        var word = LineSteps.WordOf<FskWord>(bench.Trial);
        int end = bench.Trial.Data.Length * word.SamplesPerBit;
        bench.Record.RequireLength(bench.Trial.Output.Length, Limit.AtLeast(end), "sample");
        bench.MeasureAverage("tone frequency", "Hz", limit,
            ToneFrequency.Of(bench.Trial.OutputReal[word.SamplesPerBit..end]) * SampleRateHz);
    }

    [Then($"every sample advances the phase by one of the eight stored steps, to within {Number} rms")]
    public void ReadSteps(double tolerance)
    {
        var word = LineSteps.WordOf<FskWord>(bench.Trial);
        bench.Record.RequireLength(bench.Trial.Output, bench.Trial.Data.Length * word.SamplesPerBit);
        (_steps, double misfit) = TrajectoryReader.Read(bench.Trial.OutputReal, word);
        bench.Record.Measure("distance from the nearest sequence of steps", misfit, "", Limit.AtMost(tolerance));
        bench.Record.Plot(new Plot($"Frequency steps of {word.Name}", "Sample", "Step k",
            [new("device", SeriesStyle.Line, [.. Steps.Select((_, n) => n + 1f)], [.. Steps.Select(step => (float)step)])]));
    }

    [Then($"step 7 is first reached on sample {Number}")]
    public void FirstReached(int sample) =>
        bench.Record.Measure("first sample at step 7", Array.IndexOf(Steps, LastStep) + 1, "", Limit.Exactly(sample));

    [Then($"each later edge is monotonic, holds each middle step for {Bounds} samples and ends on its sample {Number}")]
    public void Edges(Limit hold, int last)
    {
        byte[] bits = bench.Trial.Data;
        int length = Steps.Length / bits.Length;
        int[] edges = [.. Enumerable.Range(1, bits.Length - 1).Where(k => bits[k] != bits[k - 1])];
        foreach (int bit in edges.Length > 0 ? edges : throw new InputException("the data has no edge"))
        {
            // Falling edges are mirrored, so that all of them climb.
            int[] climb = [.. Steps.Skip(bit * length).Take(length).Select(step => bits[bit] == 1 ? step : LastStep - step)];
            int[] holds = [.. Enumerable.Range(1, LastStep - 1).Select(step => climb.Count(each => each == step))];
            bench.Record.Measure($"steps back in bit {bit + 1}", climb.Zip(climb.Skip(1)).Count(pair => pair.Second < pair.First),
                "", Limit.AtMost(0));
            bench.Record.Measure($"hold of a middle step in bit {bit + 1}", holds.MinBy(count => hold.Margin(count)), "samples",
                hold,
                detail: string.Join(", ", holds));
            bench.Record.Measure($"end of the edge in bit {bit + 1}", Array.IndexOf(climb, LastStep) + 1, "",
                Limit.Exactly(last));
        }
    }

    [Then("for comparison, the report shows the error rate if the reference sent unshaped FSK in the device's place")]
    public void CompareUnshaped()
    {
        var prior = bench.TrialWith(call => bench.CallReference(call.With("shaped", "false")));
        double errors = Engine.Statistics.Differences.Between<byte>(prior.Data, prior.OutputBits).Length;
        bench.Record.Compare("bit error rate with unshaped FSK", errors / prior.Data.Length, "");
    }
}
