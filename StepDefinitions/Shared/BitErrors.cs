using TestBench.Engine.Coding;
using TestBench.Engine.Statistics;

namespace TestBench.StepDefinitions.Shared;

/// <summary>Where a trial's output differs from the data that was sent.</summary>
/// <param name="Positions">Counted from the first bit sent, in rising order.</param>
/// <param name="Judged">The number of bits compared.</param>
internal sealed record BitErrors(int[] Positions, int Judged, string? Detail)
{
    /// <param name="skipped">Bits at the start that are left to the device to settle.</param>
    public static BitErrors Of(Bench bench, Trial trial, int skipped = 0)
    {
        byte[] sent = trial.Data;
        if (skipped + trial.RunOutBits >= sent.Length)
        {
            throw new InputException($"{sent.Length} bits were sent, so none is left to judge after the first {skipped}");
        }

        byte[] received = BitsOf(trial.Output) ?? trial.OutputBits;
        if (trial.Unjudged is var (lead, tail))
        {
            // Lay the answer over the data, so that positions still count from the first bit sent.
            var judged = Alignment.Judged(sent.Length, skipped = Math.Max(skipped, lead), tail);
            sent = sent[..judged.End];
            received = [.. sent[..skipped], .. received[Alignment.Find(bench, trial, sent[skipped..], received)]];
        }

        bench.Record.RequireLength(received.Length, Limit.Exactly(sent.Length), "bit", trial);
        sent = sent[..Math.Min(sent.Length, trial.Data.Length - trial.RunOutBits)];
        int[] positions = Differences.Between<byte>(sent, received, skipped);
        return new BitErrors(positions, sent.Length - skipped, positions is [var first, ..]
            ? $"first differing bit: {first} of {sent.Length}, expected {sent[first]}, got {received[first]}"
            : null);
    }

    /// <summary>The bits of a stream of bits or bytes; null for any other.</summary>
    public static byte[]? BitsOf(DataStream stream) => stream switch
    {
        BitStream bits => bits.Bits,
        ByteStream bytes => Bits.FromBytes(bytes.Bytes),
        _ => null,
    };

    public static int ToBits(Trial trial, int count, string unit) =>
        unit == "symbols" ? checked(count * trial.BitsPerSymbol) : count;
}
