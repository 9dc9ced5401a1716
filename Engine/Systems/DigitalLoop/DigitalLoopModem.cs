using System.Text.Json.Nodes;
using TestBench.Engine.Functions;
using static TestBench.Engine.Systems.DigitalLoop.BurstModulator;

namespace TestBench.Engine.Systems.DigitalLoop;

/// <summary>The reference master and slave of WO 83/02379, wired from their blocks. The properties are those blocks.</summary>
internal sealed class DigitalLoopModem : IModem
{
    public Func<Arguments, BurstFormat> Format { get; init; } = BurstFormat.From;

    /// <summary>What stands between the bits of a frame and the modulator; its own inverse.</summary>
    public Func<byte[], byte[]> LineBits { get; init; } = bits => bits;

    public SyncDetector Detector { get; init; } = new();

    /// <summary>
    /// A burst from the inputs of the frame before and of this one: words are a frame old, signalling is fresh (pp. 13, 15).
    /// </summary>
    public Func<LoopFrame, LoopFrame, LoopFrame> Assemble { get; init; } = (before, now) => before.WithSignalsOf(now);

    /// <summary>Where the slave starts its reply to one of the bursts that it received.</summary>
    public Func<IReadOnlyList<Burst>, int, int> ReplyStart { get; init; } = (bursts, number) => bursts[number].Sync;

    public bool DeafWhileSending { get; init; } = true;

    public DataStream Run(FunctionCall call)
    {
        var format = Format(call.Arguments);
        return call.Function.ShortName switch
        {
            "modulate" => new RealStream(
                Modulate([.. call.Message.Items().Select(frame => Pack(format, format.Read(frame)))]), SampleRateHz),
            "demodulate" => new MessageStream(
                Message.List(Detector.Detect(call.Real, format.Symbols).Select(burst => Describe(format, burst)))),
            "master" => new MessageStream(Master(call.Message, format, MasterBus.From(call.Arguments))),
            "slave" => new MessageStream(Slave(call.Message, format)),
            _ => throw call.Unknown(),
        };
    }

    private byte[] Pack(BurstFormat format, LoopFrame frame) => LineBits(format.Pack(frame));

    // Bad parity leaves the outputs as they were.
    private LoopFrame Latch(BurstFormat format, Burst burst, LoopFrame held) =>
        format.Unpack(LineBits(burst.Bits)) is (var frame, true) ? frame : held;

    private JsonObject Describe(BurstFormat format, Burst burst)
    {
        var (frame, parityOk) = format.Unpack(LineBits(burst.Bits));
        var json = format.ToJson(frame);
        (json["start"], json["sync"], json["parity_ok"]) = (burst.Start, burst.Sync, parityOk);
        return json;
    }

    // Fig. 3 and 7.
    private JsonObject Master(Message input, BurstFormat format, MasterBus bus)
    {
        LoopFrame[] read = MasterBus.Read(input, bus.Receive, format);
        float[] line = [.. input["line_in"].Samples()];
        for (int start = 0; format.TwoWire && DeafWhileSending && start < line.Length; start += SamplesPerFrame)
        {
            line.AsSpan(start, Math.Min(format.Symbols * SamplesPerSymbol, line.Length - start)).Clear();
        }

        // A burst whose sync falls in one frame is driven onto the bus from the next.
        var arriving = Detector.Detect(line, format.Symbols).ToLookup(burst => (burst.Sync / SamplesPerFrame) + 1);
        var driven = new LoopFrame[read.Length];
        var held = LoopFrame.Idle;
        for (int frame = 0; frame < driven.Length; frame++)
        {
            driven[frame] = held = arriving[frame].Aggregate(held, (before, burst) => Latch(format, burst, before));
        }

        var answer = MasterBus.Write(driven, bus.Transmit, format, () => MasterBus.Undriven);
        answer["line_out"] = Message.Packed(
            Modulate([.. read.Prepend(LoopFrame.Idle).Zip(read, Assemble).Select(frame => Pack(format, frame))]));
        return answer;
    }

    // Fig. 4 and 8. The slave has no clock of its own: no sync, no burst.
    private JsonObject Slave(Message input, BurstFormat format)
    {
        float[] line = input["line_in"].Samples(), reply = new float[line.Length];
        LoopFrame[] local = Array.ConvertAll(input["local"].Items(), format.Read);
        int deafSamples = format.TwoWire && DeafWhileSending ? format.Symbols * SamplesPerSymbol : 0;
        Burst[] bursts = [.. Detector.Detect(line, format.Symbols, deafSamples)];

        JsonArray delivered = [];
        var (held, before) = (LoopFrame.Idle, LoopFrame.Idle);
        for (int sync = 0; sync < bursts.Length; sync++)
        {
            var now = sync < local.Length ? local[sync] : before;
            held = Latch(format, bursts[sync], held);
            delivered.Add(format.ToJson(held));
            Send(Pack(format, Assemble(before, now)), reply, ReplyStart(bursts, sync));
            before = now;
        }

        return new JsonObject { ["frames"] = delivered, ["line_out"] = Message.Packed(reply) };
    }
}
