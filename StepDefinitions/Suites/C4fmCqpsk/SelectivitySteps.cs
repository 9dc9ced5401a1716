using TestBench.Engine.Dsp;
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
    private const int LongestSweepSamples = 100_000_000;
    private const double NyquistHz = SampleRateHz / 2;
    private const double PlotFloorDb = -130;

    /// <summary>The columns are "from (Hz)", "to (Hz)" and "step (Hz)".</summary>
    [Given($"tones of {Number} samples each, on both sides of the carrier:")]
    public void Sweep(int dwell, Table table)
    {
        Guard.That(dwell > MeasuredSamples, $"a tone must last more than {MeasuredSamples} samples");
        double[] tonesHz = [.. table.Rows.SelectMany(Tones).SelectMany(hertz => new[] { -hertz, hertz }).Distinct().Order()];
        long length = tonesHz.Length * (long)dwell;
        Guard.That(length <= LongestSweepSamples, $"the sweep is longer than {LongestSweepSamples} samples");

        var samples = new Complex32[length];
        Array.Fill(samples, Complex32.One);
        for (int tone = 0; tone < tonesHz.Length; tone++)
        {
            new Oscillator(tonesHz[tone] / SampleRateHz).Mix(samples.AsSpan(tone * dwell, dwell));
        }

        bench.Stimulate(_ => new Stimulus(new IqStream(samples)).With(new SweptTones(tonesHz, dwell)));
    }

    [Then($"its ripple up to {Number} Hz is {Bounds} dB peak to peak")]
    public void Ripple(double edgeHz, Limit limit)
    {
        var passBand = new PassBand(edgeHz);
        bench.SetUp(passBand);
        bench.Judge.Worst("pass-band ripple", "dB", limit, trial => Reading.Exact(passBand.GainsIn(trial.Answer).RippleDb));
        bench.Report.Plot(trial =>
        {
            var gains = trial.Answer.Derived(Gains);
            float[] axisKhz = Array.ConvertAll(gains, tone => (float)(tone.Hertz / 1000));
            float[] gainsDb = Array.ConvertAll(gains, tone => (float)Math.Round(Math.Max(tone.GainDb, PlotFloorDb), 2));
            return GainPlot(new Series("device", SeriesStyle.Line, axisKhz, gainsDb));
        });
    }

    [Then($"halfway between its lowest and highest, the gain of that band is {Bounds} dB")]
    public void PassBandGain(Limit limit)
    {
        var passBand = bench.SetUpOf<PassBand>();
        bench.Judge.Worst("pass-band gain", "dB", limit, trial => Reading.Exact(passBand.GainsIn(trial.Answer).MiddleDb));
    }

    [Then($"its rejection from {Number} Hz on is at least {Number} dB")]
    public void Rejection(double edgeHz, double limit)
    {
        var passBand = bench.SetUpOf<PassBand>();
        bench.Judge.Worst($"rejection from {edgeHz} Hz", "dB", Limit.AtLeast(limit), trial =>
        {
            var stopBand = GainsWhere(trial.Answer, hertz => Math.Abs(hertz) >= edgeHz);
            return Reading.Exact(passBand.GainsIn(trial.Answer).MiddleDb - stopBand.HighestDb);
        });
        bench.Report.Plot(trial =>
        {
            float edgeKhz = (float)(edgeHz / 1000);
            float endKhz = (float)(NyquistHz / 1000);
            float levelDb = (float)(passBand.GainsIn(trial.Answer).MiddleDb - limit);
            float[] axisKhz = [-endKhz, -edgeKhz, float.NaN, edgeKhz, endKhz];
            float[] levelsDb = [levelDb, levelDb, float.NaN, levelDb, levelDb];
            return GainPlot(new Series("limits", SeriesStyle.LimitLine, axisKhz, levelsDb));
        });
    }

    private static Plot GainPlot(Series series) => new("Gain of the IF filter", "Frequency (kHz)", "Gain (dB)", [series]);

    private static IEnumerable<double> Tones(TableRow row)
    {
        double fromHz = row.Number("from (Hz)");
        double toHz = row.Number("to (Hz)");
        double stepHz = row.Number("step (Hz)");
        Guard.That(
            fromHz >= 0 && toHz >= fromHz && toHz <= NyquistHz && stepHz >= 1,
            $"tones rise from 0 to at most {NyquistHz} Hz, in steps of 1 Hz or more");
        return Enumerable.Range(0, (int)((toHz - fromHz) / stepHz) + 1).Select(step => fromHz + (step * stepHz));
    }

    // Each tone is measured at its very end, which leaves the rest of it to the filter's delay and settling.
    private static ToneGain[] Gains(Answer answer)
    {
        var output = answer.RequireDigitalRoute().Iq;
        var sweep = answer.Fact<SweptTones>();
        Require.Length(output.Length, Limit.AtLeast(sweep.TonesHz.Length * sweep.DwellSamples), "sample");
        var gains = new ToneGain[sweep.TonesHz.Length];
        for (int tone = 0; tone < gains.Length; tone++)
        {
            int end = (tone + 1) * sweep.DwellSamples;
            double power = Samples.MeanPower(output.AsSpan(end - MeasuredSamples, MeasuredSamples));
            gains[tone] = new ToneGain(sweep.TonesHz[tone], Decibels.FromPower(Math.Max(power, Decibels.LeastPower)));
        }

        return gains;
    }

    private static GainRange GainsWhere(Answer answer, Func<double, bool> isInBand)
    {
        double[] gainsDb = [.. answer.Derived(Gains).Where(tone => isInBand(tone.Hertz)).Select(tone => tone.GainDb)];
        Guard.That(gainsDb.Length > 1, "the sweep has no tones in that band");

        // Math.Min and Math.Max hand a NaN on.
        return new GainRange(gainsDb.Aggregate(Math.Min), gainsDb.Aggregate(Math.Max));
    }

    private sealed record ToneGain(double Hertz, double GainDb);

    private sealed record GainRange(double LowestDb, double HighestDb)
    {
        public double RippleDb => HighestDb - LowestDb;

        public double MiddleDb => (HighestDb + LowestDb) / 2;
    }

    private sealed record SweptTones(double[] TonesHz, int DwellSamples) : IFact
    {
        public static string WhenMissing => "no Given step has made a sweep of tones";
    }

    private sealed record PassBand(double EdgeHz) : IFact
    {
        public static string WhenMissing => "rejection is relative to the pass band: measure the ripple first";

        public GainRange GainsIn(Answer answer) => GainsWhere(answer, hertz => Math.Abs(hertz) <= EdgeHz);
    }
}
