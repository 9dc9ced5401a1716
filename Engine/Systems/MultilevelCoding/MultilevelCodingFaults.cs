using TestBench.Engine.Functions;
using TestBench.Engine.Modulation;

namespace TestBench.Engine.Systems.MultilevelCoding;

/// <summary>Mistakes that an implementer of EP 0 584 865 could make.</summary>
internal static class MultilevelCodingFaults
{
    public static SeededFault[] All { get; } =
    [
        new("peak-one", "Gives the multilevel symbols the peak of the two-level ones, not their power", ["MLC-02"],
            () => With(new OtherPeak(_ => 1))),
        new("cube-root", "Takes the multilevel peak from the cube root that [0020] shows", ["MLC-02"],
            () => With(new OtherPeak(count => Math.Cbrt((count - 1.0) / (count + 1))))),
        new("gray-low-pair", "Gray-codes the four-level symbol, at both ends", ["MLC-01"], () => With(new GrayLowPair())),
        new("one-copy", "Decides a repeated bit from its first copy", ["MLC-06", "MLC-11"], () => With(new OneCopy())),
        new("whole-intervals", "Rounds the durations to whole clock intervals", ["MLC-03"],
            () => new MultilevelCodingModem { Pulses = new WholeIntervals() }),
        new("one-sample", "Takes one sample of each symbol instead of their mean", ["MLC-03"],
            () => new MultilevelCodingModem { Pulses = new MiddleSamples() }),
        new("thresholds-for-peak-one", "Slices the four-level symbol at ±2/3 instead of ±0.894", ["MLC-04"],
            () => With(new NarrowThresholds())),
        new("counting-order", "Has the PSK states in counting order, at both ends", ["MLC-13"], () => With(new CountingOrder())),
        new("qam14-by-axis", "Slices qam14 on each axis, and so reaches its empty points", ["MLC-12"],
            () => With(new SlicedByAxis())),
    ];

    private static MultilevelCodingModem With(SchemeTable schemes) => new() { Schemes = schemes };

    private sealed class WholeIntervals : PulseModem
    {
        protected override int SamplesFor(double clockIntervals) =>
            base.SamplesFor(Math.Round(clockIntervals, MidpointRounding.AwayFromZero));
    }

    private sealed class MiddleSamples : PulseModem
    {
        public override float[] Integrate(float[] waveform, WordScheme scheme)
        {
            int[] lengths = Lengths(scheme);
            int wordSamples = lengths.Sum();
            int[] middles = [.. lengths.Select((length, k) => lengths[..k].Sum() + (length / 2))];
            var wholeWords = waveform.Chunk(wordSamples).Where(word => word.Length == wordSamples);
            return [.. wholeWords.SelectMany(word => middles.Select(n => word[n]))];
        }
    }

    private sealed class Mismatched(WordField sender, WordField receiver) : WordField(sender.Radix)
    {
        public override void Write(int digit, Span<float> slots) => sender.Write(digit, slots);

        public override int Read(ReadOnlySpan<float> slots) => receiver.Read(slots);
    }

    private sealed class OtherPeak(Func<int, double> peakOf) : SchemeTable
    {
        protected override Pam Levels(int count) => count == 2 ? base.Levels(count) : Pam.Natural(count, peakOf(count));
    }

    private sealed class GrayLowPair : SchemeTable
    {
        protected override WordField LowPair(int place) => new LevelField(Pam.Gray(4, Pam.UnitPowerPeak(4)), place);
    }

    private sealed class OneCopy : SchemeTable
    {
        protected override WordField RepeatedBit(int place, int secondPlace) =>
            new Mismatched(base.RepeatedBit(place, secondPlace), new LevelField(Levels(2), place));
    }

    private sealed class NarrowThresholds : SchemeTable
    {
        protected override WordField LowPair(int place) =>
            new Mismatched(base.LowPair(place), new LevelField(Pam.Natural(4, peak: 1), place));
    }

    private sealed class CountingOrder : SchemeTable
    {
        protected override WordField StateMap(Scheme scheme) => base.StateMap(scheme switch
        {
            Scheme.Psk8 => Scheme.Psk8N,
            Scheme.Psk12A or Scheme.Psk12B => Scheme.Psk12N,
            _ => scheme,
        });
    }

    private sealed class SlicedByAxis : SchemeTable
    {
        protected override WordField StateMap(Scheme scheme) => scheme == Scheme.Qam14
            ? new Mismatched(base.StateMap(scheme), Grid(1, 2, 4, 7, 3, 5, 15, 9, 6, 16, 10, 12, 8, 11, 13, 14))
            : base.StateMap(scheme);
    }
}
