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
            () => Good.ChangingAnswers(DabMultiresSystem.Encode, (call, _) => DisperseFirst(call))),
        new("overlay-in-recursion", "Feeds the overlay into the differential recursion", ["DAB-02", "DAB-03"],
            () => new DabMultiresModem { Modulator = new Recursive() }),
        new("no-power-scaling", "Lets the overlay raise the power", ["DAB-02", "DAB-03"],
            () => new DabMultiresModem { Modulator = new() { Mapper = new Unscaled() } }),
        new("natural-amplitudes", "Counts the amplitudes in binary, not in Gray order", ["DAB-03"],
            () => new DabMultiresModem { Modulator = new() { Mapper = new NaturalLabels() } }),
        new("overlay-on-reference", "Puts an overlay on the reference symbol too", ["DAB-03"],
            () => new DabMultiresModem { Modulator = new OverlaidReference() }),
        new("one-amplitude", "Has one amplitude estimate for all carriers", ["DAB-07"],
            () => new DabMultiresModem { Demodulator = new FlatEstimate() }),
        new("fractional-offset-only", "Corrects the carrier only within half a spacing", ["DAB-08"],
            () => new DabMultiresModem { Synchroniser = new FractionOnly() }),
        new("no-frame-search", "Takes the first sample for the start of a frame", ["DAB-08"],
            () => Good.Forcing(DabMultiresSystem.Sync, false)),
        new("hard-decisions", "Feeds the Viterbi decoder signs only", ["DAB-09"],
            () => Good.ChangingCalls(DabMultiresSystem.Decode, SignsOnly)),
    ];

    private static FunctionCall SignsOnly(FunctionCall call) => call.On(new RealStream(Bits.ToSoft(Bits.FromSoft(call.Real))));

    private static BitStream DisperseFirst(FunctionCall call)
    {
        byte[] packets = Bits.ToBytes(Lfsr.Dab().Whiten(Bits.FromBytes(call.Bytes)));
        for (int start = 0; start < packets.Length; start += TransportPacket.Length)
        {
            packets[start] = OuterCode.SyncByte;
        }

        return new BitStream(new NoDispersal().Encode(OuterCode.Encode(packets), DabMultiresSystem.ProfileOf(call)));
    }

    private sealed class NoDispersal : InnerCode
    {
        protected override byte[] Disperse(ReadOnlySpan<byte> bits, int frame) => bits.ToArray();
    }

    private sealed class RunningDispersal : InnerCode
    {
        private Lfsr _sequence = Lfsr.Dab();

        protected override byte[] Disperse(ReadOnlySpan<byte> bits, int frame)
        {
            if (frame == 0)
            {
                _sequence = Lfsr.Dab();
            }

            return _sequence.Whiten(bits);
        }
    }

    private sealed class Recursive : Modulator
    {
        private readonly Complex32[] _earlierFactors = new Complex32[ModeOne.Carriers];

        protected override void AddOverlay(Complex32[] cells, int symbol, ReadOnlySpan<byte> secondStream, Complex32[] factors)
        {
            Complex32[] plain = [.. cells];
            base.AddOverlay(cells, symbol, secondStream, factors);
            for (int cell = 0; cell < cells.Length; cell++)
            {
                cells[cell] *= symbol == 0 ? Complex32.One : _earlierFactors[cell];
                _earlierFactors[cell] = cells[cell] * plain[cell].Conjugate();
            }
        }
    }

    private sealed class Unscaled : OverlayMapper
    {
        protected override double RmsOf(Overlay overlay) => 1;
    }

    private sealed class NaturalLabels : OverlayMapper
    {
        protected override int LevelOf(int label) => (2 * label) - 3;
    }

    private sealed class OverlaidReference : Modulator
    {
        protected override void AddOverlay(Complex32[] cells, int symbol, ReadOnlySpan<byte> secondStream, Complex32[] factors)
        {
            if (symbol > 0)
            {
                base.AddOverlay(cells, symbol, secondStream, factors);
                return;
            }

            for (int cell = 0; cell < cells.Length; cell++)
            {
                cells[cell] *= factors[cell % factors.Length];
            }
        }
    }

    private sealed class FlatEstimate : Demodulator
    {
        protected override ChannelEstimate EstimateChannel(Complex32[] reference)
        {
            float level = (float)Math.Sqrt(Samples.MeanPower(reference));
            return base.EstimateChannel(Array.ConvertAll(reference, gain => level * Phase.Phasor(gain.Phase)));
        }
    }

    private sealed class FractionOnly : Synchroniser
    {
        protected override int WholeCarriers(Complex32[] bins) => 0;
    }
}
