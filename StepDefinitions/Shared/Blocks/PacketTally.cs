using TestBench.Engine.Coding;

namespace TestBench.StepDefinitions.Shared.Blocks;

/// <summary>Received transport packets against those that were sent.</summary>
/// <param name="Delivered">Correct and flagged good.</param>
/// <param name="FalselyGood">Wrong, but flagged good.</param>
/// <param name="Flagged">Not flagged good.</param>
internal sealed record PacketTally(int Delivered, int FalselyGood, int Flagged)
{
    /// <param name="sent">The packets back to back, from the first that <paramref name="received"/> stands for.</param>
    public static PacketTally Of(byte[] sent, TransportPacket[] received)
    {
        int good = received.Count(packet => packet.Good);
        int delivered = received.Zip(sent.Chunk(TransportPacket.Length))
            .Count(pair => pair.First.Good && pair.First.Data.AsSpan().SequenceEqual(pair.Second));
        return new PacketTally(delivered, good - delivered, received.Length - good);
    }
}
