using TestBench.Engine.Systems.TdmaSubslots;

namespace TestBench.StepDefinitions.Suites.TdmaSubslots;

/// <param name="Slots">Null for an empty slot.</param>
/// <param name="Starts">The bit of the frame at which the burst of each slot starts.</param>
internal sealed record SentFrame(Burst?[] Slots, int[] Starts) : IFact
{
    public static string WhenMissing => "no Given step has made a frame of bursts";

    /// <summary>Where a bit of the frame lies in the burst of its slot. Outside 0 to 359, it is a guard bit.</summary>
    public int PlaceInBurst(int bitOfFrame) => bitOfFrame - Starts[bitOfFrame / Burst.SlotBits];
}

internal sealed record InvertedBit(int OfBurst) : IFact
{
    public static string WhenMissing => "no Given step has inverted a bit of the message area";
}
