using MathNet.Numerics;
using TestBench.Engine.Dsp;
using TestBench.Engine.Functions;

namespace TestBench.Engine.Systems.DectMultimod;

/// <summary>Mistakes at the junction of two modulations.</summary>
internal static class DectMultimodFaults
{
    public static SeededFault[] All { get; } =
    [
        new("psk-restarts", "Starts each modulator from phase 0, as the prior art does", ["DMM-01", "DMM-03", "DMM-04", "DMM-07"],
            () => Seeding(PhaseComputer.PriorArt)),
        new("seed-early", "Takes the starting phase one bit early", ["DMM-03", "DMM-04"],
            () => Seeding(new EarlySeed())),
        new("index-assumed", "Computes the starting phase for h = 0.5, whatever h is", ["DMM-03"],
            () => Seeding(new AssumedIndex())),
        new("gfsk-restarts", "Does not seed the GFSK modulator when the frame returns to it", ["DMM-13"],
            () => Seeding(new UnseededGfsk())),
        new("index-high", "Deviates 3 % too far", ["DMM-02", "DMM-06"],
            () => new DectMultimodModem().Misreading(DectMultimodSystem.ModulationIndex, index => 1.03 * index)),
        new("filter-cut", "Cuts the root raised cosine to ±2 symbols", ["DMM-05"],
            () => new DectMultimodModem { Transmitter = new() { Shaper = Cut(span: 2) } }),
        new("psk-late", "Has a PSK chain that is 4 samples late", ["DMM-07"],
            () => new DectMultimodModem { Transmitter = new LatePsk() }),
        new("psk-weak", "Sends PSK at 0.707 of the GFSK amplitude", ["DMM-07"],
            () => new DectMultimodModem { Transmitter = new WeakPsk() }),
        new("reference-reset", "Resets the detector's reference at the junction", ["DMM-08", "DMM-10"],
            () => new DectMultimodModem { Receiver = new ResetReference() }),
        new("gain-on-both", "Applies the preset gain to the first interval too", ["DMM-12"],
            () => new DectMultimodModem { Receiver = new GainOnBoth() }),
        new("gain-inverted", "Divides by the preset gain", ["DMM-12"],
            () => new DectMultimodModem().Misreading(DectMultimodSystem.Gain, gain => 1 / gain)),
    ];

    private static FirInterpolator Cut(int span)
    {
        bool IsKept(int tap) => tap >= FrameFormat.Instant(-span) && tap <= FrameFormat.Instant(span);
        return new FirInterpolator([.. FrameFormat.Pulse.Select((tap, n) => IsKept(n) ? tap : 0)], FrameFormat.SamplesPerSymbol);
    }

    private static DectMultimodModem Seeding(PhaseComputer computer) => new() { Transmitter = new() { Computer = computer } };

    private sealed class EarlySeed : PhaseComputer
    {
        public override double Seed(Interval interval, double[] phases) =>
            interval.FirstSymbol < 2 ? 0 : phases[interval.FirstSymbol - 2];
    }

    private sealed class AssumedIndex : PhaseComputer
    {
        protected override double[] PhaseChanges(Interval interval, double index) => base.PhaseChanges(interval, index: 0.5);
    }

    private sealed class UnseededGfsk : PhaseComputer
    {
        public override double Seed(Interval interval, double[] phases) =>
            interval.Keying == Keying.Gfsk ? 0 : base.Seed(interval, phases);
    }

    private sealed class LatePsk : Transmitter
    {
        protected override Complex32[] LinearChain(double[] phases)
        {
            var samples = base.LinearChain(phases);
            return Padding.Slice<Complex32>(samples, -4, samples.Length);
        }
    }

    private sealed class WeakPsk : Transmitter
    {
        protected override Complex32[] LinearChain(double[] phases) => Samples.Scaled(base.LinearChain(phases), 0.707);
    }

    private sealed class ResetReference : Receiver
    {
        protected override Complex32[] Turns(Complex32[] sampled, Interval interval)
        {
            var turns = base.Turns(sampled, interval);
            if (interval.FirstSymbol > 0)
            {
                turns[0] = sampled[interval.FirstSymbol + 1];
            }

            return turns;
        }
    }

    private sealed class GainOnBoth : Receiver
    {
        protected override double GainOf(Interval interval, double preset) => preset;
    }
}
