using MathNet.Numerics;
using TestBench.Engine.Coding;
using TestBench.Engine.Functions;
using TestBench.Engine.Modulation;
using static TestBench.Engine.Systems.QamTcm.LetterConstellation;

namespace TestBench.Engine.Systems.QamTcm;

/// <summary>Mistakes that an implementer of US 5,848,102 could make.</summary>
internal static class QamTcmFaults
{
    public static SeededFault[] All { get; } =
    [
        new("polynomials-swapped", "Has the usual order 171, 133, at both ends", ["QTC-02", "QTC-03"],
            () => new QamTcmModem { Trellis = new(ConvolutionalCode.K7) }),
        new("binary-columns", "Counts the columns in binary, not in Gray order", ["QTC-01"],
            () => Mapping(label => Points[(label & ~3) | Constellation.Gray(label & 3)])),
        new("axes-exchanged", "Puts b1b2 on I and b3b4 on Q", ["QTC-01", "QTC-13"],
            () => Mapping(label => new Complex32(Points[label].Imaginary, Points[label].Real))),
        new("absolute-distance", "Takes the distance for a metric, not its square", ["QTC-04"],
            () => new QamTcmModem { Metrics = new AbsoluteDistance() }),
        new("metrics-swapped", "Exchanges the metrics (1,1) and (1,0)", ["QTC-04"],
            () => new QamTcmModem { Metrics = new SwappedMetrics() }),
        new("quantiser-wraps", "Drops the high bits of a large metric instead of saturating", ["QTC-05", "QTC-11"],
            () => new QamTcmModem { Metrics = new WrappingQuantiser() }),
        new("no-diagonals", "Has 81 sectors, with no diagonals in the corners", ["QTC-06"],
            () => new QamTcmModem { Sectors = new SquareCells() }),
        new("letter-ignored", "Takes the uncoded bits from the nearest point of any letter", ["QTC-08", "QTC-09"],
            () => new QamTcmModem().ChangingAnswers(QamTcmSystem.Decode, SliceUncodedBits)),
        new("hard-decisions", "Feeds the decoder the nearest point instead of the sample", ["QTC-09", "QTC-10", "QTC-12"],
            () => new QamTcmModem { Metrics = new HardDecisions() }),
        new("depth-24", "Has a path memory of 24 steps", ["QTC-09"],
            () => new QamTcmModem { Trellis = new(PuncturedTrellis.DefaultCode, depth: 24) }),
        new("sector-late", "Delays the sectors by one symbol too many", ["QTC-07"],
            () => new QamTcmModem { Sectors = new LateSectors() }),
    ];

    private static QamTcmModem Mapping(Func<int, Complex32> pointOf) =>
        new() { MapperPoints = Constellation.FromPoints([.. Enumerable.Range(0, Groups * Letters).Select(pointOf)]) };

    private static BitStream SliceUncodedBits(FunctionCall call, DataStream good)
    {
        byte[] bits = [.. ((BitStream)good).Bits];
        var samples = call.Input is RealStream passband ? Passband.Demodulate(passband.Samples) : call.Iq;
        for (int k = 0; k < samples.Length; k++)
        {
            Bits.Write(bits.AsSpan(BitsPerSymbol * k, UncodedBits), Points.Slice(samples[k]) / Letters);
        }

        return new BitStream(bits);
    }

    private sealed class AbsoluteDistance : AxisMetrics
    {
        protected override float Cost(float distance) => distance;
    }

    private sealed class SwappedMetrics : AxisMetrics
    {
        public override void Compute(Complex32 sample, int bits, Span<float> metrics)
        {
            base.Compute(sample, bits, metrics);
            metrics[2..4].Reverse();
        }
    }

    private sealed class WrappingQuantiser : AxisMetrics
    {
        protected override int Fit(int steps, int fullScale) => steps & fullScale;
    }

    private sealed class HardDecisions : AxisMetrics
    {
        public override void Compute(Complex32 sample, int bits, Span<float> metrics) =>
            base.Compute(Points[Points.Slice(sample)], bits, metrics);
    }

    private sealed class LateSectors : SectorMap
    {
        public override int[] DecideAll(int[] sectors, byte[] letters) =>
            base.DecideAll([.. sectors.Prepend(1).SkipLast(1)], letters);
    }

    private sealed class SquareCells : SectorMap
    {
        protected override int DiagonalsPassed(float[] diagonals, float difference) => 0;
    }
}
