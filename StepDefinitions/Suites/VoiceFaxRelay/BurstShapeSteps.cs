using TestBench.Engine.Dsp;
using TestBench.Engine.Measurements;
using TestBench.Engine.Synchronisation;
using TestBench.Engine.Systems.VoiceFaxRelay;
using static TestBench.Engine.Systems.VoiceFaxRelay.Telephony;

namespace TestBench.StepDefinitions.Suites.VoiceFaxRelay;

/// <summary>A burst of the device as a waveform, with no receiver to forgive its flaws.</summary>
[Binding]
[Scope(Tag = "voice-fax-relay")]
internal sealed class BurstShapeSteps(Bench bench)
{
    private const double LeastAudibleAmplitude = 0.01;
    private const int BlockSamples = 2 * FrameSamples;
    private const int StretchSymbols = 100;
    private const int TailSamples = 3 * FrameSamples;
    private const int V21LagSamples = 13;

    private static readonly Fir VoiceBand = new(FirDesign.LowPass(3450.0 / SampleRateHz, Windows.Hamming(101)));
    private static readonly Fir ModemBand = new(FirDesign.LowPass(1600.0 / SampleRateHz, Windows.Hamming(61)));

    /// <summary>A click shows above the voice band, where a modem sends nothing. It may switch on and off abruptly.</summary>
    [Then($"but for its first and last 20 ms, no click above the voice band passes {Number} % of the burst's rms level")]
    public void NoClick(double share) => bench.Judge.Worst("largest click", "%", Limit.AtMost(share), trial =>
    {
        float[] audio = trial.Answer.RequireDigitalRoute().Real;
        int first = Array.FindIndex(audio, sample => Math.Abs(sample) > LeastAudibleAmplitude) + FrameSamples;
        int end = Array.FindLastIndex(audio, sample => Math.Abs(sample) > LeastAudibleAmplitude) - FrameSamples;
        if (end <= first)
        {
            return Reading.Missing("the answer holds no burst");
        }

        float[] inBand = VoiceBand.Centred(audio);
        double peak = Enumerable.Range(first, end - first).Max(n => Math.Abs(audio[n] - inBand[n]));
        return Reading.Exact(100 * peak / Math.Sqrt(Samples.MeanPower(audio.AsSpan(first..end))));
    });

    /// <summary>The pulse, the delay and the carrier's phase are the device's own, so the match is not perfect.</summary>
    [Then($"every 40 ms of its training and data correlate with the reference's by at least {Number}, on a carrier within "
        + $"{Number} Hz")]
    public void LikeReference(double least, double tolerance) => bench.Judge.WorstOfEach(trial =>
    {
        var sent = Programme.LastBurstOf(trial.Stimulus);
        Guard.That(!sent.Rate.IsV21, "V.21 has no fixed phase to compare");
        Complex32[] EnvelopeOf(float[] audio) => ModemBand.Centred(Baseband(audio, sent.Rate.CarrierHz));

        var ideal = EnvelopeOf(new VoiceFaxRelayModem().Modulate(sent.Rate, SentBurst.Framed(sent.Rate, sent.Payload)));
        var actual = EnvelopeOf(trial.Answer.RequireDigitalRoute().Real);
        var blocks = Matches(actual, ideal);
        double offsetHz = PhaseSlope.Fit(blocks).Slope.Value / Math.Tau * SampleRateHz / BlockSamples;
        return
        [
            new Figure("least correlation", "", Limit.AtLeast(least), Reading.Exact(blocks.Min(block => block.Magnitude))),
            new Figure("error of the carrier", "Hz", Limit.Within(0, tolerance), Reading.Exact(offsetHz)),
        ];
    });

    [Then($"its strongest tone lies at {Bounds} Hz")]
    public void StrongestTone(Limit limit) => bench.Judge.Worst("frequency of the tone", "Hz", limit, trial =>
    {
        float[] audio = trial.Answer.RequireDigitalRoute().Real;
        Require.Length(audio.Length, Limit.AtLeast(FrameSamples), "sample");
        return Reading.Exact(SampleRateHz * Tone.Strongest(Samples.ToComplex(audio), 0, 0.5).Frequency);
    });

    /// <summary>The time from the first stretch of the payload to its last is compared with the reference's.</summary>
    [Then($"its symbol rate is right within {Number} ppm")]
    public void SymbolRate(double ppm) => bench.Judge.Worst("error of the symbol rate", "ppm", Limit.Within(0, ppm), trial =>
    {
        var sent = Programme.LastBurstOf(trial.Stimulus);
        var ideal = KeyingOf(new VoiceFaxRelayModem().Modulate(sent.Rate, SentBurst.Framed(sent.Rate, sent.Payload)), sent.Rate);
        var actual = KeyingOf(trial.Answer.RequireDigitalRoute().Real, sent.Rate);
        int stretch = StretchSymbols * SampleRateHz / sent.Rate.Baud;
        int early = ideal.Length - (int)((long)sent.Payload.Length * SampleRateHz / sent.Rate.BitRate);
        int late = ideal.Length - TailSamples - stretch;
        Guard.That(late - early >= SampleRateHz, "the payload is too short to show the symbol rate");
        Require.Length(actual.Length, Limit.AtLeast(stretch), "sample");
        double PlaceOf(int start) => Peak.Interpolated(Samples.Powers(Correlation.Sliding(actual, ideal.AsSpan(start, stretch))));
        return Reading.Exact(1e6 * (((late - early) / (PlaceOf(late) - PlaceOf(early))) - 1));
    });

    // The envelope, or for V.21, which has no fixed phase, its frequency.
    private static Complex32[] KeyingOf(float[] audio, FaxRate rate)
    {
        var envelope = ModemBand.Centred(Baseband(audio, rate.CarrierHz));
        return rate.IsV21
            ? Array.ConvertAll(DelayProducts.Of(envelope, V21LagSamples), turn => new Complex32(turn.Imaginary, 0))
            : envelope;
    }

    // The normalised correlation of each block. The delay is found from the last blocks, whose data does not repeat.
    private static Complex32[] Matches(Complex32[] actual, Complex32[] ideal)
    {
        int count = (ideal.Length - FrameSamples) / BlockSamples;
        int patternStart = (count - 2) * BlockSamples;
        var pattern = ideal.AsSpan(patternStart, 2 * BlockSamples);
        Require.Length(actual.Length, Limit.AtLeast(pattern.Length), "sample");
        int delay = Peak.Highest(Samples.Powers(Correlation.Sliding(actual, pattern))) - patternStart;

        Complex32 MatchAt(int start)
        {
            var got = Padding.Slice<Complex32>(actual, start + delay, BlockSamples);
            var wanted = ideal.AsSpan(start, BlockSamples);
            double norm = BlockSamples * Math.Sqrt(Samples.MeanPower(got) * Samples.MeanPower(wanted));
            return norm > 0 ? (Complex32)(Correlation.Dot(got, wanted) / norm) : Complex32.Zero;
        }

        return [.. Enumerable.Range(0, count).Select(block => MatchAt(block * BlockSamples))];
    }
}
