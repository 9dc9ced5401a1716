using TestBench.Engine.Measurements;
using TestBench.Engine.Systems.MultilineModulator;
using TestBench.Engine.Text;

namespace TestBench.StepDefinitions.Suites.MultilineModulator;

/// <summary>The frequency, twist and purity of each pair of tones.</summary>
[Binding]
[Scope(Tag = "multiline-modulator")]
internal sealed class MfSteps(Bench bench)
{
    private const int ShortestSymbol = 4096;

    /// <summary>The table's columns are "lcw", "symbol", "low_hz" and "high_hz".</summary>
    [Then($"both tones of each symbol are within {Number} Hz of the golden table {Quoted}")]
    public void Frequencies(double tolerance, string name)
    {
        bench.SetUp(new ToneTable(name, bench.Golden(name).Table().Rows));
        JudgeLargest("largest frequency error", "Hz", tolerance, pair => pair.FrequencyErrorsHz());
    }

    [Then($"their levels differ by at most {Number} dB")]
    public void Twist(double tolerance) => JudgeLargest("largest twist", "dB", tolerance, pair => [pair.TwistDb()]);

    [Then($"the power more than {Number} Hz from both is {Bounds} dB of the total")]
    public void Purity(double distanceHz, Limit limit)
    {
        var table = bench.SetUpOf<ToneTable>();
        PairFigure LeastPure(Answer answer) => Largest(table.PairsIn(answer), pair => [pair.ShareBeyond(distanceHz)]);

        bench.Judge.Worst("power away from the tones", "dB", limit, trial =>
            Reading.InDecibels(LeastPure(trial.Answer).Estimate));
        bench.Report.Plot(trial =>
        {
            var pair = LeastPure(trial.Answer).Pair;
            string title = $"The least pure pair of {trial.Answer.ControlWord<MfWord>().Name}";
            return SignalPlots.Spectrum(title, $"symbol {pair.Symbol}", pair.Spectrum);
        });
    }

    // A figure that is no number is the largest of all.
    private static PairFigure Largest(TonePair[] pairs, Func<TonePair, Estimate[]> figuresOf) =>
        pairs.SelectMany(figuresOf, (pair, estimate) => new PairFigure(pair, estimate))
            .MaxBy(figure => double.IsNaN(figure.Estimate.Value) ? double.PositiveInfinity : Math.Abs(figure.Estimate.Value))
        ?? throw new InputException("no symbol was sent");

    private void JudgeLargest(string name, string unit, double tolerance, Func<TonePair, Estimate[]> figuresOf)
    {
        var table = bench.SetUpOf<ToneTable>();
        bench.Judge.Worst(name, unit, Limit.Within(0, tolerance), trial =>
        {
            var largest = Largest(table.PairsIn(trial.Answer), figuresOf);
            return Reading.Of(largest.Estimate, $"symbol {largest.Pair.Symbol}");
        });
    }

    private sealed record PairFigure(TonePair Pair, Estimate Estimate);

    private sealed record ToneTable(string Name, IReadOnlyList<CsvRow> Rows) : IFact
    {
        public static string WhenMissing => "no earlier step has named the table of tones";

        public TonePair[] PairsIn(Answer answer) => answer.Derived(Split);

        private TonePair[] Split(Answer answer)
        {
            string lcw = answer.ControlWord<MfWord>().Name;
            int length = answer.Call.Get(MultilineSystem.SymbolSamples);
            Guard.That(length >= ShortestSymbol, $"this step needs symbols of at least {ShortestSymbol} samples");

            TonePair PairOf(int symbol, float[] samples)
            {
                var row = Rows.FirstOrDefault(row => row["lcw"] == lcw && row.Integer("symbol") == symbol)
                    ?? throw new InputException($"\"{Name}\" has no row for symbol {symbol}");
                return new TonePair(symbol, samples, row.Number("low_hz"), row.Number("high_hz"));
            }

            int[] symbols = answer.Call.Symbols;
            return [.. symbols.Zip(answer.RequireLength(symbols.Length * length).Real.Chunk(length), PairOf)];
        }
    }
}
