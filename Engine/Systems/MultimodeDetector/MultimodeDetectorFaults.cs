using System.Text.Json.Nodes;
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
            () => new MultimodeDetectorModem().Forcing(MultimodeDetectorSystem.Decimation, DecimationMethod.Simple)),
        new("coarse-shift", "Shifts its oscillator by whole samples of the converter", ["MMD-05", "MMD-06"],
            () => new MultimodeDetectorModem { Synchroniser = new CoarseShifts() }),
        new("weights-reversed", "Applies the first weight to a block's first sample", ["MMD-07"],
            () => new MultimodeDetectorModem().Misreading(MultimodeDetectorSystem.Weights, Reversed)),
        new("roll-off-stuck", "Keeps a roll-off of 0.5 for 16QAM", ["MMD-08"], () => With(new StuckRollOff())),
        new("variables-late", "Applies new variables one segment late", ["MMD-09", "MMD-13"], () => With(new LateVariables())),
        new("agc-frozen", "Holds the gain that suits a signal of nominal level", ["MMD-11"], () => With(new FrozenAgc())),
    ];

    private static MultimodeDetectorModem With(Detector detector) => new() { Detector = detector };

    private static JsonNode Reversed(JsonNode list) => Message.List(list.AsArray().Reverse().Select(item => item?.DeepClone()));

    private sealed class CoarseShifts : Synchroniser
    {
        protected override IEnumerable<int> Shifts(int factor, double cyclesPerSample) =>
            base.Shifts(factor, cyclesPerSample).Where(shift => shift % factor == 0);
    }

    private sealed class StuckRollOff : Detector
    {
        protected override PolyphaseFilter MatchedFilter(double rollOff) => base.MatchedFilter(Keying.Qpsk.RollOff);
    }

    private sealed class LateVariables : Detector
    {
        protected override Detection?[] DetectAll(float[] signal, PlacedSegment?[] segments)
        {
            var late = new PlacedSegment?[segments.Length];
            Mode? previous = null;
            for (int i = 0; i < segments.Length; i++)
            {
                if (segments[i] is { } segment)
                {
                    late[i] = segment with { Mode = previous ?? segment.Mode };
                    previous = segment.Mode;
                }
            }

            return base.DetectAll(signal, late);
        }
    }

    private sealed class FrozenAgc : Detector
    {
        protected override double AgcGain(Mode mode, double peak) => 0.4;
    }

    private sealed class UnscaledInterpolator : Interpolator
    {
        protected override float[] BySpectrum(float[] y, int factor) =>
            Samples.Scaled(base.BySpectrum(y, factor), 1.0 / factor);
    }
}
