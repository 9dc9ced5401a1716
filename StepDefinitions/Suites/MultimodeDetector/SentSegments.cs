using TestBench.Engine.Systems.MultimodeDetector;

namespace TestBench.StepDefinitions.Suites.MultimodeDetector;

/// <summary>What a signal for the whole detector is made of.</summary>
/// <param name="Deliverable">The segments that the detector should deliver.</param>
/// <param name="DetectorSettings">What the detector is told about the signal.</param>
/// <param name="DroppedFrames">The frames with a bad header, counted from 0.</param>
internal sealed record SentSegments(Segment[] Deliverable, Setting[] DetectorSettings, params int[] DroppedFrames) : IFact
{
    public static string WhenMissing => "no Given step has sent segments or frames";

    public int FrameCount => Deliverable.Length + DroppedFrames.Length;

    public Stimulus CarriedBy(float[] signal)
    {
        byte[] data = [.. Deliverable.SelectMany(segment => segment.Data)];
        return new Stimulus(new RealStream(signal)) { Data = data }.With(this);
    }
}
