using TestBench.Engine.Channels;
using TestBench.Engine.Dsp;
using TestBench.Engine.Functions;

namespace TestBench.Engine.Systems.MultimodeDetector;

/// <summary>Mistakes that an implementer of EP 0 774 850 could make.</summary>
internal static class MultimodeDetectorFaults
{
    public static SeededFault[] All { get; } =
    [
        new("printed-sign", "Turns its oscillator the way eq. 7 prints it", ["MMD-02", "MMD-08"],
            () => With(new() { Demodulator = new() { Sign = +1 } })),
        new("fft-unscaled", "Does not scale the padded spectrum by n", ["MMD-01", "MMD-03"],
            () => With(new() { Demodulator = new() { Interpolator = new UnscaledInterpolator() } })),
        new("never-averages", "Decimates by keeping samples where the mean is asked for", ["MMD-04"],
            () => new MultimodeDetectorModem().Forcing("decimation", "simple")),
        new("coarse-shift", "Shifts its oscillator by whole samples of the converter", ["MMD-05", "MMD-06"],
            () => new MultimodeDetectorModem { Synchroniser = new() { ShiftStep = factor => factor } }),
        new("weights-reversed", "Applies the first weight to a block's first sample", ["MMD-07"],
            () => new MultimodeDetectorModem().Misreading("weights",
                arguments => Message.List(arguments.Json("weights").AsArray().Reverse().Select(each => each?.DeepClone()))
                    .ToJsonString())),
        new("roll-off-stuck", "Keeps a roll-off of 0.5 for 16QAM", ["MMD-08"], () => With(new() { RollOff = _ => 0.5 })),
        new("variables-late", "Applies new variables one segment late", ["MMD-09", "MMD-13"],
            () => With(new() { Applied = (previous, _) => previous })),
        new("agc-frozen", "Holds the gain that suits a signal of nominal level", ["MMD-11"],
            () => With(new() { Agc = (_, _) => 0.4 })),
    ];

    private static MultimodeDetectorModem With(Detector detector) => new() { Detector = detector };

    private sealed class UnscaledInterpolator : Interpolator
    {
        protected override float[] BySpectrum(float[] y, int factor) =>
            Samples.Scaled(base.BySpectrum(y, factor), 1.0 / factor);
    }
}
