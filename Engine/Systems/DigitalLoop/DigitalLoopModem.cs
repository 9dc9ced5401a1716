using System.Text.Json.Nodes;
using TestBench.Engine.Functions;
using static TestBench.Engine.Systems.DigitalLoop.BurstModulator;

namespace TestBench.Engine.Systems.DigitalLoop;

/// <summary>The reference master and slave of WO 83/02379, wired from their parts. The properties are those parts.</summary>
internal sealed class DigitalLoopModem : ReferenceModem
{
    public FrameCodec Codec { get; init; } = new();

    public SyncDetector Detector { get; init; } = new();

    public Sequencer Sequencer { get; init; } = new();

    public float[] Modulate(IEnumerable<LoopFrame> frames, BurstFormat format) =>
        BurstModulator.Modulate([.. frames.Select(frame => Codec.Pack(frame, format))]);

    public JsonArray Demodulate(float[] line, BurstFormat format) =>
        Message.List(Detector.Detect(line, format.Symbols).Select(burst => Describe(burst, format)));

    /// <summary>Fig. 3 and 7.</summary>
    public JsonObject Master(Message input, BurstFormat format, MasterBus bus)
    {
        LoopFrame[] read = MasterBus.Read(input, bus.Receive, format);
        float[] line = [.. input["line_in"].Samples()];
        for (int start = 0; start < line.Length; start += SamplesPerFrame)
        {
            line.AsSpan(start, Math.Min(Sequencer.DeafSamples(format), line.Length - start)).Clear();
        }

        // A burst whose sync falls in one frame is driven onto the bus from the next.
        var arriving = Detector.Detect(line, format.Symbols).ToLookup(burst => (burst.Sync / SamplesPerFrame) + 1);
        var driven = new LoopFrame[read.Length];
        var held = LoopFrame.Idle;
        for (int frame = 0; frame < driven.Length; frame++)
        {
            foreach (var burst in arriving[frame])
            {
                held = Latch(burst, held, format);
            }

            driven[frame] = held;
        }

        var sent = read.Prepend(LoopFrame.Idle).Zip(read, Sequencer.Assemble);
        var answer = MasterBus.Write(driven, bus.Transmit, format, () => MasterBus.Undriven);
        answer["line_out"] = Message.Packed(Modulate(sent, format));
        return answer;
    }

    /// <summary>Fig. 4 and 8. The slave has no clock of its own: no sync, no burst.</summary>
    public JsonObject Slave(Message input, BurstFormat format)
    {
        float[] line = input["line_in"].Samples();
        LoopFrame[] local = Array.ConvertAll(input["local"].Items(), format.Read);
        Burst[] heard = [.. Detector.Detect(line, format.Symbols, Sequencer.DeafSamples(format))];

        float[] replies = new float[line.Length];
        JsonArray delivered = [];
        var held = LoopFrame.Idle;
        var before = LoopFrame.Idle;
        for (int number = 0; number < heard.Length; number++)
        {
            held = Latch(heard[number], held, format);
            delivered.Add(format.ToJson(held));

            var now = number < local.Length ? local[number] : before;
            Send(Codec.Pack(Sequencer.Assemble(before, now), format), replies, Sequencer.ReplyStart(heard, number));
            before = now;
        }

        return new JsonObject { ["frames"] = delivered, ["line_out"] = Message.Packed(replies) };
    }

    // Bad parity leaves the outputs as they were.
    private LoopFrame Latch(Burst burst, LoopFrame held, BurstFormat format)
    {
        var received = Codec.Unpack(burst.Bits, format);
        return received.ParityOk ? received.Frame : held;
    }

    private JsonObject Describe(Burst burst, BurstFormat format)
    {
        var received = Codec.Unpack(burst.Bits, format);
        var json = format.ToJson(received.Frame);
        json["start"] = burst.Start;
        json["sync"] = burst.Sync;
        json["parity_ok"] = received.ParityOk;
        return json;
    }
}
