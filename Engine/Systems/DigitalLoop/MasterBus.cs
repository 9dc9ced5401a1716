using System.Text.Json.Nodes;
using TestBench.Engine.Functions;

namespace TestBench.Engine.Systems.DigitalLoop;

/// <summary>The four time slots of the PCM bus that a master is given (Fig. 7), and its frames as messages hold them.</summary>
/// <param name="Receive">re1 and re2: where it reads the words that go down the line.</param>
/// <param name="Transmit">te1 and te2: where it drives the words that came up.</param>
internal sealed record MasterBus(int[] Receive, int[] Transmit)
{
    public const int Slots = 32;
    public const int Undriven = -1;

    public static MasterBus From(Message slots)
    {
        if (slots.Integers(0, Slots - 1) is not [int re1, int re2, int te1, int te2] || te1 == te2)
        {
            throw slots.Mismatch("the four slots re1, re2, te1 and te2, the last two different");
        }

        return new MasterBus([re1, re2], [te1, te2]);
    }

    /// <summary>The frames that a message's <c>bus</c> and <c>s</c> hold in the given slots.</summary>
    public static LoopFrame[] Read(Message message, int[] slots, BurstFormat format)
    {
        var bus = message["bus"].Items();
        var signals = message["s"].Items();
        if (bus.Length != signals.Length)
        {
            throw message["s"].Mismatch($"a list of {bus.Length}, as the bus is");
        }

        LoopFrame FrameOf(Message words, Message bits) => new(
            Word1: words[slots[0]].Integer(0, byte.MaxValue),
            Word2: words[slots[format.Words - 1]].Integer(0, byte.MaxValue),
            Signal1: bits[0].Integer(0, 1),
            Signal2: bits[1].Integer(0, 1));
        return [.. bus.Zip(signals, FrameOf).Select(format.Carried)];
    }

    /// <summary>The other way. <paramref name="filler"/> gives each of the other slots.</summary>
    public static JsonObject Write(IReadOnlyList<LoopFrame> frames, int[] slots, BurstFormat format, Func<int> filler)
    {
        int WordIn(int slot, LoopFrame frame)
        {
            if (slot == slots[0])
            {
                return frame.Word1;
            }

            return slot == slots[1] && format.Words == 2 ? frame.Word2 : filler();
        }

        JsonArray BusOf(LoopFrame frame) => Message.List(Enumerable.Range(0, Slots).Select(slot => WordIn(slot, frame)));
        return new JsonObject
        {
            ["bus"] = Message.List(frames.Select(BusOf)),
            ["s"] = Message.List(frames.Select(frame => Message.List([frame.Signal1, frame.Signal2]))),
        };
    }
}
