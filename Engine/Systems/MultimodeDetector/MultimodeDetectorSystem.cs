using TestBench.Engine.Functions;

namespace TestBench.Engine.Systems.MultimodeDetector;

/// <summary>
/// The device functions of multimode-detector: one software detector for several modulations, rates and carriers.
/// </summary>
internal static class MultimodeDetectorSystem
{
    private static readonly StreamType If = StreamType.Real(Mode.SampleRateHz);
    private static readonly Parameter Carrier = Parameter.Real("f", 80_300, 4000, 252_000);
    private static readonly Parameter Factor = Parameter.Integer("n", 1, 1, 32);
    private static readonly Parameter Method = Parameter.Choice("method", "fft", "linear", "quadratic", "adaptive");

    public static ModemSystem Definition { get; } = new(
        "multimode-detector",
        [
            new("multimode-detector/interpolate", "Raises the sample rate n times", If, StreamType.Real(), Factor, Method),
            new("multimode-detector/quad-demod", "Interpolates, mixes to baseband and decimates", If,
                StreamType.Iq(Mode.SampleRateHz),
                Carrier, Parameter.Real("BL", 2, 0, 1000), Parameter.Real("phase", 0, -1000, 1000),
                Parameter.Integer("shift", 0, 0, 100_000),
                Factor, Method, Parameter.Choice("decimation", "simple", "mean")),
            new("multimode-detector/smooth", "One output for each block of M samples", StreamType.Iq(), StreamType.Iq(),
                Parameter.Integer("M", 4, 1, 256), Parameter.Choice("smoothing", "mean", "extract", "weighted", "adaptive"),
                Parameter.Json("weights", "[]", "a JSON list of M numbers"),
                Parameter.Json("training", "[]", "a JSON list of [I, Q]")),
            new("multimode-detector/sync", "A bare carrier to the oscillator's f, n and shift", If, StreamType.Message,
                Carrier, Factor, Parameter.Flag("auto", false)),
            new("multimode-detector/control", "A mode or service to the detector's variables", StreamType.Message,
                StreamType.Message),
            new("multimode-detector/detect", "Segments in changing modes to their bits, symbols or status", If, StreamType.Bits,
                Parameter.Json("schedule", "[]", "a JSON list of {modulation, B, f}, which repeats; empty for in-band headers"),
                Carrier, Parameter.Integer("frames", null, 1, 100_000), Parameter.Choice("output", "bits", "symbols", "segments"))
            {
                OutputFor = arguments => arguments.Text("output") switch
                {
                    "bits" => StreamType.Bits,
                    "symbols" => StreamType.Iq(),
                    _ => StreamType.Message,
                },
            },
        ],
        () => new MultimodeDetectorModem(),
        MultimodeDetectorFaults.All);
}
