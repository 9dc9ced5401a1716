using System.Numerics;
using TestBench.Engine.Cards;

namespace TestBench.Drivers.Instruments.SmartCards;

/// <summary>The ATS of ISO/IEC 14443-4, without its CRC: TL, T0, the TA, TB and TC that T0 announces, historical bytes.</summary>
internal sealed class AnswerToSelect(byte[] bytes) : ResetAnswer(bytes)
{
    public override string Kind => "ATS";

    public override IReadOnlyList<string> Problems => Bytes switch
    {
        [] => ["it is empty"],
        [var length, ..] when length != Bytes.Length => [$"it has {Bytes.Length} bytes, and announces {length}"],
        _ when HistoryStart > Bytes.Length => ["T0 announces more bytes than follow"],
        _ => [],
    };

    public override byte[] HistoricalBytes => [.. Bytes.Skip(HistoryStart)];

    private int HistoryStart => Bytes.Length < 2 ? 1 : 2 + BitOperations.PopCount(Bytes[1] & 0x70u);
}
