using System.Numerics.Tensors;
using System.Text;
using TestBench.Engine.Dsp;

namespace TestBench.Engine.Systems.Dtmf;

/// <summary>Names the digits in audio. Its thresholds lie between what each profile must take and must refuse.</summary>
internal sealed class Receiver
{
    private const char NoKey = ' ';
    private const double HopMs = 1000.0 * ToneGroup.HopSamples / DtmfSystem.SampleRateHz;

    private static readonly ToneGroup Low = new(Keypad.LowHz);
    private static readonly ToneGroup High = new(Keypad.HighHz);

    private static readonly Fir DialToneBand =
        new(FirDesign.LowPass(450.0 / DtmfSystem.SampleRateHz, 660.0 / DtmfSystem.SampleRateHz, rejectionDb: 55));

    public double MostFrequencyError { get; init; } = 0.025;

    public double MostTwistDb { get; init; } = 10;

    public double LeastLevelDbm0 { get; init; } = -40;

    /// <summary>
    /// The share of the power that the two tones must hold. It keeps speech out, and makes a tone seem 6 ms shorter than it is
    /// and a pause 6 ms longer, at any level.
    /// </summary>
    public double LeastPurity { get; init; } = 0.8;

    public double ShortestToneMs { get; init; } = 26;

    public double ShortestPauseMs { get; init; } = 36;

    public bool RejectsDialTone { get; init; } = true;

    public string Receive(float[] audio)
    {
        var digits = new StringBuilder();
        char held = NoKey;
        char candidate = NoKey;
        double presentMs = 0;
        double absentMs = 0;
        foreach (char key in KeysByHop(audio))
        {
            presentMs = key == candidate ? presentMs + HopMs : HopMs;
            candidate = key;
            absentMs = key == held ? 0 : absentMs + HopMs;
            held = absentMs >= ShortestPauseMs ? NoKey : held;
            if (key != NoKey && key != held && presentMs >= ShortestToneMs)
            {
                digits.Append(key);
                held = key;
                absentMs = 0;
            }
        }

        return digits.ToString();
    }

    private IEnumerable<char> KeysByHop(float[] audio)
    {
        float[] band = Padding.Slice<float>(audio, -ToneGroup.WindowSamples, audio.Length + (2 * ToneGroup.WindowSamples));
        if (RejectsDialTone)
        {
            TensorPrimitives.Subtract(band, DialToneBand.Centred(band), band);
        }

        float[] squares = new float[band.Length];
        TensorPrimitives.Multiply(band, band, squares);
        double leastAmplitude = Keypad.AmplitudeOf(LeastLevelDbm0);
        for (int start = ToneGroup.HopSamples; start + ToneGroup.WindowSamples <= band.Length; start += ToneGroup.HopSamples)
        {
            double power = TensorPrimitives.Dot(squares.AsSpan(start, ToneGroup.WindowSamples), ToneGroup.Window);
            bool isLoudEnough = power >= leastAmplitude * leastAmplitude;
            yield return isLoudEnough ? KeyOf(Low.Strongest(band, start), High.Strongest(band, start), power) : NoKey;
        }
    }

    private char KeyOf(GroupTone low, GroupTone high, double power)
    {
        double tonePower = ((low.Amplitude * low.Amplitude) + (high.Amplitude * high.Amplitude)) / 2;
        bool isValid = tonePower >= LeastPurity * power
            && Math.Max(Math.Abs(low.Error), Math.Abs(high.Error)) <= MostFrequencyError
            && Math.Abs(Decibels.FromAmplitude(high.Amplitude / low.Amplitude)) <= MostTwistDb;
        return isValid ? Keypad.KeyAt(low.Index, high.Index) : NoKey;
    }
}
