using System.Numerics.Tensors;
using TestBench.Engine.Dsp;
using TestBench.Engine.Measurements;
using TestBench.Engine.Systems.Dtmf;

namespace TestBench.StepDefinitions.Suites.Dtmf;

/// <summary>The two sine waves that fit a stretch of a digit best, and the power that they leave.</summary>
internal sealed record TonePairFit(Tone Low, Tone High, double RestPower)
{
    private const double GroupsMeet = 1070.0 / DtmfSystem.SampleRateHz;
    private const double Lowest = 550.0 / DtmfSystem.SampleRateHz;
    private const double Highest = 1900.0 / DtmfSystem.SampleRateHz;

    public double Power => (Math.Pow(Low.Amplitude.Magnitude, 2) + Math.Pow(High.Amplitude.Magnitude, 2)) / 2;

    public double TwistDb => Decibels.FromAmplitude(High.Amplitude.Magnitude / Low.Amplitude.Magnitude);

    public static TonePairFit Of(float[] samples)
    {
        // Each tone is measured with the other taken away, until neither disturbs the other.
        Tone low = default;
        Tone high = default;
        for (int round = 0; round < 3; round++)
        {
            low = Tone.Strongest(Without(samples, high), Lowest, GroupsMeet);
            high = Tone.Strongest(Without(samples, low), GroupsMeet, Highest);
        }

        float[] rest = Without(Without(samples, low), high);
        return new TonePairFit(low, high, Samples.MeanPower(rest) - Math.Pow(rest.Average(), 2));
    }

    private static float[] Without(float[] samples, Tone tone)
    {
        var wave = Oscillator.Tone(samples.Length, tone.Frequency, tone.Amplitude.Phase);
        float amplitude = (float)tone.Amplitude.Magnitude;
        return [.. samples.Select((sample, n) => sample - (amplitude * wave[n].Real))];
    }
}

/// <summary>One burst of sound from a sender.</summary>
/// <param name="Start">Its first sample.</param>
/// <param name="End">The sample after its last.</param>
/// <param name="Steady">Its samples without the rise and the fall.</param>
internal sealed record SentDigit(int Start, int End, float[] Steady)
{
    private const double EdgeOfPeak = 0.1;
    private const double SteadyOfPeak = 0.7;
    private const double NearEnough = 0.05;

    // The two tones cancel for a moment at each beat, and a click is no digit.
    private static readonly int LongestNull = DtmfSystem.SamplesIn(3);
    private static readonly int LongestClick = DtmfSystem.SamplesIn(8);
    private static readonly int Settling = DtmfSystem.SamplesIn(2);
    private static readonly int FitSamples = DtmfSystem.SamplesIn(50);

    /// <summary>One fit for each 50 ms or so, so that a slow drift in a long tone is not taken for distortion.</summary>
    public TonePairFit[] Fits => field ??= Fit();

    /// <summary>The key whose tones are both within 5 % of its own, or a question mark.</summary>
    public char Key
    {
        get
        {
            static bool IsNear(Tone tone, double hertz) => Math.Abs((HertzOf(tone) / hertz) - 1) < NearEnough;
            bool IsThis(char key) =>
                Fits.All(fit => IsNear(fit.Low, Keypad.LowHzOf(key)) && IsNear(fit.High, Keypad.HighHzOf(key)));
            return Keypad.Keys.FirstOrDefault(IsThis, '?');
        }
    }

    public static double HertzOf(Tone tone) => tone.Frequency * DtmfSystem.SampleRateHz;

    public static SentDigit[] AllIn(Answer answer) => answer.Derived(Split);

    private static SentDigit[] Split(Answer answer)
    {
        // The slope knows no offset, which many senders add while they sound.
        float[] audio = answer.Real;
        float[] slopes = [.. audio.Select((sample, n) => Math.Abs(sample - audio[Math.Max(0, n - 1)]))];
        double edge = EdgeOfPeak * slopes.DefaultIfEmpty().Max();
        List<Range> bursts = [];
        foreach (int n in Enumerable.Range(0, slopes.Length).Where(n => slopes[n] > edge))
        {
            if (bursts.Count > 0 && n - bursts[^1].End.Value <= LongestNull)
            {
                bursts[^1] = bursts[^1].Start..(n + 1);
            }
            else
            {
                bursts.Add((n - 1)..(n + 1));
            }
        }

        return
        [
            .. from burst in bursts
               where burst.End.Value - burst.Start.Value > LongestClick
               select new SentDigit(burst.Start.Value, burst.End.Value, SteadyPart(audio[burst], slopes[burst])),
        ];
    }

    private static float[] SteadyPart(float[] burst, float[] slopes)
    {
        // The steps at its ends may be steeper than anything in it.
        double high = SteadyOfPeak * TensorPrimitives.Max<float>(slopes.AsSpan(Settling..^Settling));
        int first = Array.FindIndex(slopes, slope => slope >= high) + Settling;
        int last = Array.FindLastIndex(slopes, slope => slope >= high) - Settling;
        return last - first >= LongestClick ? burst[first..last] : burst;
    }

    private TonePairFit[] Fit()
    {
        int parts = Math.Max(1, Steady.Length / FitSamples);
        int length = Steady.Length / parts;
        return [.. Steady.Chunk(length).Take(parts).Select(TonePairFit.Of)];
    }
}
