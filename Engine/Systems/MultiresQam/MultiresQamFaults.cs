using MathNet.Numerics;
using TestBench.Engine.Channels;
using TestBench.Engine.Coding;
using TestBench.Engine.Dsp;
using TestBench.Engine.Functions;

namespace TestBench.Engine.Systems.MultiresQam;

/// <summary>Mistakes that an implementer of EP 0 562 875 B1 could make.</summary>
internal static class MultiresQamFaults
{
    private static readonly MultiresQamModem Good = new();

    public static SeededFault[] All { get; } =
    [
        new("d2-not-mirrored", "Shifts the group of 16 points to each quadrant instead of mirroring it", ["MRQ-01", "MRQ-03"],
            () => Relabelling("qam", 16, label => label ^ (~label >> 2 & 3))),
        new("d3-gray", "Gray-codes the D3 bits of 64 points", ["MRQ-01", "MRQ-03"],
            () => Relabelling("qam", 64, label => label ^ (label >> 2 & 3))),
        new("ask-mirrored", "Mirrors the labels of 4-ASK like those of QAM", ["MRQ-14"],
            () => Relabelling("ask", 4, label => label ^ (~label >> 1 & 1))),
        new("uniform-power", "Scales the power as if n were 1", ["MRQ-03"],
            () => Good.Spoiling("multires-qam/map", ScaleAsUniform)),
        new("uniform-thresholds", "Leaves the slicer's thresholds where uniform QAM has them", ["MRQ-05", "MRQ-06", "MRQ-07"],
            () => Instead("demap", call => call.Arguments.Text("n") == "auto" ? call : call.With("n", "1").With("A3", "0"))),
        new("slots-consume-d2", "Spends D2 bits on the sync slots, at both ends", ["MRQ-09"],
            () => new MultiresQamModem { Payload = new GreedySlots() }),
        new("phase-frozen", "Holds the carrier phase after the unique word", ["MRQ-09", "MRQ-10"],
            () => Good.Forcing("carrier", "uw")),
        new("hard-decisions", "Feeds the Viterbi decoder signs only", ["MRQ-11"],
            () => new MultiresQamModem { Payload = new() { Codec = new HardDecisions() } }),
        new("always-good", "Flags every packet good", ["MRQ-11", "MRQ-24"],
            () => new MultiresQamModem { Payload = new() { Codec = new AlwaysGood() } }),
        new("high-band-inverted", "Does not alternate the sign of a high band", ["MRQ-19", "MRQ-20"],
            () => new MultiresQamModem { Picture = new NoAlternation() }),
        new("saver-ignored", "Plans the uplink like the downlink", ["MRQ-21"], () => Good.Forcing("link", "down")),
        new("empty-guard", "Sends silence in place of the cyclic prefix", ["MRQ-22"],
            () => Good.Spoiling("multires-qam/tx", SilenceGuards)),
        new("m-kept", "Keeps m from the previous frame", ["MRQ-24"],
            () => Remembering((previous, header) => header with { Order = previous.Order, ShiftSteps = previous.ShiftSteps })),
        new("n-kept", "Keeps n from the previous frame, where the new m allows it", ["MRQ-24"],
            () => Remembering((previous, header) =>
                previous.Shift < ShiftedQam.OuterLevel(header.Order)
                    ? header with { ShiftSteps = previous.ShiftSteps }
                    : header)),
    ];

    private static IModem Instead(string function, Func<FunctionCall, FunctionCall> change) =>
        Good.Spoiling($"multires-qam/{function}", (call, _) => Good.Run(change(call)));

    private static IModem Relabelling(string kind, int order, Converter<int, int> relabel) => Instead("map", call =>
        call.Arguments.Text("kind") == kind && call.Arguments.Integer("m") == order
            ? new FunctionCall(call.Function, call.Arguments, new BitStream(
                Bits.FromWords(Array.ConvertAll(Bits.ToWords(call.Bits, int.Log2(order)), relabel), int.Log2(order))))
            : call);

    private static MultiresQamModem Remembering(Func<FrameHeader, FrameHeader, FrameHeader> mix) => new()
    {
        ModeControl = frames =>
            frames.Select((frame, index) => frame with { Header = mix(frames[Math.Max(0, index - 1)].Header, frame.Header) }),
    };

    private static DataStream ScaleAsUniform(FunctionCall call, DataStream good)
    {
        var unscaled = call.With("norm", "none");
        double PowerOf(FunctionCall settings) => Samples.MeanPower(MultiresQamModem.SetOf(settings.Arguments).Points);
        double gain = Math.Sqrt(PowerOf(unscaled) / PowerOf(unscaled.With("n", "1").With("A3", "0")));
        return call.Arguments.Text("norm") == "mean" ? new IqStream(Samples.Scaled(((IqStream)good).Samples, gain)) : good;
    }

    private static DataStream SilenceGuards(FunctionCall call, DataStream good) => call.Arguments.Text("profile") == "ofdm"
        ? new IqStream([.. ((IqStream)good).Samples.Select((sample, n) =>
            n % MultiCarrier.Ofdm.SymbolLength < MultiCarrier.Ofdm.PrefixLength ? Complex32.Zero : sample)])
        : good;

    private sealed class GreedySlots : Payload
    {
        protected override bool TakesFineBits(FrameHeader header, int symbol) => true;
    }

    private sealed class HardDecisions : LayerCodec
    {
        public override TransportPacket Decode(float[] soft, Layer layer, int order) =>
            base.Decode(Bits.ToSoft(Bits.FromSoft(soft)), layer, order);
    }

    private sealed class AlwaysGood : LayerCodec
    {
        public override TransportPacket Decode(float[] soft, Layer layer, int order) =>
            base.Decode(soft, layer, order) with { Good = true };
    }

    private sealed class NoAlternation : PictureLayers
    {
        protected override int HighBandSign(int index) => 1;
    }
}
