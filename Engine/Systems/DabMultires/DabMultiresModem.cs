using System.Text.Json.Nodes;
using MathNet.Numerics;
using TestBench.Engine.Coding;
using TestBench.Engine.Functions;

namespace TestBench.Engine.Systems.DabMultires;

/// <summary>The reference modem of EP 0 869 649 B1, wired from its blocks. The properties are those blocks.</summary>
internal sealed class DabMultiresModem : IModem
{
    public InnerCode Inner { get; init; } = new();

    public Modulator Modulator { get; init; } = new();

    public Synchroniser Synchroniser { get; init; } = new();

    public Demodulator Demodulator { get; init; } = new();

    public static ProtectionProfile ProfileOf(Arguments arguments) => ProtectionProfile.Named(arguments.Text("profile"));

    public DataStream Run(FunctionCall call) => call.Function.ShortName switch
    {
        "encode" => new BitStream(Inner.Encode(OuterCode.Encode(call.Bytes), ProfileOf(call.Arguments))),
        "modulate" => new IqStream(Modulator.Modulate(call.Bits, FicOf(call.Arguments.Text("FIC")), OverlayOf(call.Arguments))),
        "demodulate" => new RealStream(
            Demodulator.Demodulate(call.Iq, FramesOf(call.Iq, call.Arguments.Flag("sync")), OverlayOf(call.Arguments))),
        "decode" => new MessageStream(new JsonObject
        {
            ["packets"] = Message.List(
                OuterCode.Decode(Inner.Decode(call.Real, ProfileOf(call.Arguments))).Select(packet => packet.ToJson())),
        }),
        _ => throw call.Unknown(),
    };

    private static Overlay OverlayOf(Arguments arguments) => new(arguments.Text("type"), arguments.Real("d"));

    private static byte[] FicOf(string text) => text == "prbs" ? InnerCode.Prbs[..ModeOne.FicBits]
        : Bits.FromHex(text) is { Length: ModeOne.FicBits } bits ? bits
        : throw new InputException($"the FIC holds {ModeOne.FicBits} bits, which are {ModeOne.FicBits / 4} hexadecimal digits");

    private FrameLock[] FramesOf(Complex32[] samples, bool search) => search
        ? [.. Synchroniser.Frames(samples)]
        : [.. Enumerable.Range(0, samples.Length / ModeOne.FrameSamples)
            .Select(frame => new FrameLock((frame * ModeOne.FrameSamples) + ModeOne.NullSamples, OffsetCarriers: 0))];
}
