using MathNet.Numerics;
using TestBench.Engine.Dsp;
using TestBench.Engine.Functions;

namespace TestBench.Engine.Systems.VsbQam;

/// <summary>Mistakes that an implementer of US 4,730,345 could make.</summary>
internal static class VsbQamFaults
{
    public static SeededFault[] All { get; } =
    [
        new("eq7-8-as-printed", "Transmits by equations 7 and 8, whose left sides are exchanged", ["VSB-01"],
            () => new VsbQamModem { Filters = new PrintedEquations() }),
        new("upper-sideband", "Keeps the upper sideband", ["VSB-01", "VSB-03"],
            () => new VsbQamModem { Filters = new UpperSideband() }),
        new("q-table-copied", "Uses the estimate table of I for Q too, as the text says", ["VSB-04", "VSB-06"],
            () => With(new CopiedTable())),
        new("fig6-label-slip", "Programs FIG. 6 with its label −2 a row early", ["VSB-04", "VSB-06"],
            () => With(new SlippedLabel())),
        new("feeds-back-held", "Where neither pair fits, feeds back the nearer held estimate", ["VSB-05", "VSB-11", "VSB-12"],
            () => With(new FeedsBackHeld())),
        new("zero-is-plus", "Reads level 0 of 4-QAM as +1", ["VSB-07", "VSB-09"],
            () => new VsbQamModem { Decoder = new ZeroIsPlus() }),
        new("slicer-truncates", "Drops the fraction instead of rounding", ["VSB-10"],
            () => new VsbQamModem { Decoder = new TruncatingSlicer() }),
        new("slicer-wraps", "Wraps to four bits on overload", ["VSB-10"],
            () => new VsbQamModem { Decoder = new WrappingSlicer() }),
        new("equaliser-frozen", "Stops adapting after the training", ["VSB-14"],
            () => new VsbQamModem { TrackingStep = 0 }),
    ];

    private static VsbQamModem With(DecoderTables tables) => new() { Decoder = new FeedbackDecoder { Tables = tables } };

    // As printed, each rail is disturbed by its own neighbours.
    private sealed class PrintedEquations : SidebandFilters
    {
        public override Complex32[] Shape(Complex32[] symbols, int samplesPerSymbol)
        {
            Complex32 Interference(int k) =>
                (symbols.ElementAtOrDefault(k - 1) - symbols.ElementAtOrDefault(k + 1)).Conjugate() / 2;

            Complex32[] levels = [.. symbols.Select((symbol, k) => symbol + Interference(k))];
            float[] pulse = Pulses.RaisedCosine(samplesPerSymbol, SpanSymbols, rollOff: 0.5);
            return new FirInterpolator(pulse, samplesPerSymbol).Convolve(levels);
        }
    }

    private sealed class UpperSideband : SidebandFilters
    {
        public override Complex32[] Shape(Complex32[] symbols, int samplesPerSymbol) =>
            Mirror(base.Shape(Mirror(symbols), samplesPerSymbol));

        private static Complex32[] Mirror(Complex32[] samples) => Array.ConvertAll(samples, Complex32.Conjugate);
    }

    private sealed class CopiedTable : DecoderTables
    {
        public override Readings Estimate(Rail rail, int level, int previous) => base.Estimate(Rail.I, level, previous);
    }

    private sealed class SlippedLabel : DecoderTables
    {
        public override Readings Estimate(Rail rail, int level, int previous) =>
            base.Estimate(rail, (rail, level, previous) is (Rail.I, -2, 3) ? -3 : level, previous);
    }

    private sealed class FeedsBackHeld : DecoderTables
    {
        protected override Pair CannotHappen(Pair nearer, int now) => nearer;
    }

    private sealed class ZeroIsPlus : FeedbackDecoder
    {
        protected override int ReadBinary(int level, int valueAtZero) => base.ReadBinary(level, 1);
    }

    private sealed class TruncatingSlicer : FeedbackDecoder
    {
        public override int Slice(float value, int peak) => base.Slice(MathF.Truncate(value), peak);
    }

    private sealed class WrappingSlicer : FeedbackDecoder
    {
        public override int Slice(float value, int peak)
        {
            int unlimited = base.Slice(value, int.MaxValue);
            int inFourBits = ((unlimited + 8) & 15) - 8;
            return base.Slice(inFourBits, peak);
        }
    }
}
