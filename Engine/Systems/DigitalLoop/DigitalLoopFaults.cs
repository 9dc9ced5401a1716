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
            () =>
                new DigitalLoopModem { Format = arguments =>
                    BurstFormat.From(arguments) with { WordOrder = BitOrder.LsbFirst } }),
        new("zero-reverses", "Reverses the phase for a 0, in both directions", ["DLT-01"],
            () => new DigitalLoopModem { LineBits = bits => Array.ConvertAll(bits, bit => (byte)(1 - bit)) }),
        new("absolute-phase", "Takes the reference symbol's phase for granted, so swapped wires break it", ["DLT-03"],
            () => new DigitalLoopModem { Detector = new AbsolutePhase() }),
        new("minimum-length-only", "Takes any burst that is long enough", ["DLT-04"],
            () => new DigitalLoopModem { Detector = new SyncDetector { RequiresEnd = false } }),
        new("parity-without-signalling", "Leaves the signalling bits out of the parity", ["DLT-01", "DLT-05"],
            () =>
                new DigitalLoopModem { Format = arguments => BurstFormat.From(arguments) with { ParityCoversSignals = false } }),
        new("threshold-high", "Needs 0.1 V", ["DLT-03", "DLT-07"],
            () => new DigitalLoopModem { Detector = new SyncDetector { ThresholdVolts = 0.1 } }),
        new("signalling-early", "Latches the signalling bits with the words, a frame early", ["DLT-08", "DLT-09"],
            () => new DigitalLoopModem { Assemble = (before, _) => before }),
        new("slave-free-runs", "Replies every 125 µs of its own clock after its first sync", ["DLT-09"],
            () =>
                new DigitalLoopModem { ReplyStart = (bursts, number) =>
                    bursts[0].Sync + (number * BurstModulator.SamplesPerFrame) }),
        new("hears-own-echo", "Listens on two wires while it sends", ["DLT-11"],
            () => new DigitalLoopModem { DeafWhileSending = false }),
    ];

    private sealed class AbsolutePhase : SyncDetector
    {
        protected override Complex32 Reference(Complex32 firstSlot) => Complex32.ImaginaryOne;
    }
}
