using MathNet.Numerics;
using TestBench.Engine.Coding;
using TestBench.Engine.Functions;

namespace TestBench.Engine.Systems.PskTcm;

/// <summary>Mistakes that an implementer of US 5,233,630 could make.</summary>
internal static class PskTcmFaults
{
    public static SeededFault[] All { get; } =
    [
        new("eq4-as-printed", "Maps 8-PSK by equation 4 with its missing square", ["PTC-01"],
            () => new PskTcmModem { Mapper = new PrintedEquation() }),
        new("q-negated", "Sends the mirror image of the constellation", ["PTC-01"],
            () => new PskTcmModem { Mapper = new MirrorImage() }),
        new("generators-swapped", "Has 133 for b and 171 for c, at both ends", ["PTC-02"],
            () => new PskTcmModem { Code = new ConvolutionalCode(7, "133", "171") }),
        new("c-selects-path", "Selects the differential coder by c instead of b, at both ends", ["PTC-02", "PTC-04"],
            () => new PskTcmModem { SelectBit = 0 }),
        new("centred-sectors", "Centres each sector on its point", ["PTC-03"],
            () => new PskTcmModem { FrontEnd = new CentredSectors() }),
        new("one-accumulator", "Has the single differential coder of the prior art, at both ends", ["PTC-05", "PTC-11", "PTC-14"],
            () => new PskTcmModem { Accumulators = 1 }),
        new("threshold-low", "Steps when the growth exceeds 0.14, and so on noise", ["PTC-08"],
            () => new PskTcmModem { GrowthThreshold = 0.14 }),
        new("threshold-high", "Steps when the growth exceeds 0.30, and so never", ["PTC-07", "PTC-08", "PTC-12"],
            () => new PskTcmModem { GrowthThreshold = 0.30 }),
        new("sector-not-turned", "Turns the metrics but not the sector when it steps", ["PTC-10"],
            () => new PskTcmModem { FrontEnd = new UnturnedSectors() }),
        new("hard-decisions", "Feeds the decoder the nearest point instead of the phase", ["PTC-06", "PTC-09", "PTC-13"],
            () => new PskTcmModem { FrontEnd = new HardDecisions() }),
        new("depth-15", "Has a path memory of 15 symbols", ["PTC-09", "PTC-13"],
            () => new PskTcmModem().Forcing(PskTcmSystem.Depth, 15)),
        new("raw-select", "Always takes the select bit from the nearest point", ["PTC-10"],
            () => new PskTcmModem().Forcing(PskTcmSystem.Select, SelectSource.Raw)),
    ];

    // With (b − c) for (b − c)², labels x01 land two steps back.
    private sealed class PrintedEquation : PointMapper
    {
        protected override Complex32[] Table(PskTcmFormat format)
        {
            bool IsMisplaced(int label) => format.Order == 8 && (label & 3) == 1;
            var twoStepsBack = PskTcmFormat.AtDegrees(-90);
            return [.. base.Table(format).Select((point, label) => IsMisplaced(label) ? point * twoStepsBack : point)];
        }
    }

    private sealed class MirrorImage : PointMapper
    {
        protected override Complex32[] Table(PskTcmFormat format) => Array.ConvertAll(base.Table(format), Complex32.Conjugate);
    }

    private sealed class CentredSectors : PhaseFrontEnd
    {
        public override int Sector(int phase, int steps) => NearestPoint(phase, steps);
    }

    private sealed class UnturnedSectors : PhaseFrontEnd
    {
        public override int Sector(int phase, int steps) => base.Sector(phase, steps: 0);
    }

    private sealed class HardDecisions : PhaseFrontEnd
    {
        protected override int Metric(int phase, int coset) => base.Metric(UnitsPerStep * NearestPoint(phase, steps: 0), coset);
    }
}
