using System.Numerics.Tensors;
using TestBench.Drivers;
using TestBench.Engine.Dsp;
using TestBench.Engine.Measurements;
using TestBench.Engine.Systems.KissTnc;

namespace TestBench.StepDefinitions.Suites.KissTnc;

/// <param name="Amplitude">Its peak value.</param>
internal sealed record SentTone(Estimate FrequencyHz, Estimate Amplitude);

/// <summary>The audio that a TNC has sent, from its first sound to its last, and the frames in it.</summary>
internal sealed class SentSignal
{
    private const double EdgeOfPeak = 0.25;
    private const int MarginSamples = 48;
    private const int ShortestRunBits = 5;

    // Even an empty frame counts, since the TNC must not have sent it.
    private static readonly Deframer Deframer = new() { FewestOctets = 0 };

    private readonly float[] _audio;
    private readonly BitReading _reading;

    private SentSignal(float[] audio, int baud, int framesDue)
    {
        float idle = audio.FirstOrDefault();
        double edge = audio.Length == 0 ? 0 : EdgeOfPeak * Swing(audio, idle);
        int first = Array.FindIndex(audio, sample => Math.Abs(sample - idle) > edge);
        int last = Array.FindLastIndex(audio, sample => Math.Abs(sample - idle) > edge);
        if (first < 0)
        {
            throw new WrongAnswerException("the TNC has sent nothing");
        }

        OnsetS = (double)first / Air.RateHz;
        _audio = audio[first..Math.Min(audio.Length, last + MarginSamples)];
        _reading = Best(new Receiver().Read(_audio, baud), framesDue);
        Frames = Deframer.Find(_reading.Bits);
    }

    /// <summary>When the first sound comes. All other times count from it.</summary>
    public double OnsetS { get; }

    public IReadOnlyList<FoundFrame> Frames { get; }

    /// <summary>Up to the end of the first frame's opening flag.</summary>
    public double PreambleS => _reading.TimesS[RequireFrames()[0].FirstBit];

    /// <summary>The samples of the longest frame, less their mean.</summary>
    public float[] FrameAudio => field ??= CutFrame();

    private FoundFrame Longest => RequireFrames().MaxBy(frame => frame.EndBit - frame.FirstBit)!;

    public static SentSignal Of(Answer answer) => answer.Derived(Read);

    /// <summary>From the end of each frame to the start of the next.</summary>
    public IEnumerable<Gap> Gaps() =>
        Frames.Zip(Frames.Skip(1), (before, after) => new Gap(
            _reading.TimesS[after.FirstBit] - _reading.TimesS[before.EndBit], _reading.Bits[before.EndBit..after.FirstBit]));

    public Estimate BitRate()
    {
        var bitS = Line.Fit(_reading.TimesS[Longest.FirstBit..Longest.EndBit]).Slope;
        return new Estimate(1 / bitS.Value, bitS.Uncertainty / (bitS.Value * bitS.Value));
    }

    /// <summary>A tone where it lasts for five bits or more, without the first and the last bit and a half.</summary>
    /// <param name="level">1 for the lower tone.</param>
    public SentTone Tone(byte level)
    {
        var analytic = Hilbert.Analytic(FrameAudio);
        List<double> frequenciesHz = [];
        List<double> amplitudes = [];
        foreach (var run in RunsOf(level))
        {
            var steady = analytic.AsSpan(SampleOf(run.Start.Value + 1)..SampleOf(run.End.Value - 2));
            frequenciesHz.Add(FmDiscriminator.Demodulate(steady).Skip(1).Average() * Air.RateHz / Math.Tau);
            amplitudes.Add(Math.Sqrt(Samples.MeanPower(steady)));
        }

        return new SentTone(Mean(frequenciesHz), Mean(amplitudes));
    }

    /// <summary>The longest frame, folded on its bits.</summary>
    public Eye Eye()
    {
        int firstBit = Longest.FirstBit;
        double[] timesS = _reading.TimesS[firstBit..Longest.EndBit];
        double bitS = 1 / BitRate().Value;
        float At(int bit, double fraction) =>
            Interpolation.Cubic(FrameAudio, ((timesS[bit] + (fraction * bitS)) * Air.RateHz) - StartSample());
        return new Eye(timesS.Length, "Amplitude", At);
    }

    /// <summary>The gap between the lowest high and the highest low, as a share of that between their means.</summary>
    public double EyeOpening()
    {
        var eye = Eye();
        int firstBit = Longest.FirstBit;
        var values = Enumerable.Range(2, Math.Max(0, eye.Symbols - 4))
            .ToLookup(bit => _reading.Levels[firstBit + bit], bit => eye.At(bit, 0));
        return values.Count < 2 ? 0 : (values[1].Min() - values[0].Max()) / (values[1].Average() - values[0].Average());
    }

    private static SentSignal Read(Answer answer) =>
        new(answer.Real, answer.Call.Get(KissTncSystem.Baud), answer.FindFact<Packets>()?.All.Count ?? int.MaxValue);

    private static float Swing(float[] audio, float idle) =>
        Math.Max(TensorPrimitives.Max<float>(audio) - idle, idle - TensorPrimitives.Min<float>(audio));

    // The first reading is the plainest, and is enough for any sound signal.
    private static BitReading Best(IEnumerable<BitReading> readings, int framesDue)
    {
        BitReading? best = null;
        int most = -1;
        foreach (var reading in readings)
        {
            int count = Deframer.Find(reading.Bits).Count;
            best = count > most ? reading : best;
            most = Math.Max(most, count);
            if (most >= framesDue)
            {
                break;
            }
        }

        return best!;
    }

    private static Estimate Mean(List<double> values) =>
        values.Count < 2 ? Estimate.None : Estimate.FromBatches(values.Average(), values);

    private IReadOnlyList<FoundFrame> RequireFrames() =>
        Frames.Count > 0 ? Frames : throw new WrongAnswerException("the TNC's audio holds no valid frame");

    private int StartSample() => Math.Max(0, (int)(_reading.TimesS[Longest.FirstBit] * Air.RateHz));

    private int SampleOf(int bit) => (int)(_reading.TimesS[bit] * Air.RateHz) - StartSample();

    private float[] CutFrame()
    {
        float[] samples = Padding.Slice<float>(_audio, StartSample(), SampleOf(Longest.EndBit));
        float mean = samples.Average();
        return Array.ConvertAll(samples, sample => sample - mean);
    }

    private IEnumerable<Range> RunsOf(byte level)
    {
        var frame = Longest;
        int start = frame.FirstBit;
        for (int bit = frame.FirstBit; bit < frame.EndBit; bit++)
        {
            if (_reading.Levels[bit] != level)
            {
                if (bit - start >= ShortestRunBits)
                {
                    yield return start..bit;
                }

                start = bit + 1;
            }
        }
    }

    /// <param name="Bits">With both flags.</param>
    internal sealed record Gap(double Seconds, byte[] Bits);
}
