using System.Text.Json.Nodes;
using MathNet.Numerics;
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
            () => Relabelling(SignalKind.Qam, 16, label => label ^ (~label >> 2 & 3))),
        new("d3-gray", "Gray-codes the D3 bits of 64 points", ["MRQ-01", "MRQ-03"],
            () => Relabelling(SignalKind.Qam, 64, label => label ^ (label >> 2 & 3))),
        new("ask-mirrored", "Mirrors the labels of 4-ASK like those of QAM", ["MRQ-14"],
            () => Relabelling(SignalKind.Ask, 4, label => label ^ (~label >> 1 & 1))),
        new("uniform-power", "Scales the power as if n were 1", ["MRQ-03"],
            () => Good.ChangingAnswers(MultiresQamSystem.Map, ScaleAsUniform)),
        new("uniform-thresholds", "Leaves the slicer's thresholds where uniform QAM has them", ["MRQ-05", "MRQ-06", "MRQ-07"],
            () => Good.ChangingCalls(MultiresQamSystem.Demap, AsUniform)),
        new("slots-consume-d2", "Spends D2 bits on the sync slots, at both ends", ["MRQ-09"],
            () => new MultiresQamModem { Payload = new GreedySlots() }),
        new("phase-frozen", "Holds the carrier phase after the unique word", ["MRQ-09", "MRQ-10"],
            () => Good.Forcing(MultiresQamSystem.Carrier, CarrierSource.UniqueWord)),
        new("hard-decisions", "Feeds the Viterbi decoder signs only", ["MRQ-11"],
            () => new MultiresQamModem { Payload = new() { Codec = new HardDecisions() } }),
        new("always-good", "Flags every packet good", ["MRQ-11", "MRQ-24"],
            () => new MultiresQamModem { Payload = new() { Codec = new AlwaysGood() } }),
        new("high-band-inverted", "Does not alternate the sign of a high band", ["MRQ-19", "MRQ-20"],
            () => new MultiresQamModem { Picture = new NoAlternation() }),
        new("saver-ignored", "Plans the uplink like the downlink", ["MRQ-21"],
            () => Good.Forcing(MultiresQamSystem.Link, LinkDirection.Down)),
        new("empty-guard", "Sends silence in place of the cyclic prefix", ["MRQ-22"],
            () => Good.ChangingAnswers(MultiresQamSystem.Tx, SilenceGuards)),
        new("m-kept", "Keeps m from the previous frame", ["MRQ-24"],
            () => new MultiresQamModem { Reader = new KeptOrder() }),
        new("n-kept", "Keeps n from the previous frame, where the new m allows it", ["MRQ-24"],
            () => new MultiresQamModem { Reader = new KeptShift() }),
    ];

    private static IModem Relabelling(SignalKind kind, int order, Converter<int, int> relabel) =>
        Good.ChangingCalls(MultiresQamSystem.Map, call =>
        {
            if (call.Get(MultiresQamSystem.Kind) != kind || call.Get(MultiresQamSystem.Order) != order)
            {
                return call;
            }

            int width = int.Log2(order);
            int[] labels = Array.ConvertAll(Bits.ToWords(call.Bits, width), relabel);
            return call.On(new BitStream(Bits.FromWords(labels, width)));
        });

    private static FunctionCall AsUniform(FunctionCall call) => call.Get(MultiresQamSystem.ShiftOrAuto) is null
        ? call
        : call.With(MultiresQamSystem.ShiftOrAuto.Is(1), MultiresQamSystem.FineStep.Is(0));

    private static DataStream ScaleAsUniform(FunctionCall call, DataStream good)
    {
        var mapping = MultiresQamSystem.MappingOf(call.Arguments);
        if (mapping.Norm != Scaling.Mean)
        {
            return good;
        }

        var unscaled = mapping with { Norm = Scaling.None };
        var uniform = unscaled with { Shift = 1, FineStep = 0 };
        double gain = Math.Sqrt(Samples.MeanPower(unscaled.Set().Points) / Samples.MeanPower(uniform.Set().Points));
        return new IqStream(Samples.Scaled(((IqStream)good).Samples, gain));
    }

    private static DataStream SilenceGuards(FunctionCall call, DataStream good)
    {
        if (call.Get(MultiresQamSystem.Profile) != FrameProfile.Ofdm)
        {
            return good;
        }

        static bool IsInPrefix(int sample) => sample % MultiCarrier.Ofdm.SymbolLength < MultiCarrier.Ofdm.PrefixLength;
        return new IqStream([.. ((IqStream)good).Samples.Select((sample, n) => IsInPrefix(n) ? Complex32.Zero : sample)]);
    }

    private abstract class RememberingReader : FrameReader
    {
        public override JsonObject Report(ReceivedFrame[] frames, Layer[] layout, Payload payload)
        {
            ReceivedFrame Misread(ReceivedFrame frame, int index) =>
                frame with { Header = Mix(frames[Math.Max(0, index - 1)].Header, frame.Header) };
            return base.Report([.. frames.Select(Misread)], layout, payload);
        }

        protected abstract FrameHeader Mix(FrameHeader previous, FrameHeader header);
    }

    private sealed class KeptOrder : RememberingReader
    {
        protected override FrameHeader Mix(FrameHeader previous, FrameHeader header) =>
            header with { Order = previous.Order, ShiftSteps = previous.ShiftSteps };
    }

    private sealed class KeptShift : RememberingReader
    {
        protected override FrameHeader Mix(FrameHeader previous, FrameHeader header) =>
            previous.Shift < ShiftedQam.OuterLevel(header.Order) ? header with { ShiftSteps = previous.ShiftSteps } : header;
    }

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
