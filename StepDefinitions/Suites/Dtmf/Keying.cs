using TestBench.Engine.Statistics;
using TestBench.Engine.Systems.Dtmf;

namespace TestBench.StepDefinitions.Suites.Dtmf;

/// <summary>One press of a key, and the pause after it.</summary>
internal sealed record Stroke(char Key, double ToneMs, double PauseMs, double LowRadians, double HighRadians)
{
    public double GainDb { get; init; }
}

/// <summary>How far a tone is from its nominal frequency.</summary>
internal sealed record Detuning(double Percent = 0, double Hertz = 0)
{
    public double Apply(double nominalHz) => (nominalHz * (1 + (Percent / 100))) + Hertz;
}

/// <summary>The digits of a stimulus and how they are sent. Each step that changes it makes the audio anew.</summary>
internal sealed record Keying(IReadOnlyList<Stroke> Strokes) : IFact
{
    public const double UsualDbm0 = -10;

    public static string WhenMissing => "no Given step has keyed digits";

    public double LowDbm0 { get; init; } = UsualDbm0;

    public double HighDbm0 { get; init; } = UsualDbm0;

    public Detuning Low { get; init; } = new();

    public Detuning High { get; init; } = new();

    /// <summary>If above zero, each tone stops for so long, and then sounds for its whole length again.</summary>
    public double BreakMs { get; init; }

    public string Digits => string.Concat(Strokes.Select(stroke => stroke.Key));

    /// <param name="toneMs">The shortest and the longest, or one value.</param>
    public static Keying Of(IEnumerable<char> keys, double[] toneMs, double[] pauseMs, SeededRandom random)
    {
        Stroke Press(char key) => new(
            key, random.NextDouble(toneMs[0], toneMs[^1]), random.NextDouble(pauseMs[0], pauseMs[^1]),
            random.NextDouble(0, Math.Tau), random.NextDouble(0, Math.Tau));
        return new Keying([.. keys.Select(Press)]);
    }

    /// <summary>The stimulus with these digits as its audio. Noise refers to the two tones together.</summary>
    public Stimulus In(Stimulus stimulus)
    {
        double mostMs = Strokes.Sum(stroke => (2 * stroke.ToneMs) + BreakMs + stroke.PauseMs);
        InputLimits.CheckElements(mostMs * DtmfSystem.SamplesIn(1));
        double power = (Math.Pow(Keypad.AmplitudeOf(LowDbm0), 2) + Math.Pow(Keypad.AmplitudeOf(HighDbm0), 2)) / 2;
        List<float> audio = [];
        foreach (var stroke in Strokes)
        {
            audio.AddRange(Sound(stroke));
        }

        return stimulus.With(this) with { Signal = DtmfSystem.Audio([.. audio]), Power = power };
    }

    private float[] Sound(Stroke stroke)
    {
        int tone = DtmfSystem.SamplesIn(stroke.ToneMs);
        int silence = DtmfSystem.SamplesIn(BreakMs);
        int length = silence > 0 ? (2 * tone) + silence : tone;
        float[] samples = new float[length + DtmfSystem.SamplesIn(stroke.PauseMs)];
        var burst = samples.AsSpan(0, length);
        Keypad.AddTone(burst, Low.Apply(Keypad.LowHzOf(stroke.Key)), LowDbm0 + stroke.GainDb, stroke.LowRadians);
        Keypad.AddTone(burst, High.Apply(Keypad.HighHzOf(stroke.Key)), HighDbm0 + stroke.GainDb, stroke.HighRadians);
        burst.Slice(tone, silence).Clear();
        return samples;
    }
}
