using MathNet.Numerics;
using TestBench.Engine.Coding;
using TestBench.Engine.Functions;

namespace TestBench.Engine.Systems.DigitalLoop;

/// <summary>Mistakes that an implementer of WO 83/02379 could make.</summary>
internal static class DigitalLoopFaults
{
    public static SeededFault[] All { get; } =
    [
        new("lsb-first", "Sends and receives words least significant bit first", ["DLT-01"],
            () => new DigitalLoopModem { Codec = new FrameCodec { WordOrder = BitOrder.LsbFirst } }),
        new("zero-reverses", "Reverses the phase for a 0, in both directions", ["DLT-01"],
            () => new DigitalLoopModem { Codec = new InvertedBits() }),
        new("absolute-phase", "Takes the reference symbol's phase for granted, so swapped wires break it", ["DLT-03"],
            () => new DigitalLoopModem { Detector = new AbsolutePhase() }),
        new("minimum-length-only", "Takes any burst that is long enough", ["DLT-04"],
            () => new DigitalLoopModem { Detector = new NoEndNeeded() }),
        new("parity-without-signalling", "Leaves the signalling bits out of the parity", ["DLT-01", "DLT-05"],
            () => new DigitalLoopModem { Codec = new ParityOfWords() }),
        new("threshold-high", "Needs 0.1 V", ["DLT-03", "DLT-07"],
            () => new DigitalLoopModem { Detector = new SyncDetector { ThresholdVolts = 0.1 } }),
        new("signalling-early", "Latches the signalling bits with the words, a frame early", ["DLT-08", "DLT-09"],
            () => new DigitalLoopModem { Sequencer = new EarlySignalling() }),
        new("slave-free-runs", "Replies every 125 µs of its own clock after its first sync", ["DLT-09"],
            () => new DigitalLoopModem { Sequencer = new FreeRunningSlave() }),
        new("hears-own-echo", "Listens on two wires while it sends", ["DLT-11"],
            () => new DigitalLoopModem { Sequencer = new NeverDeaf() }),
    ];

    private sealed class AbsolutePhase : SyncDetector
    {
        protected override byte[] Demodulate(Complex32[] slots) => base.Demodulate([Complex32.ImaginaryOne, .. slots[1..]]);
    }

    private sealed class NoEndNeeded : SyncDetector
    {
        protected override bool HasEdges(float[] power, int first, int last, float edgePower) =>
            power[first - BurstModulator.SamplesPerSymbol] < edgePower && power[first] >= edgePower && power[last] >= edgePower;
    }

    private sealed class InvertedBits : FrameCodec
    {
        public override byte[] Pack(LoopFrame frame, BurstFormat format) => Inverted(base.Pack(frame, format));

        public override ReceivedFrame Unpack(byte[] bits, BurstFormat format) => base.Unpack(Inverted(bits), format);

        private static byte[] Inverted(byte[] bits) => Array.ConvertAll(bits, bit => (byte)(1 - bit));
    }

    private sealed class ParityOfWords : FrameCodec
    {
        protected override byte ParityBit(ReadOnlySpan<byte> fields, BurstFormat format) =>
            base.ParityBit(fields[..^format.Signals], format);
    }

    private sealed class EarlySignalling : Sequencer
    {
        public override LoopFrame Assemble(LoopFrame before, LoopFrame now) => before;
    }

    private sealed class FreeRunningSlave : Sequencer
    {
        public override int ReplyStart(IReadOnlyList<Burst> heard, int number) =>
            heard[0].Sync + (number * BurstModulator.SamplesPerFrame);
    }

    private sealed class NeverDeaf : Sequencer
    {
        public override int DeafSamples(BurstFormat format) => 0;
    }
}
