using TestBench.Engine.Dsp;
using TestBench.Engine.Systems.MultilevelCoding;
using TestBench.Engine.Text;

namespace TestBench.StepDefinitions.Suites.MultilevelCoding;

/// <summary>The symbols and waveforms that a multilevel-coding device sends. The symbols of a word are counted from 1.</summary>
[Binding]
[Scope(Tag = "multilevel-coding")]
internal sealed class SymbolSteps(Bench bench)
{
    private const string PhaseColumn = "phase_deg";
    private const int SamplesPerPlottedPoint = 3;

    [Then($"a word takes {Bounds} (symbols|samples)")]
    public void WordLength(Limit limit, string unit) => bench.Judge.Worst("length of a word", unit, limit, trial =>
        Reading.Exact((double)trial.Answer.Output.Length / trial.Answer.Fact<SentWords>().Words.Length));

    [Then($"symbols {Number} to {Number} each have a mean power of {Bounds}")]
    public void MeanPower(int first, int last, Limit limit)
    {
        Guard.That(first <= last, "put the lower symbol first");
        bench.Judge.WorstOfEach(trial =>
            from symbol in Enumerable.Range(first, last - first + 1)
            let power = Samples.MeanPower(SymbolOfEachWord(trial.Answer, symbol))
            select new Figure($"mean power of symbol {symbol}", "", limit, Reading.Exact(power)));
    }

    [Then($"symbol {Number} has the peak of {Number} levels in the golden table {Quoted}, within {Number}")]
    public void Peak(int symbol, int levels, string name, double tolerance)
    {
        var row = bench.Golden(name).Table().Rows.FirstOrDefault(row => row.Integer("states") == levels)
            ?? throw new InputException($"\"{name}\" has no row for {levels} levels");
        bench.Judge.Worst($"peak of symbol {symbol}", "", Limit.Within(row.Number("peak"), tolerance), trial =>
            Reading.Exact(SymbolOfEachWord(trial.Answer, symbol).Select(Math.Abs).Aggregate(Math.Max)));
    }

    [Then($"each word has the point of its state in the golden table {Quoted}, within {Number}")]
    public void StatePoints(string name, double tolerance)
    {
        var table = bench.Golden(name).Table();
        bench.Judge.Agreement(trial => new IqStream(PointsOfStates(table, trial.Answer)), tolerance);
        if (!table.Has(PhaseColumn))
        {
            bench.Report.Plot(trial =>
            {
                string title = $"The points of {trial.Answer.Fact<SentWords>().SchemeName}";
                return ConstellationPlot.Of(title, "device", trial.Answer.Iq, PointsOfStates(table, trial.Answer));
            });
        }
    }

    [Then($"the least angle between words with (the same|a different) first bit is {Bounds} degrees")]
    public void LeastAngle(string relation, Limit limit) => bench.Judge.Worst("least angle", "°", limit, trial =>
    {
        var sent = trial.Answer.Fact<SentWords>();
        var points = trial.Answer.RequireDigitalRoute().RequireLength(sent.Words.Length).Iq;
        int FirstBit(int word) => 2 * word / sent.Scheme.WordCount;

        bool wantsSameBit = relation == "the same";
        var anglesDegrees =
            from lower in sent.Words.Index()
            from higher in sent.Words.Index()
            where lower.Item < higher.Item
            where (FirstBit(lower.Item) == FirstBit(higher.Item)) == wantsSameBit
            let turn = points[lower.Index] * points[higher.Index].Conjugate()
            select Math.Abs(double.RadiansToDegrees(turn.Phase));
        return Reading.Exact(anglesDegrees.DefaultIfEmpty(double.NaN).Aggregate(Math.Min), $"with {relation} first bit");
    });

    [Then($@"it holds the symbols of each word for (\d[\d, ]*) samples, within {Number}")]
    public void Lengths(string list, double tolerance)
    {
        int[] lengths = ParseIntegerList(list);
        JudgeWaveform(_ => lengths, tolerance);
    }

    [Then($"it holds each symbol for {Number} samples times its duration in the golden table {Quoted}, within {Number}")]
    public void Durations(int count, string name, double tolerance)
    {
        var table = bench.Golden(name).Table();
        int LengthOf(CsvRow row) => (int)Math.Round(count * row.Number("clock_intervals"));
        JudgeWaveform(answer => [.. RowsOfScheme(table, answer).Select(LengthOf)], tolerance);
    }

    private static IEnumerable<CsvRow> RowsOfScheme(CsvTable table, Answer answer) =>
        table.Rows.Where(row => row["scheme"] == answer.Fact<SentWords>().SchemeName);

    private static Complex32[] PointsOfStates(CsvTable table, Answer answer)
    {
        var rows = RowsOfScheme(table, answer).OrderBy(row => row.Integer("state"));
        return [.. rows.Select(row => table.Has(PhaseColumn) ? PointOnCircle(row) : PointOnGrid(row))];
    }

    private static Complex32 PointOnCircle(CsvRow row) => Phase.Phasor(double.DegreesToRadians(row.Number(PhaseColumn)));

    // The levels ±1 and ±3 have a mean power of 5.
    private static Complex32 PointOnGrid(CsvRow row) =>
        new Complex32((2 * row.Integer("column")) - 3, 3 - (2 * row.Integer("row"))) / MathF.Sqrt(5);

    private static float[] SymbolOfEachWord(Answer answer, int symbol)
    {
        var sent = answer.Fact<SentWords>();
        int symbolsPerWord = sent.Scheme.SymbolsPerWord;
        Guard.That(symbol >= 1 && symbol <= symbolsPerWord, $"a word of {sent.SchemeName} has symbols 1 to {symbolsPerWord}");

        float[] symbols = answer.RequireDigitalRoute().RequireLength(sent.Words.Length * symbolsPerWord).Real;
        return [.. symbols.Where((_, n) => n % symbolsPerWord == symbol - 1)];
    }

    private static RealStream IdealWaveform(SentWords sent, int[] lengths)
    {
        Guard.That(
            lengths.Length == sent.Scheme.SymbolsPerWord,
            $"a word of {sent.SchemeName} has {sent.Scheme.SymbolsPerWord} symbols, not {lengths.Length}");
        return new RealStream(new RectangularPulses(lengths).Shape(sent.Scheme.Encode(sent.Words)));
    }

    private static Plot? PlotOfUnequalSymbols(Answer answer, int[] lengths)
    {
        if (lengths.Distinct().Count() <= 1)
        {
            return null;
        }

        // Two thirds of the way through all words, the bits alternate, so that every edge shows.
        var sent = answer.Fact<SentWords>();
        int word = sent.Words.Length * 2 / 3;
        int wordSamples = lengths.Sum();
        int[] shown = [.. Enumerable.Range(0, wordSamples / SamplesPerPlottedPoint).Select(n => SamplesPerPlottedPoint * n)];
        float[] intervals = Array.ConvertAll(shown, n => (float)n / PulseModem.SamplesPerInterval);
        float[] levels = Array.ConvertAll(shown, n => answer.Real[(word * wordSamples) + n]);
        var series = new Series("device", SeriesStyle.Line, intervals, levels);
        return new Plot($"Word {sent.Words[word]} of {sent.SchemeName}", "Time (clock intervals)", "Level", [series]);
    }

    private void JudgeWaveform(Func<Answer, int[]> lengthsOf, double tolerance)
    {
        bench.Judge.Agreement(trial => IdealWaveform(trial.Answer.Fact<SentWords>(), lengthsOf(trial.Answer)), tolerance);
        bench.Report.Plot(trial => PlotOfUnequalSymbols(trial.Answer, lengthsOf(trial.Answer)));
    }
}
