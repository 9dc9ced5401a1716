namespace TestBench.Engine.Cards;

/// <summary>What a card says of itself after a reset: an ATR, the ATS of a contactless card, or the CIP of T=1'.</summary>
internal abstract class ResetAnswer(byte[] bytes)
{
    public byte[] Bytes => bytes;

    /// <summary>ATR, ATS or CIP.</summary>
    public abstract string Kind { get; }

    /// <summary>The rules of its format that it breaks; empty if it is well formed.</summary>
    public abstract IReadOnlyList<string> Problems { get; }

    public abstract byte[] HistoricalBytes { get; }
}
