using System.Text.Json.Nodes;
using TestBench.Engine.Measurements;
using TestBench.Engine.Systems.MultimodeDetector;
using TestBench.Engine.Text;
using static TestBench.Engine.Systems.MultimodeDetector.MultimodeDetectorSystem;

namespace TestBench.StepDefinitions.Suites.MultimodeDetector;

/// <summary>What the whole detector makes of segments whose mode changes.</summary>
[Binding]
[Scope(Tag = "multimode-detector")]
internal sealed class DetectorSteps(Bench bench)
{
    [When("the device detects the (bits|symbols|segments)")]
    public void DeviceDetects(string output)
    {
        var detector = bench.Bind(Detect, OutputKind.Is(Words.Parse<DetectorOutput>(output)));
        bench.Call((trial, device) =>
        {
            var sent = trial.Stimulus.Fact<SentSegments>();
            return device.Run(detector.On(trial.Stimulus.Signal, sent.DetectorSettings));
        });
    }

    /// <summary>
    /// No gain or phase is fitted, since taking them out is the detector's own work. The figure is exact, because it is that
    /// of all the symbols of a segment, and no estimate from some of them.
    /// </summary>
    [Then($"the EVM of every segment is {Bounds} %")]
    public void Evm(Limit limit) => bench.Judge.Worst("EVM of the worst segment", "%", limit, trial =>
    {
        double[] evms = Array.ConvertAll(trial.Answer.Derived(ErrorPowersBySegment), EvmPercent);
        return Reading.WorstAmong(evms, limit, index => $"segment {index}");
    });

    [Then($"no symbol is off by more than {Number}")]
    public void WorstSymbol(double distance) => bench.Judge.Worst("largest error vector", "", Limit.AtMost(distance), trial =>
    {
        var errorPowers = trial.Answer.Derived(ErrorPowersBySegment).SelectMany(ofSegment => ofSegment);
        return Reading.Exact(ErrorVectors.Largest(errorPowers));
    });

    [Then($"in every segment the AGC brings the peak to {Bounds} times the mode's amax")]
    public void Agc(Limit limit) => bench.Judge.Worst("peak over amax", "", limit, trial =>
    {
        double PeakOverAmax(Segment segment, int index)
        {
            float[] input = Detector.Window(trial.Stimulus.Real, segment.Mode, Detector.ScheduledStart(index));
            double gain = trial.Answer.Message[index]["gain"].Number();
            return gain * input.Max(Math.Abs) / segment.Mode.Keying.PeakAmplitude;
        }

        double[] ratios = [.. trial.Stimulus.Fact<SentSegments>().Deliverable.Select(PeakOverAmax)];
        return Reading.WorstAmong(ratios, limit, index => $"segment {index}");
    });

    [Then("it drops (?:that frame|those frames) and no other")]
    public void Drops() => bench.Judge.Agreement(trial =>
    {
        var sent = trial.Stimulus.Fact<SentSegments>();
        var statuses = Enumerable.Range(0, sent.FrameCount)
            .Select(frame => new JsonObject { ["dropped"] = sent.DroppedFrames.Contains(frame) });
        return new MessageStream(Message.List(statuses));
    });

    [Then("a dropped frame has no gain, and every other frame has one")]
    public void GainsOfFrames() => bench.Judge.Worst("frames with a wrong gain field", "frames", Limit.AtMost(0), trial =>
    {
        static bool IsWrong(Message frame) => frame["dropped"].Flag() ? !frame["gain"].IsNull : frame["gain"].Number() <= 0;
        return Reading.Exact(trial.Answer.Message.Items().Count(IsWrong));
    });

    [Then("it drops no frame")]
    public void DropsNone() => Drops();

    [Then($"the report shows the spectrum of the stimulus as {Quoted}")]
    public void ShowStimulus(string title)
    {
        var analysis = SpectrumAnalysis.For(bench);
        bench.Report.Plot(trial => SignalPlots.Spectrum(title, "stimulus", analysis.Of(trial.Answer.Call.Input)));
    }

    // The answer holds the data symbols of all segments, one segment after the other.
    private static float[][] ErrorPowersBySegment(Answer answer)
    {
        var idealBySegment = Array.ConvertAll(answer.Fact<SentSegments>().Deliverable, segment => segment.DataSymbols());
        Guard.That(idealBySegment.Length > 0, "no segment was sent that the detector could deliver");
        Complex32[] received = answer.RequireLength(idealBySegment.Sum(ideal => ideal.Length)).Iq;

        List<float[]> errorPowers = [];
        int start = 0;
        foreach (var ideal in idealBySegment)
        {
            errorPowers.Add(ErrorVectors.Powers(received.AsSpan(start, ideal.Length), ideal));
            start += ideal.Length;
        }

        return [.. errorPowers];
    }

    // Every constellation of this suite has a mean power of 1.
    private static double EvmPercent(float[] errorPowers) =>
        ErrorVectors.EvmPercent(new Estimate(errorPowers.Average(), Uncertainty: 0)).Value;
}
