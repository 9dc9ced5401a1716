using MathNet.Numerics;
using TestBench.Engine.Dsp;
using TestBench.Engine.Functions;
using TestBench.Engine.Modulation;

namespace TestBench.Engine.Systems.PmpFdma;

/// <summary>Mistakes that an implementer of EP 0 772 923 could make.</summary>
internal static class PmpFdmaFaults
{
    public static SeededFault[] All { get; } =
    [
        new("slot-from-bit-rate", "Sizes a slot by the bit rate, not the symbol rate", ["PMF-02", "PMF-12"],
            () => new PmpFdmaModem { Allocator = new BitRateAllocator() }),
        new("packed-from-edge", "Packs the channels from the edge of the band", ["PMF-01"],
            () => new PmpFdmaModem { Allocator = new EdgeAllocator() }),
        new("stops-at-refusal", "Admits nobody after the first refusal", ["PMF-03"],
            () => new PmpFdmaModem { Allocator = new StoppingAllocator() }),
        new("gain-10-log", "Raises the gain by 10·log10 of the distance", ["PMF-09", "PMF-10"],
            () => new PmpFdmaModem { Allocator = new() { GainDb = Decibels.FromPower } }),
        new("equal-power", "Gives carriers equal power, not equal density", ["PMF-05"],
            () => new PmpFdmaModem { Modulator = (channel, symbols) =>
                channel.Carrier.Modulate(symbols, Decibels.ToPower(channel.GainDb)) }),
        new("whole-samples", "Rounds the samples of a symbol to a whole number", ["PMF-05"],
            () => Shaping(
                carrier => carrier with { SymbolRateHz = carrier.SampleRateHz / Math.Round(carrier.SamplesPerSymbol) })),
        new("pulse-cut", "Cuts the pulse to ±4 symbols", ["PMF-06", "PMF-11"],
            () => Shaping(carrier => carrier with { Span = 4 })),
        new("natural-labels", "Labels the points in counting order", ["PMF-05", "PMF-07", "PMF-08"],
            () => new PmpFdmaModem { Points = NaturalLabels }),
        new("no-tracking", "Holds the phase that the preamble ends with", ["PMF-08"],
            () => new PmpFdmaModem { Demodulator = new() { LoopBandwidth = 0, StartingRate = _ => 0 } }),
    ];

    // The symbols keep their nominal times, so that only the shape is wrong.
    private static PmpFdmaModem Shaping(Func<ShapedCarrier, ShapedCarrier> spoil) => new()
    {
        Modulator = (channel, symbols) => spoil(channel.Carrier) is var carrier
            ? Padding.Slice<Complex32>(
                carrier.Modulate(symbols, channel.Power, channel.Carrier.Span - carrier.Span), 0,
                channel.Carrier.Length(symbols.Length))
            : [],
    };

    private static Constellation NaturalLabels(Channel channel)
    {
        int lowBits = channel.Modulation.StartsWith("qam", StringComparison.Ordinal) ? channel.Points.BitsPerSymbol / 2 : 0;
        return Constellation.FromPoints([.. Enumerable.Range(0, channel.Points.Points.Length).Select(label =>
            channel.Points[(Constellation.Gray(label >> lowBits) << lowBits) | Constellation.Gray(
                label & ((1 << lowBits) - 1))])]);
    }

    private sealed class BitRateAllocator : Allocator
    {
        protected override double SlotKhz(Request request, double symbolRateKbd) => base.SlotKhz(request, request.RateKbps);
    }

    private sealed class EdgeAllocator : Allocator
    {
        protected override double LowerEdgeKhz(double usedKhz, double bandKhz) => -bandKhz / 2;
    }

    private sealed class StoppingAllocator : Allocator
    {
        protected override bool Admits(bool fits, int refusalsSoFar) => fits && refusalsSoFar == 0;
    }
}
