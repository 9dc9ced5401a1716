using TestBench.Engine.Dsp;
using TestBench.Engine.Text;
using static TestBench.Engine.Systems.C4fmCqpsk.AirInterface;

namespace TestBench.StepDefinitions.Suites.C4fmCqpsk;

/// <summary>
/// The IF filter, swept with tones. It changes its rate inside, so a tone may come out at another frequency, and an
/// impulse response would not show that: all the power that comes out counts.
/// </summary>
[Binding]
[Scope(Tag = "c4fm-cqpsk")]
internal sealed class SelectivitySteps(Bench bench)
{
    private const int MeasuredSamples = 40;

    private double[] _tonesHz = [];
    private int _dwell;
    private double? _passBandDb;

    /// <summary>The columns are "from (Hz)", "to (Hz)" and "step (Hz)".</summary>
    [Given($"tones of {Number} samples each, on both sides of the carrier:")]
    public void Sweep(int dwell, Table table)
    {
        _dwell = dwell > MeasuredSamples
            ? dwell
            : throw new InputException($"a tone must last more than {MeasuredSamples} samples");
        _tonesHz = [.. table.Rows.SelectMany(Tones).SelectMany(hertz => new[] { -hertz, hertz }).Distinct().Order()];
        var samples = new Complex32[_tonesHz.Length * (long)dwell <= 1e8
            ? _tonesHz.Length * dwell
            : throw new InputException("the sweep is longer than 100000000 samples")];
        Array.Fill(samples, Complex32.One);
        for (int tone = 0; tone < _tonesHz.Length; tone++)
        {
            new Oscillator(_tonesHz[tone] / SampleRateHz).Mix(samples.AsSpan(tone * dwell, dwell));
        }

        bench.Do(trial => trial.Signal = new IqStream(samples));
    }

    [Then($"its ripple up to {Number} Hz is {Bounds} dB peak to peak")]
    public void Ripple(double edgeHz, Limit limit)
    {
        double[] gains = GainsDb(hertz => Math.Abs(hertz) <= edgeHz);
        double highest = gains.Aggregate(Math.Max), lowest = gains.Aggregate(Math.Min);
        _passBandDb = (highest + lowest) / 2;
        bench.Record.Measure("pass-band ripple", highest - lowest, "dB", limit);
        bench.Record.Plot(new Plot("Gain of the IF filter", "Frequency (kHz)", "Gain (dB)",
        [
            new("device", SeriesStyle.Line, [.. _tonesHz.Select(hertz => (float)(hertz / 1000))],
                [.. GainsDb(_ => true).Select(gain => (float)Math.Round(Math.Max(gain, -130), 2))]),
        ]));
    }

    [Then($"its rejection from {Number} Hz on is at least {Number} dB")]
    public void Rejection(double edgeHz, double limit)
    {
        double passBandDb = _passBandDb
            ?? throw new InputException("rejection is relative to the pass band: measure the ripple first");
        double leak = GainsDb(hertz => Math.Abs(hertz) >= edgeHz).Aggregate(Math.Max);
        bench.Record.Measure($"rejection from {edgeHz} Hz", passBandDb - leak, "dB", Limit.AtLeast(limit));

        float edge = (float)(edgeHz / 1000), end = (float)(SampleRateHz / 2000), level = (float)(passBandDb - limit);
        bench.Record.Plot(new Plot("Gain of the IF filter", "Frequency (kHz)", "Gain (dB)",
            [new("limits", SeriesStyle.LimitLine, [-end, -edge, float.NaN, edge, end],
                [level, level, float.NaN, level, level])]));
    }

    private static IEnumerable<double> Tones(TableRow row)
    {
        double Cell(string column) => row.TryGetValue(column, out string? text)
            ? Numbers.Parse(text)
            : throw new InputException($"the table of tones has no column '{column}'");

        double from = Cell("from (Hz)"), to = Cell("to (Hz)"), step = Cell("step (Hz)");
        return from >= 0 && to >= from && to <= SampleRateHz / 2 && step >= 1
            ? Enumerable.Range(0, (int)((to - from) / step) + 1).Select(n => from + (n * step))
            : throw new InputException($"tones rise from 0 to at most {SampleRateHz / 2} Hz, in steps of 1 Hz or more");
    }

    // Each tone is measured at its very end, which leaves the rest of it to the filter's delay and settling.
    private double[] GainsDb(Func<double, bool> chosen)
    {
        bench.RequireDigitalRoute();
        var output = bench.Trial.OutputIq;
        bench.Record.RequireLength(output.Length, Limit.AtLeast(_tonesHz.Length * _dwell), "sample");
        double[] gains =
        [
            .. _tonesHz.Index().Where(tone => chosen(tone.Item)).Select(tone => Decibels.FromPower(
                Samples.MeanPower(output.AsSpan(((tone.Index + 1) * _dwell) - MeasuredSamples, MeasuredSamples)))),
        ];
        return gains.Length > 1 ? gains : throw new InputException("the sweep has no tones in that band");
    }
}
