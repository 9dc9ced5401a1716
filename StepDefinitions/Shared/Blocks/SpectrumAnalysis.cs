using TestBench.Engine.Measurements;

namespace TestBench.StepDefinitions.Shared.Blocks;

/// <summary>How a scenario's spectra are taken, by Welch's method. That of real samples is one-sided.</summary>
/// <param name="segmentAt">The length of a segment at a sample rate in Hz.</param>
internal sealed class SpectrumAnalysis(Func<double, int> segmentAt) : IFact
{
    private const int UsualSegment = 2048;
    private const int ShortestSegment = 4;
    private const int LongestSegment = 1 << 22;

    private static readonly SpectrumAnalysis Usual = new(_ => UsualSegment);

    public static string WhenMissing => "no Given step has stated the resolution of spectra";

    public static SpectrumAnalysis For(Bench bench) => bench.FindSetUp<SpectrumAnalysis>() ?? Usual;

    /// <summary>The spectrum of an answer, for a plot.</summary>
    public Spectrum Shown(Answer answer) => answer.Derived(OfOutput);

    /// <summary>The spectrum of an answer, for a judgement. One shorter than a segment has no figures, and so fails.</summary>
    public Spectrum Judged(Answer answer) => Shown(answer);

    public Spectrum Of(DataStream stream) => stream switch
    {
        IqStream { SampleRateHz: { } rateHz } iq => Spectrum.Of(iq.Samples, rateHz, Segment(rateHz)),
        RealStream { SampleRateHz: { } rateHz } real => Spectrum.Of(real.Samples, rateHz, Segment(rateHz)),
        _ => throw new InputException($"a spectrum needs samples with a sample rate, not {stream.Kind.Describe()} without one"),
    };

    private Spectrum OfOutput(Answer answer) => Of(answer.Output);

    private int Segment(double sampleRateHz)
    {
        int length = segmentAt(sampleRateHz);
        Guard.That(
            length is >= ShortestSegment and <= LongestSegment,
            $"the resolution of a spectrum must give segments of {ShortestSegment} to {LongestSegment} samples");
        return length;
    }
}
