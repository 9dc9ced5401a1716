using TestBench.Engine.Channels;
using TestBench.Engine.Dsp;
using TestBench.Engine.Systems.DigitalLoop;
using static TestBench.Engine.Systems.DigitalLoop.BurstModulator;

namespace TestBench.StepDefinitions.Suites.DigitalLoop;

/// <summary>A burst that the bench put on the line.</summary>
/// <param name="Start">In samples, as it arrives but for the delay of a cable.</param>
internal sealed record SentBurst(LoopFrame Frame, double Start);

/// <summary>Bursts as a stimulus, and what the line does to them. Bursts are counted from 0.</summary>
[Binding]
[Scope(Tag = "digital-loop")]
internal sealed class BurstSteps(Bench bench)
{
    public BurstFormat Format => BurstFormat.From(bench.Function("digital-loop/modulate").Arguments);

    public static LoopFrame[] RandomFrames(Trial trial, int count, BurstFormat format) =>
    [
        .. Enumerable.Range(0, count).Select(_ =>
            format.Carried(
                new LoopFrame(trial.Random.Next(256), trial.Random.Next(256), trial.Random.Next(2), trial.Random.Next(2)))),
    ];

    [Given($"{Number} random frames")]
    public void Frames(int count)
    {
        var format = Format;
        bench.Do(trial =>
        {
            LoopFrame[] frames = RandomFrames(trial, count, format);
            trial.Note<SentBurst[]>([.. frames.Select((frame, number) => new SentBurst(frame, number * SamplesPerFrame))]);
            trial.Signal = new MessageStream(Message.List(frames.Select(format.ToJson)));
        });
    }

    [Given($"{Number} bursts of random data")]
    public void Bursts(int count)
    {
        Frames(count);
        bench.ReferenceRuns("digital-loop/modulate");

        // A burst of 1 V peak has a power of 1/2, and one bit to a symbol.
        bench.Do(trial => (trial.SignalPower, trial.BitsPerSample) = (0.5, 1.0 / SamplesPerSymbol));
    }

    [Given($"{Number} bursts of {Number} random symbols")]
    public void BurstsOfLength(int count, int symbols) =>
        bench.Do(trial => trial.Signal = symbols is > 0 and <= SamplesPerFrame / SamplesPerSymbol
            ? Line(Modulate([.. Enumerable.Range(0, count).Select(_ => trial.Random.Bits(symbols - 1))]))
            : throw new InputException($"a frame has room for 1 to {SamplesPerFrame / SamplesPerSymbol} symbols"));

    [Given($"{Number} frames of (silence|steady carrier)")]
    public void Steady(int count, string kind) => bench.Do(trial => trial.Signal = Line(
        Modulate([.. Enumerable.Repeat(new byte[(SamplesPerFrame / SamplesPerSymbol) - 1], count)]) is var carrier
            && kind == "silence"
            ? new float[carrier.Length]
            : carrier));

    [Given($"each burst is late by a random 0 to {Number} samples")]
    public void Scatter(int most) => ChangeBursts((trial, burst, _, frame) =>
    {
        int length = Format.Symbols * SamplesPerSymbol;
        int delay = most + length <= frame.Length
            ? trial.Random.Next(most + 1)
            : throw new InputException("a burst must stay in its frame");
        frame[..length].CopyTo(frame[delay..]);
        frame[..delay].Clear();
        return burst with { Start = burst.Start + delay };
    });

    [Given(@"the bursts ([\d, and]+) are removed")]
    public void Remove(string list) => ChangeBursts((_, burst, number, frame) =>
    {
        bool removed = ParseIntegerList(list).Contains(number);
        frame[..(removed ? frame.Length : 0)].Clear();
        return removed ? null : burst;
    });

    [Given($"burst {Number} has its parity bit inverted")]
    public void SpoilParity(int which) => Invert(number => number == which ? (Format.Symbols - 1).. : ..0);

    /// <summary>Symbol 0 is the reference, so symbol k carries bit k, counted from 1.</summary>
    [Given("in the kth burst, (symbol k alone is|the symbols from k on are) inverted")]
    public void InvertInTurn(string which) =>
        Invert(number => (number + 1)..(which.Contains("alone", StringComparison.Ordinal) ? number + 2 : ^0));

    [Given($"the line is {Number} km of 26 AWG cable")]
    public void Cable(double length) =>
        bench.Do(trial => trial.Signal = Line(new TwistedPair(length).Apply(trial.SignalAs<RealStream>().Samples, SampleRateHz)));

    /// <summary>A positive error is a fast clock.</summary>
    [Given($"the master's clock is off by {Number} ppm")]
    public void Drift(double error) => bench.Do(trial =>
    {
        double ratio = Math.Abs(error) <= 1e5
            ? 1 / (1 + (error * 1e-6))
            : throw new InputException("a clock error lies within ±100000 ppm");
        trial.Signal = Line(Resampler.Resample(trial.SignalAs<RealStream>().Samples, ratio));
        trial.Note(Array.ConvertAll(trial.Noted<SentBurst[]>(), burst => burst with { Start = burst.Start * ratio }));
    });

    private static RealStream Line(float[] samples) => new(samples, SampleRateHz);

    private void Invert(Func<int, Range> symbolsOfBurst) => ChangeBursts((_, burst, number, frame) =>
    {
        var range = symbolsOfBurst(number);
        var (first, count) = range.Start.Value < Format.Symbols
            ? range.GetOffsetAndLength(Format.Symbols)
            : throw new InputException($"a burst has no symbol {range.Start}");
        foreach (ref float sample in frame.Slice(first * SamplesPerSymbol, count * SamplesPerSymbol))
        {
            sample = -sample;
        }

        return burst;
    });

    // The change gets each burst's frame of samples to work on, and returns what is left of the burst.
    private void ChangeBursts(Func<Trial, SentBurst, int, Span<float>, SentBurst?> change) => bench.Do(trial =>
    {
        float[] line = [.. trial.SignalAs<RealStream>().Samples];
        SentBurst? Changed(SentBurst burst) =>
            (int)(burst.Start / SamplesPerFrame) is var number && (number + 1) * SamplesPerFrame <= line.Length
            ? change(trial, burst, number, line.AsSpan(number * SamplesPerFrame, SamplesPerFrame))
            : throw new InputException("this step must come before the clock or the length of the line signal is changed");

        trial.Note<SentBurst[]>([.. trial.Noted<SentBurst[]>().Select(Changed).OfType<SentBurst>()]);
        trial.Signal = Line(line);
    });
}
