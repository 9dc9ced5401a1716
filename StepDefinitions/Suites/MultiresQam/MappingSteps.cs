using TestBench.Drivers;
using TestBench.Engine.Coding;
using TestBench.Engine.Dsp;
using TestBench.Engine.Measurements;
using TestBench.Engine.Systems.MultiresQam;
using TestBench.StepDefinitions.Shared;

namespace TestBench.StepDefinitions.Suites.MultiresQam;

/// <summary>The geometry of what the device's mapper puts out.</summary>
[Binding]
[Scope(Tag = "multires-qam")]
internal sealed class MappingSteps(Bench bench)
{
    private const int SpectrumSegment = 512;

    private int BitsPerSymbol => int.Log2(bench.Function("multires-qam/map").Arguments.Integer("m"));

    [Given("each label once")]
    public void EveryLabel() => Send([.. Enumerable.Range(0, 1 << BitsPerSymbol)]);

    /// <summary>On each axis, DVB-T sends NOT b1, NOT b2 and b2 XOR b3.</summary>
    [Given("each DVB-T word once, translated to its label")]
    public void EveryDvbWord() => Send([.. Enumerable.Range(0, 1 << BitsPerSymbol).Select(word =>
        BitsPerSymbol == 4 ? word ^ 0b1111 : word ^ 0b111100 ^ ((~word >> 2) & 0b11))]);

    [Given($"the labels of the golden table {Quoted}")]
    public void TableLabels(string name) =>
        Send([.. bench.Golden(name).Table().Rows.Select(row => (int)Bits.Read(Bits.Parse(row["bits"])))]);

    [Then($"each lies in the (quadrant|level) of the golden table {Quoted}")]
    public void Positions(string column, string name)
    {
        var points = Points();
        int[] printed = [.. bench.Golden(name).Table().Rows.Select(row => (int)row.Integer(column))];
        var (count, detail) = StreamChecks.Differing(printed, Array.ConvertAll(points, point => column == "level"
            ? points.Count(other => other.Real <= point.Real)
            : 1 + (int)((point.Phase + Math.Tau) % Math.Tau / (Math.PI / 2))), column);
        bench.Record.Measure($"labels in another {column}", count, "labels", Limit.AtMost(0), detail: detail);
    }

    [Then($"the peak energy and the antenna ratio are those of row {Number} of the golden table {Quoted}, within {Number} %")]
    public void EnergyAndAntenna(int row, string name, double tolerance)
    {
        var printed = bench.Golden(name).Table().Rows.ElementAtOrDefault(row - 1)
            ?? throw new InputException($"there is no row {row}");
        var points = Points();
        double inner = points.Min(point => Math.Abs(point.Real)), outer = points.Max(point => Math.Abs(point.Real));
        void Measure(string column, double value) =>
            bench.Record.Measure(column, value, "",
                Limit.Within(printed.Number(column), printed.Number(column) * tolerance / 100));

        // QPSK at A1 = 1 has energy 2. An antenna that reads D1 must grow in radius by 2·A1/A2 to read D2.
        Measure("peak energy ratio", Samples.Powers(points).Max() / 2);
        Measure("antenna ratio", 2 * inner / (outer - inner));
    }

    [Then($"the 16th power of every point has a phase of {Bounds} rad")]
    public void SixteenthPower(Limit limit)
    {
        double[] radians = Array.ConvertAll(Points(), point => point.IsZero() ? Math.PI : Phase.Wrap(16.0 * point.Phase));
        bench.Record.Measure("largest phase of a 16th power", radians.MaxBy(Math.Abs), "rad", limit);
    }

    [Then($"the largest magnitude is {Bounds}")]
    public void Peak(Limit limit) => bench.Record.Measure("largest magnitude", Points().Max(point => point.Magnitude), "", limit);

    [Then($"the share of the power within ±{Number} of the symbol rate is {Bounds} %")]
    public void PowerInBand(double edge, Limit limit)
    {
        bench.RequireDigitalRoute();
        var spectrum = Spectrum.Of(bench.Trial.OutputIq, sampleRateHz: 1, SpectrumSegment);
        bench.MeasureAverage("power in band", "%", limit,
            spectrum.Measure(part => 100 * part.BandPower(-edge, edge) / part.TotalPower));
        int[] bins = [.. Enumerable.Range(0, SpectrumSegment)];
        bench.Record.Plot(new Plot("The VSB spectrum", "Frequency (symbol rates)", "Power (dB of total)",
        [
            new("device", SeriesStyle.Line, Array.ConvertAll(bins, bin => (float)spectrum.FrequencyHz(bin)),
                Array.ConvertAll(bins, bin =>
                    (float)Decibels.FromPower(Math.Max(1e-12, spectrum.Level(bin) / spectrum.TotalPower)))),
        ]));
    }

    [Then($"each OFDM prefix equals its symbol's tail within {Number}")]
    public void Prefixes(double tolerance)
    {
        var ofdm = MultiCarrier.Ofdm;
        double worst =
            OfdmSymbols().Max(symbol => symbol.Zip(symbol[ofdm.FftSize..], (copy, tail) => (copy - tail).Magnitude).Max());
        bench.Record.Measure("largest difference of prefix and tail", worst, "", Limit.AtMost(tolerance));
    }

    [Then($"each unused OFDM bin holds {Bounds} dB of a carrier's mean power")]
    public void UnusedBins(Limit limit)
    {
        var ofdm = MultiCarrier.Ofdm;
        int[] unused = [.. Enumerable.Range(-ofdm.FftSize / 2, ofdm.FftSize).Except(ofdm.Carriers.ToArray())];
        var symbols = OfdmSymbols();
        double used = symbols.Average(symbol => Samples.MeanPower(ofdm.Demodulate(symbol, start: 0)));
        double worst = symbols.Select(symbol => ofdm.Bins(symbol, start: 0))
            .Max(bins => unused.Max(carrier => bins[(carrier + ofdm.FftSize) % ofdm.FftSize].MagnitudeSquared));
        bench.Record.Measure("strongest unused bin", Decibels.FromPower(Math.Max(worst / used, 1e-30)), "dB", limit);
    }

    private Complex32[][] OfdmSymbols()
    {
        bench.RequireDigitalRoute();
        int length = MultiCarrier.Ofdm.SymbolLength;
        bench.Record.RequireLength(bench.Trial.Output.Length, Limit.AtLeast(length), "sample");
        return [.. bench.Trial.OutputIq.Chunk(length).Where(symbol => symbol.Length == length)];
    }

    private void Send(int[] labels)
    {
        byte[] bits = Bits.FromWords(labels, BitsPerSymbol);
        bench.Do(trial => trial.Send(bits));
    }

    private Complex32[] Points()
    {
        bench.RequireDigitalRoute();
        bench.Record.RequireLength(bench.Trial.Output, bench.Trial.Data.Length / BitsPerSymbol);

        // Max and MaxBy would pass over such a point.
        return Array.TrueForAll(bench.Trial.OutputIq, point => float.IsFinite(point.MagnitudeSquared))
            ? bench.Trial.OutputIq
            : throw new WrongAnswerException("a point is not a finite number");
    }
}
