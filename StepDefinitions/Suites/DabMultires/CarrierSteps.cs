using TestBench.Engine.Coding;
using TestBench.Engine.Dsp;
using TestBench.StepDefinitions.Shared;
using static TestBench.Engine.Systems.DabMultires.ModeOne;

namespace TestBench.StepDefinitions.Suites.DabMultires;

/// <summary>The carriers of the first frame that the device has modulated.</summary>
[Binding]
[Scope(Tag = "dab-multires")]
internal sealed class CarrierSteps(Bench bench)
{
    private Complex32[][] Sent => field ??= CellsOf(Frames());

    private Complex32[][] Plain =>
        field ??= CellsOf(((IqStream)bench.CallReference(bench.Trial.LastCall.With("d", "0"))).Samples);

    [Then($"the mean power outside the null symbol is {Bounds}")]
    public void Power(Limit limit) => bench.MeasureAverage("mean power", "", limit, bench.Average(
        _ => Samples.Powers(Frames().AsSpan(NullSamples..FrameSamples)), shortestBatch: Ofdm.SymbolLength));

    [Then($"the reference symbol has the phases of the golden table {Quoted} within {Number}")]
    public void PhaseReference(string name, double tolerance)
    {
        var bins = Ofdm.Bins(Frames(), NullSamples);
        double Error(long carrier, int quarterTurns) =>
            (bins[carrier & (bins.Length - 1)] - Phase.Phasor(quarterTurns * Math.PI / 2)).Magnitude;
        double worst = bench.Golden(name).Table().Rows.SelectMany(row => ParseIntegerList(row["quarter turns"])
            .Select((turns, index) => Error(row.Integer("first carrier") + index, turns))).Aggregate(0.0, Math.Max);
        bench.Record.Measure("largest error of a reference carrier", worst, "", Limit.AtMost(tolerance));
    }

    [Then($"the carriers on which stream 2 sends ([01][01]) have a magnitude of {Bounds}")]
    public void Magnitudes(string pair, Limit limit)
    {
        byte[] bits = bench.Trial.Data, wanted = Bits.Parse(pair);
        bool SendsPair(int first) => bits[first] == wanted[0] && bits[first + Carriers] == wanted[1];
        double[] powers = [.. Sent.Skip(FirstCifSymbol).SelectMany((cells, symbol) =>
            cells.Where((_, cell) => SendsPair(StreamBits + (symbol * BitsPerSymbol) + cell))
                .Select(cell => (double)cell.MagnitudeSquared))];
        double worst = new[] { powers.Min(), powers.Max() }.Select(Math.Sqrt).MinBy(limit.Margin);
        bench.Record.Measure($"magnitude for {pair}", worst, "", limit, detail: $"worst of {powers.Length} cells");
    }

    [Then($"every carrier has the phase of plain DAB within {Number} rad")]
    public void Phases(double tolerance) => bench.Record.Measure("largest change of phase",
        Largest(Symbols, (sent, plain) => Math.Abs((sent * plain.Conjugate()).Phase)), "rad", Limit.AtMost(tolerance));

    [Then($"the reference symbol and the FIC are those of plain DAB within {Number}")]
    public void Unchanged(double tolerance) => bench.Record.Measure("largest change before the first CIF",
        Largest(FirstCifSymbol, (sent, plain) => (sent - plain).Magnitude), "", Limit.AtMost(tolerance));

    [Then($"the report shows the carriers of one symbol as {Quoted}")]
    public void Show(string title) =>
        bench.Record.Plot(ConstellationSteps.Diagram(title, "device", Sent[FirstCifSymbol + 1][..300]));

    [Then($"each stream carries {Bounds} kbit/s")]
    public void GrossRate(Limit limit) => bench.Record.Measure("gross rate of a stream",
        bench.Trial.Data.Length / 2.0 / Frames().Length * SampleRateHz / 1e3, "kbit/s", limit);

    private static Complex32[][] CellsOf(Complex32[] frame) =>
        [.. Enumerable.Range(0, Symbols).Select(symbol => Ofdm.Demodulate(frame, NullSamples + (symbol * Ofdm.SymbolLength)))];

    private double Largest(int symbols, Func<Complex32, Complex32, double> difference) =>
        Sent.Zip(Plain).Take(symbols).SelectMany(pair => pair.First.Zip(pair.Second, difference)).Aggregate(0.0, Math.Max);

    private Complex32[] Frames()
    {
        bench.RequireDigitalRoute();
        bench.Record.RequireLength(bench.Trial.Output, bench.Trial.Data.Length / (2 * StreamBits) * FrameSamples);
        return bench.Trial.OutputIq;
    }
}
