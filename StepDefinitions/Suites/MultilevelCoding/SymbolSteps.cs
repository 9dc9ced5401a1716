using TestBench.Engine.Dsp;
using TestBench.Engine.Systems.MultilevelCoding;
using TestBench.Engine.Text;
using TestBench.StepDefinitions.Shared;

namespace TestBench.StepDefinitions.Suites.MultilevelCoding;

/// <summary>The symbols and waveforms that a multilevel-coding device sends. The symbols of a word are counted from 1.</summary>
[Binding]
[Scope(Tag = "multilevel-coding")]
internal sealed class SymbolSteps(Bench bench)
{
    [Then($"a word takes {Bounds} (symbols|samples)")]
    public void WordLength(Limit limit, string unit) => bench.MeasureWorst("length of a word", unit, limit, trial =>
        ((double)trial.Output.Length / trial.Noted<SentWords>().Words.Length, null));

    [Then($"symbols {Number} to {Number} each have a mean power of {Bounds}")]
    public void MeanPower(int first, int last, Limit limit)
    {
        int count = first <= last ? last - first + 1 : throw new InputException("put the lower symbol first");
        foreach (int symbol in Enumerable.Range(first, count))
        {
            bench.MeasureWorst($"mean power of symbol {symbol}", "", limit, trial =>
                (Samples.MeanPower(Column(trial, symbol)), null));
        }
    }

    [Then($"symbol {Number} has the peak of {Number} levels in the golden table {Quoted}, within {Number}")]
    public void Peak(int symbol, int levels, string name, double tolerance)
    {
        var row = bench.Golden(name).Table().Rows.FirstOrDefault(row => row.Integer("states") == levels)
            ?? throw new InputException($"\"{name}\" has no row for {levels} levels");
        bench.MeasureWorst($"peak of symbol {symbol}", "", Limit.Within(row.Number("peak"), tolerance), trial =>
            (Column(trial, symbol).Select(Math.Abs).Aggregate(Math.Max), null));
    }

    [Then($"each word has the point of its state in the golden table {Quoted}, within {Number}")]
    public void StatePoints(string name, double tolerance)
    {
        var table = bench.Golden(name).Table();
        Complex32 PointOf(CsvRow row) => table.Has("phase_deg")
            ? Phase.Phasor(double.DegreesToRadians(row.Number("phase_deg")))
            : new Complex32((2 * row.Integer("column")) - 3, 3 - (2 * row.Integer("row"))) / MathF.Sqrt(5);

        Complex32[] ideal = [.. RowsOfScheme(table).OrderBy(row => row.Integer("state")).Select(PointOf)];
        bench.MeasureAgreement(_ => new IqStream(ideal), tolerance);
        if (!table.Has("phase_deg"))
        {
            string title = $"The points of {bench.Trial.Noted<SentWords>().SchemeName}";
            bench.Record.Plot(ConstellationSteps.Diagram(title, "device", bench.Trial.OutputIq, ideal));
        }
    }

    [Then($"the least angle between words with (the same|a different) first bit is {Bounds} degrees")]
    public void LeastAngle(string relation, Limit limit) => bench.MeasureWorst("least angle", "°", limit, trial =>
    {
        var (_, scheme, words, _, _) = trial.Noted<SentWords>();
        bench.RequireDigitalRoute();
        bench.Record.RequireLength(trial.Output, words.Length, trial);
        var angles =
            from a in words.Index()
            from b in words.Index()
            where a.Item < b.Item && (2 * a.Item / scheme.WordCount == 2 * b.Item / scheme.WordCount) == (relation == "the same")
            select Math.Abs(double.RadiansToDegrees((trial.OutputIq[a.Index] * trial.OutputIq[b.Index].Conjugate()).Phase));
        return (angles.DefaultIfEmpty(double.NaN).Aggregate(Math.Min), $"with {relation} first bit");
    });

    [Then($@"it holds the symbols of each word for (\d[\d, ]*) samples, within {Number}")]
    public void Lengths(string list, double tolerance) => HoldsSymbols(ParseIntegerList(list), tolerance);

    [Then($"it holds each symbol for {Number} samples times its duration in the golden table {Quoted}, within {Number}")]
    public void Durations(int count, string name, double tolerance)
    {
        var rows = RowsOfScheme(bench.Golden(name).Table());
        HoldsSymbols([.. rows.Select(row => (int)Math.Round(count * row.Number("clock_intervals")))], tolerance);
    }

    private IEnumerable<CsvRow> RowsOfScheme(CsvTable table) =>
        table.Rows.Where(row => row["scheme"] == bench.Trial.Noted<SentWords>().SchemeName);

    private void HoldsSymbols(int[] lengths, double tolerance)
    {
        var sent = bench.Trial.Noted<SentWords>();
        if (lengths.Length != sent.Scheme.SymbolsPerWord)
        {
            throw new InputException(
                $"a word of {sent.SchemeName} has {sent.Scheme.SymbolsPerWord} symbols, not {lengths.Length}");
        }

        var pulses = new RectangularPulses(lengths);
        bench.MeasureAgreement(
            trial => new RealStream(pulses.Shape(sent.Scheme.Encode(trial.Noted<SentWords>().Words))), tolerance);

        // Two thirds of the way through all words, the bits alternate, so that every edge shows.
        int word = sent.Words.Length * 2 / 3;
        if (lengths.Distinct().Count() > 1)
        {
            int[] shown = [.. Enumerable.Range(0, pulses.Period / 3).Select(n => 3 * n)];
            float[] intervals = Array.ConvertAll(shown, n => (float)n / MultilevelCodingModem.SamplesPerInterval);
            float[] levels = Array.ConvertAll(shown, n => bench.Trial.OutputReal[(word * pulses.Period) + n]);
            bench.Record.Plot(new Plot($"Word {sent.Words[word]} of {sent.SchemeName}", "Time (clock intervals)", "Level",
                [new("device", SeriesStyle.Line, intervals, levels)]));
        }
    }

    // The same symbol of every word.
    private float[] Column(Trial trial, int symbol)
    {
        var (name, scheme, words, _, _) = trial.Noted<SentWords>();
        if (symbol < 1 || symbol > scheme.SymbolsPerWord)
        {
            throw new InputException($"a word of {name} has symbols 1 to {scheme.SymbolsPerWord}");
        }

        bench.RequireDigitalRoute();
        bench.Record.RequireLength(trial.Output, words.Length * scheme.SymbolsPerWord, trial);
        return [.. trial.OutputReal.Where((_, n) => n % scheme.SymbolsPerWord == symbol - 1)];
    }
}
