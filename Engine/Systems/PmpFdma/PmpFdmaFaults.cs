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
            () => new PmpFdmaModem { Allocator = new HalfGainAllocator() }),
        new("equal-power", "Gives carriers equal power, not equal density", ["PMF-05"],
            () => new PmpFdmaModem { Modulator = new EqualPower() }),
        new("whole-samples", "Rounds the samples of a symbol to a whole number", ["PMF-05"],
            () => new PmpFdmaModem { Modulator = new WholeSamples() }),
        new("pulse-cut", "Cuts the pulse to ±4 symbols", ["PMF-06", "PMF-11"],
            () => new PmpFdmaModem { Modulator = new CutPulse() }),
        new("natural-labels", "Labels the points in counting order", ["PMF-05", "PMF-07", "PMF-08"],
            () => new PmpFdmaModem { Modulations = FdmaChannel.Modulations.Keys.ToDictionary(name => name, NaturalLabels) }),
        new("no-tracking", "Holds the phase that the preamble ends with", ["PMF-08"],
            () => new PmpFdmaModem { Demodulator = new HeldPhase { LoopBandwidth = 0 } }),
    ];

    // QAM is Gray-coded on each rail, and PSK as a whole.
    private static Constellation NaturalLabels(string modulation)
    {
        var gray = FdmaChannel.Modulations[modulation];
        int lowBits = modulation.StartsWith("qam", StringComparison.Ordinal) ? gray.BitsPerSymbol / 2 : 0;
        var points = new Complex32[gray.Points.Length];
        for (int label = 0; label < points.Length; label++)
        {
            int high = Constellation.Gray(label >> lowBits);
            int low = Constellation.Gray(label & ((1 << lowBits) - 1));
            points[label] = gray[(high << lowBits) | low];
        }

        return Constellation.FromPoints(points);
    }

    // The symbols keep their nominal times and the signal its length, so that only the shape is wrong.
    private static Complex32[] Misshapen(FdmaChannel channel, Complex32[] symbols, ShapedCarrier wrong)
    {
        var samples = wrong.Modulate(symbols, channel.Power, delaySymbols: channel.Carrier.Span - wrong.Span);
        return Padding.Slice<Complex32>(samples, 0, channel.Carrier.Length(symbols.Length));
    }

    private sealed class BitRateAllocator : Allocator
    {
        protected override double SlotKhz(Request request) => base.SlotKhz(request with { Modulation = "psk2" });
    }

    private sealed class EdgeAllocator : Allocator
    {
        protected override double LowerEdgeKhz(double usedKhz, double bandKhz) => -bandKhz / 2;
    }

    private sealed class StoppingAllocator : Allocator
    {
        protected override bool HasRoom(ChannelPlan soFar, double widthKhz, double bandKhz) =>
            soFar.Refused.Count == 0 && base.HasRoom(soFar, widthKhz, bandKhz);
    }

    private sealed class HalfGainAllocator : Allocator
    {
        protected override double GainDb(double km) => Decibels.FromPower(km);
    }

    private sealed class EqualPower : Modulator
    {
        public override Complex32[] Modulate(FdmaChannel channel, Complex32[] symbols) =>
            channel.Carrier.Modulate(symbols, Decibels.ToPower(channel.GainDb));
    }

    private sealed class WholeSamples : Modulator
    {
        public override Complex32[] Modulate(FdmaChannel channel, Complex32[] symbols)
        {
            double roundedRateHz = FdmaChannel.SampleRateHz / Math.Round(channel.Carrier.SamplesPerSymbol);
            return Misshapen(channel, symbols, channel.Carrier with { SymbolRateHz = roundedRateHz });
        }
    }

    private sealed class CutPulse : Modulator
    {
        public override Complex32[] Modulate(FdmaChannel channel, Complex32[] symbols) =>
            Misshapen(channel, symbols, channel.Carrier with { Span = 4 });
    }

    private sealed class HeldPhase : Demodulator
    {
        protected override PhaseLockedLoop StartLoop(double phaseRadians, double radiansPerSymbol) =>
            base.StartLoop(phaseRadians, radiansPerSymbol: 0);
    }
}
