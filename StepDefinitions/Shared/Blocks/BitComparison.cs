using TestBench.Engine.Coding;
using TestBench.Engine.Statistics;

namespace TestBench.StepDefinitions.Shared.Blocks;

/// <summary>Where a trial's output differs from the data that was sent.</summary>
/// <param name="Positions">Counted from the first bit sent, in rising order.</param>
internal sealed record BitErrors(int[] Positions, int Judged, string? Detail) : TrialErrors(Positions, Judged)
{
    /// <summary>Guessing gets half of the bits right.</summary>
    public Reading Count => Reading.Exact(Positions.Length, Detail) with { Possible = Limit.Between(0, Judged / 2.0) };
}

/// <summary>Compares answers with the data that was sent, on the terms that the scenario has stated so far.</summary>
internal sealed record BitComparison(RunOut? RunOut, FreeRunning? FreeRunning)
{
    /// <summary>What is left to the device to settle, at the start.</summary>
    public Stretch Skipped { get; init; }

    public static BitComparison For(Bench bench, Stretch skipped = default) =>
        new(bench.FindSetUp<RunOut>(), bench.FindSetUp<FreeRunning>()) { Skipped = skipped };

    /// <summary>The bits of a stream of bits or bytes; null for any other.</summary>
    public static byte[]? BitsOf(DataStream stream) => stream switch
    {
        BitStream bits => bits.Bits,
        ByteStream bytes => Bits.FromBytes(bytes.Bytes),
        _ => null,
    };

    public int RunOutBits(Stimulus stimulus) => RunOut?.Length.BitsIn(stimulus) ?? 0;

    public BitErrors ErrorsIn(Trial trial)
    {
        var stimulus = trial.Stimulus;
        byte[] sent = stimulus.RequireData();
        int start = Skipped.BitsIn(stimulus);
        int end = sent.Length - RunOutBits(stimulus);
        if (start >= end)
        {
            throw new InputException($"{sent.Length} bits were sent, so none is left to judge after the first {start}");
        }

        byte[] received = BitsOf(trial.Answer.Output) ?? trial.Answer.Bits;
        if (FreeRunning is null)
        {
            Require.Length(received.Length, sent.Length, "bit");
            return Between(sent[..end], received, start);
        }

        // Lay the answer over the data, so that positions still count from the first bit sent.
        start = Math.Max(start, FreeRunning.First.BitsIn(stimulus));
        var sought = Alignment.Judged(sent.Length, start, FreeRunning.Last.BitsIn(stimulus));
        byte[] aligned = [.. sent[..start], .. received[Alignment.Find(sent[sought], received)]];
        return Between(sent[..Math.Min(end, aligned.Length)], aligned, start);
    }

    private static BitErrors Between(byte[] sent, byte[] received, int start)
    {
        int[] positions = Differences.Between<byte>(sent, received, start);
        if (positions.Length == 0)
        {
            return new BitErrors(positions, sent.Length - start, Detail: null);
        }

        int first = positions[0];
        string detail = $"first differing bit: {first} of {sent.Length}, expected {sent[first]}, got {received[first]}";
        return new BitErrors(positions, sent.Length - start, detail);
    }
}
