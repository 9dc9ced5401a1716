using System.Text.Json.Nodes;
using TestBench.Engine.Functions;
using TestBench.Engine.Text;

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

internal enum BurstLayout
{
    /// <summary>Two words and two signalling bits.</summary>
    [Word("4w")]
    FourWire,

    /// <summary>One word and two signalling bits. Both ends share one pair, and each hears itself.</summary>
    [Word("2w")]
    TwoWire,

    [Word("4w1s")]
    FourWireOneSignal,

    /// <summary>One word and one signalling bit.</summary>
    [Word("1ch")]
    OneChannel,
}

internal enum BurstParity
{
    Even,
    Odd,
    None,
}

/// <summary>The fields that a burst has (Fig. 6 and 9, claims 8 and 10), and its frame as messages hold it.</summary>
internal sealed record BurstFormat(BurstLayout Layout, BurstParity Parity)
{
    public const int WordBits = 8;

    public int Words => Layout is BurstLayout.FourWire or BurstLayout.FourWireOneSignal ? 2 : 1;

    public int Signals => Layout is BurstLayout.FourWire or BurstLayout.TwoWire ? 2 : 1;

    public bool IsTwoWire => Layout == BurstLayout.TwoWire;

    public bool HasParity => Parity != BurstParity.None;

    public int BitCount => (WordBits * Words) + Signals + (HasParity ? 1 : 0);

    /// <summary>N: the bits and the reference symbol.</summary>
    public int Symbols => BitCount + 1;

    public int Samples => Symbols * BurstModulator.SamplesPerSymbol;

    /// <summary>The frame with the fields that this format lacks set idle, so that frames compare by what was carried.</summary>
    public LoopFrame Carried(LoopFrame frame) => frame with
    {
        Word2 = Words == 2 ? frame.Word2 : LoopFrame.Idle.Word2,
        Signal2 = Signals == 2 ? frame.Signal2 : LoopFrame.Idle.Signal2,
    };

    public LoopFrame Read(Message frame) => new(
        Word1: frame["w1"].Integer(0, byte.MaxValue),
        Word2: Words == 2 ? frame["w2"].Integer(0, byte.MaxValue) : LoopFrame.Idle.Word2,
        Signal1: frame["s1"].Integer(0, 1),
        Signal2: Signals == 2 ? frame["s2"].Integer(0, 1) : LoopFrame.Idle.Signal2);

    public JsonObject ToJson(LoopFrame frame)
    {
        var json = new JsonObject { ["w1"] = frame.Word1 };
        if (Words == 2)
        {
            json["w2"] = frame.Word2;
        }

        json["s1"] = frame.Signal1;
        if (Signals == 2)
        {
            json["s2"] = frame.Signal2;
        }

        return json;
    }
}
