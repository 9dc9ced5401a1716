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

    public static MasterBus From(Arguments arguments)
    {
        var given = new Message(arguments.Json("slots"), "slots", cause => new InputException(cause));
        return given.Integers(0, Slots - 1) is [var re1, var re2, var te1, var te2] && te1 != te2
            ? new MasterBus([re1, re2], [te1, te2])
            : throw given.Mismatch("the four slots re1, re2, te1 and te2, the last two different");
    }

    /// <summary>The frames that a message's <c>bus</c> and <c>s</c> hold in the given slots.</summary>
    public static LoopFrame[] Read(Message message, int[] slots, BurstFormat format)
    {
        Message[] bus = message["bus"].Items(), signals = message["s"].Items();
        return bus.Length != signals.Length
            ? throw message["s"].Mismatch($"a list of {bus.Length}, as the bus is")
            : [.. bus.Zip(signals, (words, bits) => format.Carried(new LoopFrame(
                words[slots[0]].Integer(0, 255), words[slots[format.Words - 1]].Integer(0, 255), bits[0].Integer(0, 1), bits[1].Integer(
                    0, 1))))];
    }

    /// <summary>The other way. <paramref name="filler"/> gives each of the other slots.</summary>
    public static JsonObject Write(IReadOnlyList<LoopFrame> frames, int[] slots, BurstFormat format, Func<int> filler) => new()
    {
        ["bus"] = Message.List(frames.Select(frame => Message.List(Enumerable.Range(0, Slots).Select(slot =>
            slot == slots[0] ? frame.Word1 : slot == slots[1] && format.Words == 2 ? frame.Word2 : filler())))),
        ["s"] = Message.List(frames.Select(frame => Message.List([frame.Signal1, frame.Signal2]))),
    };
}
