using MathNet.Numerics;
using TestBench.Engine.Channels;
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
            () => Seeding(
                new() { Seed = (interval, phases) => interval.FirstSymbol < 2 ? 0 : phases[interval.FirstSymbol - 2] })),
        new("index-assumed", "Computes the starting phase for h = 0.5, whatever h is", ["DMM-03"],
            () => Seeding(new() { AssumedIndex = _ => 0.5 })),
        new("gfsk-restarts", "Does not seed the GFSK modulator when the frame returns to it", ["DMM-13"],
            () => Seeding(new() { Seed = (interval, phases) =>
                interval.Keying == Keying.Gfsk ? 0 : phases[interval.FirstSymbol - 1] })),
        new("index-high", "Deviates 3 % too far", ["DMM-02", "DMM-06"],
            () => new DectMultimodModem().Misreading("h", arguments => 1.03 * arguments.Real("h"))),
        new("filter-cut", "Cuts the root raised cosine to ±2 symbols", ["DMM-05"],
            () => new DectMultimodModem { Transmitter = new() { Shaper = Cut(span: 2) } }),
        new("psk-late", "Has a PSK chain that is 4 samples late", ["DMM-07"],
            () => new DectMultimodModem { Transmitter =
                new() { PskPath = samples => Padding.Slice<Complex32>(samples, -4, samples.Length) } }),
        new("psk-weak", "Sends PSK at 0.707 of the GFSK amplitude", ["DMM-07"],
            () => new DectMultimodModem { Transmitter = new() { PskPath = samples => Samples.Scaled(samples, 0.707) } }),
        new("reference-reset", "Resets the detector's reference at the junction", ["DMM-08", "DMM-10"],
            () => new DectMultimodModem { Receiver = new() { Handover = _ => Complex32.One } }),
        new("gain-on-both", "Applies the preset gain to the first interval too", ["DMM-12"],
            () => new DectMultimodModem { Receiver = new() { Gain = (_, preset) => preset } }),
        new("gain-inverted", "Divides by the preset gain", ["DMM-12"],
            () => new DectMultimodModem().Misreading("gain", arguments => 1 / arguments.Real("gain"))),
    ];

    private static FirInterpolator Cut(int span) => new(
        [.. FrameFormat.Pulse.Select((tap, n) => n >= FrameFormat.Instant(-span) && n <= FrameFormat.Instant(span) ? tap : 0)],
        FrameFormat.SamplesPerSymbol);

    private static DectMultimodModem Seeding(PhaseComputer computer) => new() { Transmitter = new() { Computer = computer } };
}
