using System.Text.Json.Nodes;
using MathNet.Numerics;
using TestBench.Engine.Coding;
using TestBench.Engine.Functions;

namespace TestBench.Engine.Systems.MultiresQam;

/// <summary>The reference modem of EP 0 562 875 B1, wired from its blocks. The properties are those blocks.</summary>
internal sealed class MultiresQamModem : IModem
{
    public Payload Payload { get; init; } = new();

    public PictureLayers Picture { get; init; } = new();

    /// <summary>Sets the demapper up for each frame: to what its own header says.</summary>
    public Func<ReceivedFrame[], IEnumerable<ReceivedFrame>> ModeControl { get; init; } = frames => frames;

    /// <summary>The points that the arguments of map or demap describe.</summary>
    public static SignalSet SetOf(Arguments arguments)
    {
        var (order, shift, norm) = (arguments.Integer("m"), arguments.Real("n"), arguments.Text("norm"));
        return arguments.Text("kind") switch
        {
            "qam" => new ShiftedQam(order, shift, arguments.Real("A3"), norm),
            "ask" => new ShiftedAsk(order, shift, norm),
            "vsb" => new ShiftedAsk(order, shift, "mean"),
            _ => new ShiftedAsk(order, shift, "none"),
        };
    }

    public DataStream Run(FunctionCall call) => call.Function.ShortName switch
    {
        "map" => new IqStream(Map(call.Bits, call.Arguments)),
        "demap" when call.Arguments.Text("n") == "auto" => new MessageStream(DemapBlindly(call.Iq, call.Arguments)),
        "demap" => new BitStream(Demap(call.Iq, call.Arguments)),
        "tx" => Transmit(call.Bytes, call.Arguments),
        "rx" => new MessageStream(Receive(call)),
        "video" => new RealStream(call.Arguments.Text("mode") == "split"
            ? Picture.Split(call.Real, call.Arguments.Integer("size"), call.Arguments.Integer("layers"))
            : Picture.Merge(call.Real, call.Arguments.Integer("size"), call.Arguments.Integer("layers"),
                call.Arguments.Integer("kept"))),
        "plan" => new MessageStream(SlotPlanner.Plan(call.Message, uplink: call.Arguments.Text("link") == "up")),
        _ => throw call.Unknown(),
    };

    private static Complex32[] Map(byte[] bits, Arguments arguments)
    {
        var points = SetOf(arguments).Map(bits);
        return arguments.Text("kind") switch { "vsb" => Vsb.Modulate(points), "fsk" => ShiftedFsk.Modulate(points), _ => points };
    }

    private static byte[] Demap(Complex32[] samples, Arguments arguments)
    {
        var set = SetOf(arguments);
        int[] labels = arguments.Text("kind") switch
        {
            "fsk" => ShiftedFsk.Detect(samples, set.Points),
            "vsb" => Array.ConvertAll(Vsb.Demodulate(samples), set.Slice),
            _ => Array.ConvertAll(samples, set.Slice),
        };
        return set.BitsOf(labels, arguments.Integer("depth"));
    }

    private static JsonObject DemapBlindly(Complex32[] samples, Arguments arguments)
    {
        var (inner, outer) = arguments.Text("kind") == "qam" && arguments.Integer("m") == 16
            ? BlindLevels.Estimate(samples)
            : throw new InputException("n=auto works only for kind=qam with m=16");
        double scale = ShiftedQam.OuterLevel(16) / outer;
        var set = new ShiftedQam(16, inner * scale, norm: "none");
        byte[] bits = set.BitsOf(Array.ConvertAll(samples, sample => set.Slice(sample * (float)scale)), arguments.Integer("depth"));
        return new JsonObject { ["n"] = inner * scale, ["bits"] = Bits.Format(bits) };
    }

    private DataStream Transmit(byte[] bytes, Arguments arguments)
    {
        string profile = arguments.Text("profile");
        var layout = Layout.Parse(arguments.Text("layout"));
        int frameBytes = layout.Sum(layer => layer.Bytes);
        if (bytes.Length == 0 || bytes.Length % frameBytes != 0)
        {
            throw new InputException($"{bytes.Length} bytes are not one or more frames of {frameBytes} bytes");
        }

        var header = profile == "ofdm" && arguments.Integer("IT") != 0
            ? throw new InputException("the ofdm profile has no sync slots, so IT must be 0")
            : FrameHeader.For(layout, arguments.Integer("m"), arguments.Real("n"), arguments.Integer("IT"));
        Complex32[] signal = [.. bytes.Chunk(frameBytes).Select(frame => Payload.Map(frame, layout, header))
            .SelectMany(payload =>
                profile == "ofdm" ? MultiCarrier.Frame(header, payload) : SingleCarrier.Frame(header, payload))];
        return profile == "tape" ? new RealStream(Tape.Record(signal)) : new IqStream(signal);
    }

    private JsonObject Receive(FunctionCall call)
    {
        var layout = Layout.Parse(call.Arguments.Text("layout"));
        var frames = call.Arguments.Text("profile") switch
        {
            "ofdm" => MultiCarrier.Receive(call.Iq),
            "tape" => SingleCarrier.Receive(Tape.Play(call.Real), "pilot"),
            _ => SingleCarrier.Receive(call.Iq, call.Arguments.Text("carrier")),
        };
        JsonNode Report(ReceivedFrame frame) => new JsonObject
        {
            ["m"] = frame.Header.Order,
            ["n"] = frame.Header.Shift,
            ["layers"] = Message.List(Payload.Demap(frame, layout).Select(packets =>
                packets is null ? (JsonNode)"absent" : Message.List(packets.Select(packet => packet.ToJson())))),
        };
        return new JsonObject { ["frames"] = Message.List(ModeControl([.. frames]).Select(Report)) };
    }
}
