using TestBench.Engine.Coding;
using TestBench.Engine.Dsp;
using TestBench.Engine.Statistics;
using TestBench.Engine.Systems.TdmaSubslots;
using static TestBench.Engine.Systems.TdmaSubslots.TdmaSubslotsContracts;

namespace TestBench.StepDefinitions.Suites.TdmaSubslots;

/// <summary>Frames for the master station, with errors put into them.</summary>
[Binding]
[Scope(Tag = "tdma-subslots")]
internal sealed class FrameSteps(Bench bench)
{
    [Given($"a frame in which each slot has its own rate and starts up to {Number} bits early or late, "
        + $"with {Number} % of the slots empty and {Number} % of the sub-areas idle")]
    public void MixedFrame(int jitter, double emptyPercent, double idlePercent) => Send(jitter, (random, _) =>
    {
        if (100 * random.NextDouble() < emptyPercent)
        {
            return null;
        }

        int rateKbps = Burst.RatesKbps[random.Next(Burst.RatesKbps.Count)];
        return RandomBursts.Draw(random, rateKbps, idlePercent / 100);
    });

    [Given($"a frame of four full bursts at {Number} kbit/s")]
    public void FullFrame(int rate) => Send(jitterBits: 0, (random, _) => RandomBursts.Draw(random, rate));

    /// <summary>One trial for each of 64 frames.</summary>
    [Given($"frames of bursts at {Number} kbit/s from each station, in each pattern of idle sub-areas")]
    public void EachPattern(int rate)
    {
        bench.Plan.RequireTrials(RandomBursts.Numbers / Burst.SlotsPerFrame);
        Send(jitterBits: 0, (random, number) => RandomBursts.Numbered(random, rate, number));
    }

    [Given($"a frame of four bursts at {Number} kbit/s whose messages repeat the word ([0-9A-F]{{4}})")]
    public void Repeating(int rate, string hex)
    {
        Send(jitterBits: 0, (random, _) => RandomBursts.Repeating(random, rate, hex));
        bench.Refine((stimulus, _) => stimulus.Noting(RepeatedWord, Convert.ToInt32(hex, 16)));
    }

    [Given($"each burst starts {Number} bits (early|late)")]
    public void Shift(int count, string side)
    {
        RequireInSlot(count);
        int lateBits = side == "late" ? count : -count;
        bench.Impair((stimulus, _) => Frame(stimulus.Fact<SentFrame>().Slots, () => lateBits).Noting(Lateness, lateBits));
    }

    [Given("the bits between the bursts are random")]
    public void FillGuards() => bench.Impair((stimulus, trial) =>
        InvertedInBursts(stimulus, place => place is < 0 or >= Burst.Length && trial.Random.Next(2) == 1));

    /// <summary>The control field's CRC is made to fit.</summary>
    [Given("the control field of each burst is ([0-9A-F]{4})")]
    public void Announce(string hex)
    {
        byte[] control = Bits.FromHex(hex);
        byte[] withCheck = [.. control, .. Burst.Check.CheckBits(control)];
        bench.Impair((stimulus, _) =>
        {
            byte[] frame = [.. stimulus.SignalAs<BitStream>().Bits];
            Array.ForEach(stimulus.Fact<SentFrame>().Starts, start => withCheck.CopyTo(frame, start + Burst.ControlStart));
            return stimulus with { Signal = new BitStream(frame) };
        });
    }

    /// <summary>One trial for each bit.</summary>
    [Given($"each of bits {Number} to {Number} of every burst is inverted in turn")]
    public void InvertEachInAll(int first, int last) => InvertInTurn([.. BitsOfBurst(first, last).Select(bit => new[] { bit })]);

    /// <summary>One trial for each pair.</summary>
    [Given($"each pair of bits {Number} to {Number} of every burst is inverted in turn")]
    public void InvertEachPair(int first, int last)
    {
        int[] bits = BitsOfBurst(first, last);
        InvertInTurn([.. from one in bits from other in bits where one < other select new[] { one, other }]);
    }

    /// <summary>One trial for each bit.</summary>
    [Given($"each of bits {Number} to {Number} of the first burst is inverted in turn")]
    public void InvertEach(int first, int last)
    {
        int count = BitsOfBurst(first, last).Length;
        bench.Plan.RequireTrials(count);
        bench.Impair((stimulus, trial) =>
        {
            int bit = first + ((trial.Number - 1) % count);
            return Inverted(stimulus, position => position == Burst.NominalStart + bit).With(new InvertedBit(bit));
        });
    }

    [Given($"the channel inverts each bit with probability {Number}")]
    public void RandomErrors(double probability) =>
        bench.Impair((stimulus, trial) => Inverted(stimulus, _ => trial.Random.NextDouble() < probability));

    private static int[] BitsOfBurst(int first, int last)
    {
        Guard.That(first >= 0 && first <= last && last < Burst.Length, $"a burst has bits 0 to {Burst.Length - 1}");
        return [.. Enumerable.Range(first, last - first + 1)];
    }

    private static void RequireInSlot(int shiftBits) => Guard.That(
        shiftBits <= Burst.NominalStart, $"a burst leaves its slot if it is more than {Burst.NominalStart} bits early or late");

    private static Stimulus InvertedInBursts(Stimulus stimulus, Func<int, bool> isHitAtPlace)
    {
        var frame = stimulus.Fact<SentFrame>();
        return Inverted(stimulus, position => isHitAtPlace(frame.PlaceInBurst(position)));
    }

    private static Stimulus Inverted(Stimulus stimulus, Func<int, bool> isHit)
    {
        var bits = stimulus.SignalAs<BitStream>().Bits.Select((bit, position) => (byte)(isHit(position) ? bit ^ 1 : bit));
        return stimulus with { Signal = new BitStream([.. bits]) };
    }

    private static byte[] SlotWith(Burst? burst, int lateBits)
    {
        byte[] bits = burst is null ? [] : new SlaveStation().Build(burst.Station, burst.RateKbps, burst.Messages);
        return Padding.Slice<byte>(bits, -(Burst.NominalStart + lateBits), Burst.SlotBits);
    }

    private static Stimulus Frame(Burst?[] bursts, Func<int> nextLateBits)
    {
        int[] lateBits = Array.ConvertAll(bursts, _ => nextLateBits());
        byte[] frame = [.. bursts.Zip(lateBits, SlotWith).SelectMany(slot => slot)];
        int[] starts = [.. lateBits.Select((late, slot) => (slot * Burst.SlotBits) + Burst.NominalStart + late)];
        return new Stimulus(new BitStream(frame)).With(new SentFrame(bursts, starts));
    }

    private void InvertInTurn(int[][] errorPatterns)
    {
        Guard.That(errorPatterns.Length > 0, "a pair takes two bits");
        bench.Plan.RequireTrials(errorPatterns.Length);
        bench.Impair((stimulus, trial) =>
        {
            int[] places = errorPatterns[(trial.Number - 1) % errorPatterns.Length];
            int inUniqueWord = places.Count(place => place < Burst.ControlStart);
            return InvertedInBursts(stimulus, places.Contains).Noting(UniqueWordErrors, inUniqueWord);
        });
    }

    /// <param name="draw">Is also given the number of the burst, counted through all trials.</param>
    private void Send(int jitterBits, Func<SeededRandom, int, Burst?> draw)
    {
        RequireInSlot(jitterBits);
        bench.Stimulate(trial =>
        {
            var numbers = Enumerable.Range((trial.Number - 1) * Burst.SlotsPerFrame, Burst.SlotsPerFrame);
            Burst?[] bursts = [.. numbers.Select(number => draw(trial.Random, number))];
            return Frame(bursts, () => trial.Random.Next((2 * jitterBits) + 1) - jitterBits);
        });
    }
}
