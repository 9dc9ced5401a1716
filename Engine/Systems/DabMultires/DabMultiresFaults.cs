using MathNet.Numerics;
using TestBench.Engine.Coding;
using TestBench.Engine.Dsp;
using TestBench.Engine.Functions;

namespace TestBench.Engine.Systems.DabMultires;

/// <summary>Mistakes that an implementer of EP 0 869 649 B1 could make.</summary>
internal static class DabMultiresFaults
{
    private static readonly DabMultiresModem Good = new();

    public static SeededFault[] All { get; } =
    [
        new("dispersal-runs-on", "Does not restart DAB's dispersal in each frame, at both ends", ["DAB-01", "DAB-12"],
            () => new DabMultiresModem { Inner = new RunningDispersal() }),
        new("stages-swapped", "Disperses for DAB before the outer code of DVB, not after it", ["DAB-01"],
            () => Good.Spoiling("dab-multires/encode", DisperseFirst)),
        new("overlay-in-recursion", "Feeds the overlay into the differential recursion", ["DAB-02", "DAB-03"],
            () => new DabMultiresModem { Modulator = new Recursive() }),
        new("no-power-scaling", "Lets the overlay raise the power", ["DAB-02", "DAB-03"],
            () => new DabMultiresModem { Modulator = new Unscaled() }),
        new("natural-amplitudes", "Counts the amplitudes in binary, not in Gray order", ["DAB-03"],
            () => new DabMultiresModem { Modulator = new NaturalLabels() }),
        new("overlay-on-reference", "Puts an overlay on the reference symbol too", ["DAB-03"],
            () => new DabMultiresModem { Modulator = new OverlaidReference() }),
        new("one-amplitude", "Has one amplitude estimate for all carriers", ["DAB-07"],
            () => new DabMultiresModem { Demodulator = new FlatEstimate() }),
        new("fractional-offset-only", "Corrects the carrier only within half a spacing", ["DAB-08"],
            () => new DabMultiresModem { Synchroniser = new FractionOnly() }),
        new("no-frame-search", "Takes the first sample for the start of a frame", ["DAB-08"], () =>
            Good.Forcing("sync", "false")),
        new("hard-decisions", "Feeds the Viterbi decoder signs only", ["DAB-09"],
            () => Good.Spoiling("dab-multires/decode", (call, _) => Good.Run(
                new FunctionCall(call.Function, call.Arguments, new RealStream(Bits.ToSoft(Bits.FromSoft(call.Real))))))),
    ];

    private static BitStream DisperseFirst(FunctionCall call, DataStream good)
    {
        byte[] packets = Bits.ToBytes(Lfsr.Dab().Whiten(Bits.FromBytes(call.Bytes)));
        for (int start = 0; start < packets.Length; start += TransportPacket.Length)
        {
            packets[start] = OuterCode.SyncByte;
        }

        return new BitStream(new NoDispersal().Encode(OuterCode.Encode(packets), DabMultiresModem.ProfileOf(call.Arguments)));
    }

    private sealed class NoDispersal : InnerCode
    {
        protected override byte[] Disperse(ReadOnlySpan<byte> bits, int frame) => bits.ToArray();
    }

    private sealed class RunningDispersal : InnerCode
    {
        private Lfsr _sequence = Lfsr.Dab();

        protected override byte[] Disperse(ReadOnlySpan<byte> bits, int frame) =>
            (_sequence = frame == 0 ? Lfsr.Dab() : _sequence).Whiten(bits);
    }

    private sealed class Recursive : Modulator
    {
        private readonly Complex32[] _earlierFactors = new Complex32[ModeOne.Carriers];

        protected override void Send(Complex32[] cells, int[] phases, int symbol, Span<Complex32> samples)
        {
            for (int cell = 0; cell < cells.Length; cell++)
            {
                cells[cell] *= symbol == 0 ? Complex32.One : _earlierFactors[cell];
                _earlierFactors[cell] = cells[cell] * ModeOne.Eighths[phases[cell]].Conjugate();
            }

            base.Send(cells, phases, symbol, samples);
        }
    }

    private sealed class Unscaled : Modulator
    {
        // Before scaling, the factors of am and qam average to one.
        protected override Complex32[] FactorsOf(Overlay overlay) => overlay.Factors() is var factors && overlay.Type == "psk"
            ? factors
            : Array.ConvertAll(factors, factor => factor / factors.Average(other => other.Real));
    }

    private sealed class NaturalLabels : Modulator
    {
        protected override Complex32[] FactorsOf(Overlay overlay) =>
            overlay.Factors() is var factors && overlay.Type == "qam"
                ? factors
                : [factors[0], factors[1], factors[3], factors[2]];
    }

    private sealed class OverlaidReference : Modulator
    {
        private Complex32[] _factors = [];

        protected override Complex32[] FactorsOf(Overlay overlay) => _factors = overlay.Factors();

        protected override void Send(Complex32[] cells, int[] phases, int symbol, Span<Complex32> samples) =>
            base.Send(symbol == 0 ? [.. cells.Select((cell, index) => cell * _factors[index % 4])] : cells, phases, symbol,
                samples);
    }

    private sealed class FlatEstimate : Demodulator
    {
        protected override Complex32[] ChannelOf(Complex32[] reference)
        {
            float level = (float)Math.Sqrt(Samples.MeanPower(reference));
            return Array.ConvertAll(reference, gain => level * Phase.Phasor(gain.Phase));
        }
    }

    private sealed class FractionOnly : Synchroniser
    {
        protected override int WholeCarriers(Complex32[] bins) => 0;
    }
}
