using System.Text.Json.Nodes;
using TestBench.Engine.Coding;
using TestBench.Engine.Functions;

namespace TestBench.Engine.Systems.DigitalLoop;

/// <summary>
/// What one burst carries: two words of 8 bits and two signalling bits. A format may leave out the second of either.
/// </summary>
internal readonly record struct LoopFrame(int Word1, int Word2, int Signal1, int Signal2)
{
    /// <summary>What the registers hold before anything is read or received.</summary>
    public static LoopFrame Idle => new(0xFF, 0xFF, 0, 0);

    public LoopFrame WithSignalsOf(LoopFrame other) => this with { Signal1 = other.Signal1, Signal2 = other.Signal2 };
}

/// <summary>
/// The fields of a burst in the order they are sent: words, signalling bits, parity (Fig. 6 and 9, claims 8 and 10).
/// </summary>
internal sealed record BurstFormat(string Name, string Parity)
{
    public int Words => Name is "4w" or "4w1s" ? 2 : 1;

    public int Signals => Name is "4w" or "2w" ? 2 : 1;

    /// <summary>Both ends share one pair, and each hears itself.</summary>
    public bool TwoWire => Name == "2w";

    public int BitCount => (8 * Words) + Signals + (Parity == "none" ? 0 : 1);

    /// <summary>N: the bits and the reference symbol.</summary>
    public int Symbols => BitCount + 1;

    public BitOrder WordOrder { get; init; }

    public bool ParityCoversSignals { get; init; } = true;

    public static BurstFormat From(Arguments arguments) => new(arguments.Text("format"), arguments.Text("parity"));

    /// <summary>The frame with the fields that this format lacks set idle, so that frames compare by what was carried.</summary>
    public LoopFrame Carried(LoopFrame frame) =>
        frame with { Word2 = Words == 2 ? frame.Word2 : LoopFrame.Idle.Word2, Signal2 = Signals == 2 ? frame.Signal2 : 0 };

    public byte[] Pack(LoopFrame frame)
    {
        byte[] bits =
        [
            .. Bits.FromWords(new[] { frame.Word1, frame.Word2 }.AsSpan(0, Words), 8, WordOrder),
            .. Bits.FromWords(new[] { frame.Signal1, frame.Signal2 }.AsSpan(0, Signals), 1),
        ];
        return Parity == "none" ? bits : [.. bits, ParityBit(bits)];
    }

    public (LoopFrame Frame, bool ParityOk) Unpack(byte[] bits)
    {
        int[] words = Bits.ToWords(bits.AsSpan(0, 8 * Words), 8, WordOrder);
        var frame = Carried(new LoopFrame(words[0], words[^1], bits[8 * Words], bits[(8 * Words) + Signals - 1]));
        return (frame, Parity == "none" || bits[^1] == ParityBit(bits.AsSpan(..^1)));
    }

    public LoopFrame Read(Message frame) => Carried(new LoopFrame(
        frame["w1"].Integer(0, 255), Words == 2 ? frame["w2"].Integer(0, 255) : 0, frame["s1"].Integer(0, 1),
        Signals == 2 ? frame["s2"].Integer(0, 1) : 0));

    public JsonObject ToJson(LoopFrame frame)
    {
        (string Name, int Value, bool Carried)[] fields =
            [("w1", frame.Word1, true), ("w2", frame.Word2, Words == 2), ("s1", frame.Signal1, true),
                ("s2", frame.Signal2, Signals == 2)];
        return new JsonObject(
            fields.Where(field => field.Carried).Select(field => KeyValuePair.Create(field.Name, (JsonNode?)field.Value)));
    }

    private byte ParityBit(ReadOnlySpan<byte> bits) =>
        (byte)((bits[..(ParityCoversSignals ? bits.Length : 8 * Words)].Count((byte)1) + (Parity == "odd" ? 1 : 0)) % 2);
}
