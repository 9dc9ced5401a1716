using MathNet.Numerics;
using TestBench.Engine.Channels;
using TestBench.Engine.Functions;

namespace TestBench.Engine.Systems.SteppedQam;

/// <summary>Mistakes that an implementer of AU 600217 could make.</summary>
internal static class SteppedQamFaults
{
    public static SeededFault[] All { get; } =
    [
        new("selector-stuck", "Always selects E1, so that outermost points always count", ["SSQ-03", "SSQ-07"],
            () => new SteppedQamModem { Logic = new StuckSelector() }),
        new("outermost-not-counted", "Leaves samples with D2 = 0 out of the counts", ["SSQ-06", "SSQ-07", "SSQ-09"],
            () => new SteppedQamModem { Counters = new InnerOnly() }),
        new("own-d2-gates", "Gates the transposer by its own rail's D2", ["SSQ-05", "SSQ-08", "SSQ-10"],
            () => new SteppedQamModem { Logic = new GatedByOwnRail() }),
        new("t-as-data", "Sends the transposed level to the data output", ["SSQ-05"],
            () => new SteppedQamModem { Logic = new TransposedData() }),
        new("codes-wrap", "Wraps converter codes above 35 round to 0", ["SSQ-03"],
            () => new SteppedQamModem { Logic = new WrappingCodes() }),
        new("threshold-inclusive", "Gives a command when the difference only equals the threshold", ["SSQ-08"],
            () => new SteppedQamModem { Counters = new InclusiveThreshold() }),
        new("shared-gain", "Has one gain for both rails", ["SSQ-11", "SSQ-14"],
            () => new SteppedQamModem { Control = new SharedGain() }),
        new("corners-as-square", "Decodes the empty corner cells as square 256-QAM", ["SSQ-04"],
            () => new SteppedQamModem { Demapper = new CornersAsSquare() }),
        new("always-square", "Never moves the corners, at either end", ["SSQ-01", "SSQ-02", "SSQ-13"],
            () => new SteppedQamModem().Forcing(SteppedQamSystem.Mode, QamMode.Square)),
    ];

    private sealed class SharedGain : RailControl
    {
        public override RailErrors Next(RailErrors now, RailCommands i, RailCommands q, LoopOptions loop)
        {
            double gain = (i.Gain + q.Gain) / 2;
            return base.Next(now, i with { Gain = gain }, q with { Gain = gain }, loop);
        }
    }

    private sealed class CornersAsSquare : Demapper
    {
        private const float EdgeOfSquare = 16;

        public override byte Demap(Complex32 sample, RailLogic converters, QamMode mode)
        {
            bool IsInside(float value) => Math.Abs(RailLogic.CentreOf(converters.Convert(value))) < EdgeOfSquare;
            return base.Demap(sample, converters, IsInside(sample.Real) && IsInside(sample.Imaginary) ? QamMode.Square : mode);
        }
    }

    private sealed class StuckSelector : RailLogic
    {
        protected override bool SelectError(bool d2, bool e1, bool e2) => e1;
    }

    private sealed class GatedByOwnRail : RailLogic
    {
        protected override RailSignals Transpose(RailSignals own, RailSignals other) => base.Transpose(own, own);
    }

    private sealed class TransposedData : RailLogic
    {
        protected override RailSignals Transpose(RailSignals own, RailSignals other) =>
            base.Transpose(own, other) with { D1 = base.Transpose(own, other).T };
    }

    private sealed class WrappingCodes : RailLogic
    {
        protected override int Limit(int code) => code % (HighestCode + 1);
    }

    private sealed class InnerOnly : RegionCounters
    {
        public override RegionCounts Add(RegionCounts counts, RailSignals signals) =>
            signals.D2 ? base.Add(counts, signals) : counts;
    }

    private sealed class InclusiveThreshold : RegionCounters
    {
        protected override int Compare(int difference, int threshold) => base.Compare(difference, threshold - 1);
    }
}
