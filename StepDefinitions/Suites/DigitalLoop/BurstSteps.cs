using System.Numerics.Tensors;
using TestBench.Engine.Channels;
using TestBench.Engine.Systems.DigitalLoop;
using static TestBench.Engine.Systems.DigitalLoop.BurstModulator;

namespace TestBench.StepDefinitions.Suites.DigitalLoop;

/// <summary>Bursts as a stimulus, and what the line does to them. Bursts are counted from 0.</summary>
[Binding]
[Scope(Tag = "digital-loop")]
internal sealed class BurstSteps(Bench bench)
{
    private const int SymbolsPerFrame = SamplesPerFrame / SamplesPerSymbol;

    // Of a sine of 1 V peak. Noise refers to it, and not to the mean over a frame, which is partly silent.
    private const double BurstPower = 0.5;

    /// <summary>Changes one frame of the line signal, and returns what is left of its burst.</summary>
    private delegate LineBurst? BurstChange(LineBurst burst, Span<float> frame, Trial trial);

    [Given($"{Number} random frames")]
    public void Frames(int count) => MakeFrames((trial, format) => trial.Random.Frames(count, format));

    [Given("a frame for every combination of the words 00, 55, AA and FF and the signalling bits")]
    public void CornerFrames()
    {
        int[] words = [0x00, 0x55, 0xAA, 0xFF];
        var frames =
            from first in words
            from second in words
            from signals in Enumerable.Range(0, 4)
            select new LoopFrame(first, second, signals / 2, signals % 2);
        MakeFrames((_, format) => [.. frames.Select(format.Carried)]);
    }

    [Given($"{Number} bursts of random data")]
    public void Bursts(int count)
    {
        Frames(count);
        SendAsBursts();
    }

    [Given("they are sent as bursts")]
    public void SendAsBursts()
    {
        bench.ReferenceRuns(DigitalLoopSystem.Modulate);
        bench.Refine((stimulus, _) => stimulus with { Power = BurstPower, BitsPerSample = 1.0 / SamplesPerSymbol });
    }

    [Given($"{Number} bursts of {Number} random symbols")]
    public void BurstsOfLength(int count, int symbols)
    {
        Guard.That(symbols is > 0 and <= SymbolsPerFrame, $"a frame has room for 1 to {SymbolsPerFrame} symbols");
        bench.Stimulate(trial => OnLine(Modulate([.. Enumerable.Range(0, count).Select(_ => trial.Random.Bits(symbols - 1))])));
    }

    [Given($"{Number} frames of (silence|steady carrier)")]
    public void Steady(int count, string kind) => bench.Stimulate(_ =>
    {
        float[] carrier = Modulate([.. Enumerable.Repeat(new byte[SymbolsPerFrame - 1], count)]);
        return OnLine(kind == "silence" ? new float[carrier.Length] : carrier);
    });

    [Given($"each burst is late by a random 0 to {Number} samples")]
    public void Scatter(int most)
    {
        int burstSamples = FormatInUse().Samples;
        Guard.That(most + burstSamples <= SamplesPerFrame, "a burst must stay in its frame");
        ChangeBursts((burst, frame, trial) => Delayed(burst, frame, burstSamples, trial.Random.Next(most + 1)));
    }

    [Given(@"the bursts ([\d, and]+) are removed")]
    public void Remove(string list)
    {
        int[] removed = ParseIntegerList(list);
        ChangeBursts((burst, frame, _) =>
        {
            if (!removed.Contains(NumberOf(burst)))
            {
                return burst;
            }

            frame.Clear();
            return null;
        });
    }

    [Given($"bursts {Number} to {Number} (are silent|have bad parity|are one symbol too short)")]
    public void SpoilRun(int first, int last, string fate)
    {
        int lastSymbol = FormatInUse().Symbols - 1;
        ChangeBursts((burst, frame, _) =>
        {
            if (NumberOf(burst) < first || NumberOf(burst) > last)
            {
                return burst;
            }

            if (fate == "have bad parity")
            {
                Invert(frame, lastSymbol, count: 1);
                return burst;
            }

            int keptSymbols = fate == "are silent" ? 0 : lastSymbol;
            frame[(keptSymbols * SamplesPerSymbol)..].Clear();
            return null;
        });
    }

    [Given($"burst {Number} is late by {Number} samples")]
    public void DelayOne(int which, int delay)
    {
        int burstSamples = FormatInUse().Samples;
        Guard.That(delay + burstSamples <= SamplesPerFrame, "a burst must stay in its frame");
        ChangeBursts((burst, frame, _) => NumberOf(burst) == which ? Delayed(burst, frame, burstSamples, delay) : burst);
    }

    /// <summary>The first two bursts have the ends of the range. The others are spread evenly in dB.</summary>
    [Given($"each burst has its own polarity, and its own peak from {Number} V to {Number} V")]
    public void VaryLevels(double lowest, double highest)
    {
        Guard.Positive(lowest, "lowest peak");
        ChangeBursts((burst, frame, trial) =>
        {
            double share = NumberOf(burst) < 2 ? NumberOf(burst) : trial.Random.NextDouble();
            double peakVolts = lowest * Math.Pow(highest / lowest, share);
            int polarity = 1 - (2 * trial.Random.Next(2));
            TensorPrimitives.Multiply(frame, (float)(polarity * peakVolts), frame);
            return burst;
        });
        bench.Impair((stimulus, _) =>
            stimulus.Noting(DigitalLoopContracts.BurstLevel, lowest).Noting(DigitalLoopContracts.BurstLevel, highest));
    }

    /// <summary>No receiver may take such a burst, so it no longer counts as sent.</summary>
    [Given($"burst {Number} (is one symbol too short|is one symbol too long|has two silent symbols in its middle)")]
    public void SpoilLength(int which, string how)
    {
        int symbols = FormatInUse().Symbols;
        LoseBurst(which, frame =>
        {
            if (how == "is one symbol too long")
            {
                frame[..SamplesPerSymbol].CopyTo(frame[(symbols * SamplesPerSymbol)..]);
            }
            else if (how == "is one symbol too short")
            {
                frame[((symbols - 1) * SamplesPerSymbol)..].Clear();
            }
            else
            {
                frame.Slice(symbols / 2 * SamplesPerSymbol, 2 * SamplesPerSymbol).Clear();
            }
        });
        bench.Impair((stimulus, _) => stimulus.Noting(DigitalLoopContracts.WrongLength));
    }

    [Given($"burst {Number} is only crosstalk, at {Number} times its level")]
    public void Weaken(int which, double gain) => LoseBurst(which, frame => TensorPrimitives.Multiply(frame, (float)gain, frame));

    [Given($"burst {Number} has its parity bit inverted")]
    public void SpoilParity(int which)
    {
        int symbols = FormatInUse().Symbols;
        ChangeBursts((burst, frame, _) =>
        {
            if (NumberOf(burst) == which)
            {
                Invert(frame, firstSymbol: symbols - 1, count: 1);
            }

            return burst;
        });
        bench.Impair((stimulus, _) => stimulus.Noting(DigitalLoopContracts.BadParity));
    }

    /// <summary>Here k counts from 1. Symbol 0 is the reference, so symbol k carries bit k.</summary>
    [Given("in the kth burst, (symbol k alone is|the symbols from k on are) inverted")]
    public void InvertInTurn(string which)
    {
        int symbols = FormatInUse().Symbols;
        ChangeBursts((burst, frame, _) =>
        {
            int k = NumberOf(burst) + 1;
            Guard.That(k < symbols, $"a burst has no symbol {k}");
            Invert(frame, firstSymbol: k, count: which == "symbol k alone is" ? 1 : symbols - k);
            return burst;
        });
        if (which != "symbol k alone is")
        {
            bench.Impair((stimulus, _) => stimulus.Noting(DigitalLoopContracts.BadParity));
        }
    }

    [Given($"the line is {Number} km of 26 AWG cable")]
    public void Cable(double length) =>
        bench.Impair((stimulus, _) => stimulus.WithSamples(new TwistedPair(length).Apply(stimulus.Real, SampleRateHz)));

    /// <summary>A positive error is a fast clock. Unlike the shared step, this one also moves where each burst is due.</summary>
    [Given($"the master's clock is off by {Number} ppm")]
    public void Drift(double error) => bench.Impair((stimulus, _) =>
    {
        double stretch = 1 / (1 + (error * 1e-6));
        var moved = Array.ConvertAll(stimulus.Fact<SentBursts>().All, burst => burst with { Start = burst.Start * stretch });
        return stimulus.WithClockError(error).With(new SentBursts(moved));
    });

    private static Stimulus OnLine(float[] samples) => new(new RealStream(samples, SampleRateHz));

    private static int NumberOf(LineBurst burst) => (int)(burst.Start / SamplesPerFrame);

    private static LineBurst Delayed(LineBurst burst, Span<float> frame, int burstSamples, int delay)
    {
        frame[..burstSamples].CopyTo(frame[delay..]);
        frame[..delay].Clear();
        return burst with { Start = burst.Start + delay };
    }

    private static void Invert(Span<float> frame, int firstSymbol, int count)
    {
        foreach (ref float sample in frame.Slice(firstSymbol * SamplesPerSymbol, count * SamplesPerSymbol))
        {
            sample = -sample;
        }
    }

    private BurstFormat FormatInUse() => DigitalLoopSystem.FormatOf(bench.Bind(DigitalLoopSystem.Modulate).Arguments);

    private void MakeFrames(Func<Trial, BurstFormat, LoopFrame[]> framesOf)
    {
        var format = FormatInUse();
        bench.Stimulate(trial =>
        {
            var frames = framesOf(trial, format);
            var bursts = new SentBursts([.. frames.Select((frame, number) => new LineBurst(frame, number * SamplesPerFrame))]);
            return new Stimulus(new MessageStream(Message.List(frames.Select(format.ToJson)))).With(bursts);
        });
    }

    private void LoseBurst(int which, Action<Span<float>> spoil)
    {
        bench.Impair((stimulus, _) =>
        {
            var sent = stimulus.Fact<SentBursts>().All;
            Guard.That(sent.Any(burst => NumberOf(burst) == which), $"no burst {which} is on the line");
            return stimulus;
        });
        ChangeBursts((burst, frame, _) =>
        {
            if (NumberOf(burst) != which)
            {
                return burst;
            }

            spoil(frame);
            return null;
        });
    }

    private void ChangeBursts(BurstChange change) => bench.Impair((stimulus, trial) =>
    {
        float[] line = [.. stimulus.Real];
        List<LineBurst> left = [];
        foreach (var burst in stimulus.Fact<SentBursts>().All)
        {
            int frameStart = NumberOf(burst) * SamplesPerFrame;
            Guard.That(
                frameStart + SamplesPerFrame <= line.Length,
                "this step must come before the clock or the length of the line signal is changed");
            if (change(burst, line.AsSpan(frameStart, SamplesPerFrame), trial) is { } changed)
            {
                left.Add(changed);
            }
        }

        return stimulus.WithSamples(line).With(new SentBursts([.. left]));
    });
}
