using TestBench.Engine.Dsp;
using TestBench.Engine.Measurements;
using TestBench.StepDefinitions.Shared;
using static TestBench.Engine.Systems.MultilineModulator.PhaseRom;

namespace TestBench.StepDefinitions.Suites.MultilineModulator;

/// <summary>The frequency, twist and purity of each pair of tones.</summary>
[Binding]
[Scope(Tag = "multiline-modulator")]
internal sealed class MfSteps(Bench bench)
{
    private const int ShortestSymbol = 4096;

    private Pair[]? _pairs;

    private Pair[] Pairs => _pairs ?? throw new InputException("no earlier step has named the table of tones");

    /// <summary>The table's columns are "lcw", "symbol", "low_hz" and "high_hz".</summary>
    [Then($"both tones of each symbol are within {Number} Hz of the golden table {Quoted}")]
    public void Frequencies(double tolerance, string name)
    {
        var call = bench.Trial.LastCall;
        var rows = bench.Golden(name).Table().Rows.Where(row => row["lcw"] == call.Arguments.Text("lcw")).ToList();
        int length = call.Arguments.Integer("samplesPerSymbol") is >= ShortestSymbol and var given
            ? given
            : throw new InputException($"this step needs symbols of at least {ShortestSymbol} samples");
        bench.Record.RequireLength(bench.Trial.Output, call.Symbols.Length * length);
        _pairs = [.. call.Symbols.Select((symbol, k) => rows.Find(row => row.Integer("symbol") == symbol) is { } row
            ? new Pair(symbol, bench.Trial.OutputReal[(k * length)..((k + 1) * length)], row.Number("low_hz"),
                row.Number("high_hz"))
            : throw new InputException($"\"{name}\" has no row for symbol {symbol}"))];

        var (pair, error) = Worst(Pairs.SelectMany(each => each.FrequencyErrorsHz().Select(hertz => (each, hertz))), Math.Abs);
        bench.MeasureAverage("largest frequency error", "Hz", Limit.Within(0, tolerance), error, $"symbol {pair.Symbol}");
    }

    [Then($"their levels differ by at most {Number} dB")]
    public void Twist(double tolerance)
    {
        var (pair, twist) = Worst(Pairs.Select(each => (each, each.Spectrum.Measure(each.TwistDb))), Math.Abs);
        bench.MeasureAverage("largest twist", "dB", Limit.Within(0, tolerance), twist, $"symbol {pair.Symbol}");
    }

    [Then($"the power more than {Number} Hz from both is {Bounds} dB of the total")]
    public void Purity(double distanceHz, Limit limit)
    {
        var (pair, share) = Worst(Pairs.Select(each => (each, each.Spectrum.Measure(part => each.ShareBeyond(part, distanceHz)))),
            value => value);
        bench.MeasurePowerRatio("power away from the tones", limit, share);
        string lcw = bench.Trial.LastCall.Arguments.Text("lcw");
        bench.Record.Plot(SignalPlots.Spectrum($"The least pure pair of {lcw}", $"symbol {pair.Symbol}", pair.Spectrum));
    }

    private static (Pair Pair, Estimate Figure) Worst(IEnumerable<(Pair Pair, Estimate Figure)> all, Func<double, double> size) =>
        all.MaxBy(each => double.IsNaN(each.Figure.Value) ? double.PositiveInfinity : size(each.Figure.Value));

    private sealed record Pair(int Symbol, float[] Samples, double LowHz, double HighHz)
    {
        private const double ToneHalfWidthHz = 30;

        // Half a second, so that the window's own skirts are far below the limit 20 Hz from a tone.
        public Spectrum Spectrum { get; } = Spectrum.Of(Samples, SampleRateHz, Math.Min(8192, Samples.Length / 2));

        public Estimate[] FrequencyErrorsHz()
        {
            double split = (LowHz + HighHz) / 2 / SampleRateHz;
            return [(ToneFrequency.Of(Samples, 0, split) * SampleRateHz) + -LowHz,
                (ToneFrequency.Of(Samples, split) * SampleRateHz) + -HighHz];
        }

        public double TwistDb(Spectrum part) =>
            Decibels.FromPower(Near(part, HighHz, ToneHalfWidthHz) / Near(part, LowHz, ToneHalfWidthHz));

        public double ShareBeyond(Spectrum part, double distanceHz) =>
            1 - ((Near(part, LowHz, distanceHz) + Near(part, HighHz, distanceHz)) / part.TotalPower);

        private static double Near(Spectrum part, double toneHz, double distanceHz) =>
            part.BandPower(toneHz - distanceHz, toneHz + distanceHz);
    }
}
