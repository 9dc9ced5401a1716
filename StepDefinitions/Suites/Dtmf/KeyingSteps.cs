using TestBench.Engine.Statistics;
using TestBench.Engine.Systems.Dtmf;
using TestBench.Engine.Text;

namespace TestBench.StepDefinitions.Suites.Dtmf;

/// <summary>Digits for a receiver, at the edges of what it must take and must not.</summary>
[Binding]
[Scope(Tag = "dtmf")]
internal sealed class KeyingSteps(Bench bench)
{
    // A time is one value, or a range from which each digit draws its own.
    private const string Timing = @"as tones of ([\d.]+(?: to [\d.]+)?) ms with pauses of ([\d.]+(?: to [\d.]+)?) ms";
    private const int MostRounds = 1000;

    [Given($"the sixteen digits in random order, {Number} times? over, {Timing}")]
    public void Shuffled(int count, string tone, string pause)
    {
        Guard.That(count is > 0 and <= MostRounds, $"the digits are keyed 1 to {MostRounds} times over");
        Key(random => Enumerable.Range(0, count).SelectMany(_ => Keypad.Keys.OrderBy(_ => random.NextDouble())), tone, pause);
    }

    [Given($"each of the sixteen digits {Number} times running, {Timing}")]
    public void Repeated(int count, string tone, string pause)
    {
        Guard.That(count is > 0 and <= MostRounds, $"each digit is keyed 1 to {MostRounds} times");
        Key(_ => Keypad.Keys.SelectMany(key => Enumerable.Repeat(key, count)), tone, pause);
    }

    [Given($"the digits {Quoted} {Timing}")]
    public void Listed(string digits, string tone, string pause)
    {
        Guard.Positive(digits.Length, "number of digits");
        Key(_ => digits, tone, pause);
    }

    [Given($"the low tone is at {Number} dBm0 and the high tone at {Number} dBm0")]
    public void Levels(double low, double high) => bench.Refine((stimulus, _) =>
    {
        var changed = (stimulus.Fact<Keying>() with { LowDbm0 = low, HighDbm0 = high }).In(stimulus);
        return changed.Noting(DtmfSystem.ToneLevel, low).Noting(DtmfSystem.ToneLevel, high).Noting(DtmfSystem.Twist, high - low);
    });

    [Given($"every second digit is {Number} dB weaker")]
    public void Alternating(double loss) => Change(keying =>
        keying with { Strokes = [.. keying.Strokes.Select((stroke, n) => stroke with { GainDb = -loss * (n % 2) })] });

    [Given($"the low tone is off by {Number} % and the high tone by {Number} %")]
    public void Detune(double low, double high) => DetuneFurther(low, high, 0);

    [Given($"the low tone is off by {Number} % and the high tone by {Number} %, and each by {Number} Hz more")]
    public void DetuneFurther(double low, double high, double more) => bench.Refine((stimulus, _) =>
    {
        Detuning OffBy(double percent) => new(percent, Math.Sign(percent) * more);
        var keying = stimulus.Fact<Keying>() with { Low = OffBy(low), High = OffBy(high) };
        return keying.In(stimulus).Noting(DtmfSystem.FrequencyError, low).Noting(DtmfSystem.FrequencyError, high);
    });

    [Given($"each tone breaks off for {Number} ms, and then sounds for as long again")]
    public void Break(double time)
    {
        Guard.Positive(time, "length of a break");
        Change(keying => keying with { BreakMs = time });
    }

    [Given($"a steady tone of {Number} Hz is added at {Number} dBm0")]
    public void AddTone(double frequency, double level) => bench.Impair((stimulus, trial) =>
    {
        Guard.That(frequency is > 0 and < DtmfSystem.SampleRateHz / 2, "the tone must lie within the sampled band");
        float[] samples = [.. stimulus.Real];
        Keypad.AddTone(samples, frequency, level, trial.Random.NextDouble(0, Math.Tau));
        return stimulus.WithSamples(samples);
    });

    /// <summary>The column "tones (Hz)" lists those that sound together.</summary>
    [Given($"these sounds, each for {Number} ms and with each tone at {Number} dBm0:")]
    public void Chords(double time, double level, Table table)
    {
        bench.WarnOfOtherColumns(table, "tones (Hz)");
        Guard.That(time is > 0 and <= 10_000, "a sound lasts for up to 10 s");
        double[][] chords = [.. table.Rows.Select(row => ParseList(row.Cell("tones (Hz)")))];
        int length = DtmfSystem.SamplesIn(time);
        bench.Stimulate(trial =>
        {
            float[] samples = new float[2 * length * chords.Length];
            foreach (var (index, chord) in chords.Index())
            {
                var sound = samples.AsSpan(2 * length * index, length);
                foreach (double hertz in chord)
                {
                    Keypad.AddTone(sound, hertz, level, trial.Random.NextDouble(0, Math.Tau));
                }
            }

            return new Stimulus(DtmfSystem.Audio(samples));
        });
    }

    [Given($"{Number} s of synthetic vowels")]
    public void Speech(double time)
    {
        Guard.Positive(time, "time");
        InputLimits.CheckElements(time * DtmfSystem.SampleRateHz);
        bench.Stimulate(trial => new Stimulus(DtmfSystem.Audio(Vowels.Speak(DtmfSystem.SamplesIn(1000 * time), trial.Random))));
    }

    [Given($"{Number} s of silence")]
    public void Silence(double time)
    {
        Guard.Positive(time, "time");
        InputLimits.CheckElements(time * DtmfSystem.SampleRateHz);
        bench.Stimulate(_ => new Stimulus(DtmfSystem.Audio(new float[DtmfSystem.SamplesIn(1000 * time)])));
    }

    [Given($"the golden recording {Quoted} of the digits {Quoted}")]
    public void Recorded(string name, string digits)
    {
        var audio = bench.Golden(name).Stream(StreamKind.Real);
        bench.Stimulate(trial => new Stimulus(audio).With(Keying.Of(digits, [0], [0], trial.Random)));
    }

    private static double[] Times(string text) => Array.ConvertAll(text.Split(" to "), Numbers.Parse);

    private void Key(Func<SeededRandom, IEnumerable<char>> keys, string tone, string pause)
    {
        double[] toneMs = Times(tone);
        double[] pauseMs = Times(pause);
        bench.Stimulate(trial =>
            Keying.Of([.. keys(trial.Random)], toneMs, pauseMs, trial.Random).In(new Stimulus(DtmfSystem.Audio([]))));
    }

    private void Change(Func<Keying, Keying> change) =>
        bench.Refine((stimulus, _) => change(stimulus.Fact<Keying>()).In(stimulus));
}
