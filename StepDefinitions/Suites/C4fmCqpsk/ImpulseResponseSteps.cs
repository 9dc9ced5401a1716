using System.Numerics.Tensors;
using TestBench.Engine.Dsp;
using TestBench.Engine.Systems.C4fmCqpsk;
using static TestBench.Engine.Systems.C4fmCqpsk.AirInterface;

namespace TestBench.StepDefinitions.Suites.C4fmCqpsk;

/// <summary>The shaping filter and the integrate-and-dump filter, judged by their answer to an impulse at any delay.</summary>
[Binding]
[Scope(Tag = "c4fm-cqpsk")]
internal sealed class ImpulseResponseSteps(Bench bench)
{
    private const double GridHz = 20;
    private const double NyquistHz = SampleRateHz / 2;
    private const int PlottedIntervals = 160;

    private delegate double FigureOfGain(double hertz, double gain);

    [Given($"a unit impulse followed by {Number} zeros")]
    public void Impulse(int count) => bench.Stimulate(_ => new(new RealStream([1, .. new float[count]])));

    [Then($"its taps are those of the cosine series in the golden table {Quoted} within {Number}")]
    public void TapsOfSeries(string name, double tolerance)
    {
        var expected = ShapingFilter.FromSeries(bench.Golden(name).Table().Numbers("f_k"));
        bench.Judge.Worst("largest tap error", "", Limit.AtMost(tolerance), trial =>
            Reading.Exact(LargestTapError(Taps(trial.Answer), expected)));
    }

    [Then($"its largest tap is {Bounds}")]
    public void LargestTap(Limit limit) => bench.Judge.Worst("largest tap", "", limit, trial =>
        Reading.Exact(TensorPrimitives.MaxMagnitude<float>(Taps(trial.Answer))));

    [Then($"its gain is within {Number} % of πfT/sin πfT up to {Frequency}")]
    public void GainOfShaper(double tolerance, string edge)
    {
        static double Ideal(double hertz) => ShapingFilter.IdealGain(hertz / SymbolRateHz);
        double edgeHz = ParseHertz(edge);
        JudgeGain("gain error", "%", tolerance, Grid(0, edgeHz), (hertz, gain) => 100 * Math.Abs((gain / Ideal(hertz)) - 1));
        ShowGain("Gain of the shaping filter", edgeHz, nominalGain: 1, "πfT/sin πfT", Ideal);
    }

    [Then($"its gain over 8 is within {Number} of sin πfT/πfT up to {Frequency}")]
    public void GainOfIntegrator(double tolerance, string edge)
    {
        static double Ideal(double hertz) => Math.Abs(Pulses.Sinc(hertz / SymbolRateHz));
        double[] passBandHz = Grid(0, ParseHertz(edge));
        JudgeGain("gain error", "", tolerance, passBandHz, (hertz, gain) => Math.Abs((gain / SamplesPerSymbol) - Ideal(hertz)));
        ShowGain("Gain of the integrate-and-dump filter, over 8", NyquistHz, SamplesPerSymbol, "|sin πfT/πfT|", Ideal);
    }

    [Then($"its gain over 8 is at most {Number} dB above {Frequency}")]
    public void StopBand(double limit, string edge)
    {
        double[] stopBandHz = Grid(ParseHertz(edge), NyquistHz);
        JudgeGain($"gain above {edge}", "dB", limit, stopBandHz, (_, gain) => LevelDb(gain / SamplesPerSymbol));
    }

    // A null of the response is no fault, though its level in dB is not finite.
    private static double LevelDb(double gain) => Decibels.FromPower(Math.Max(gain * gain, Decibels.LeastPower));

    private static float[] Taps(Answer answer)
    {
        answer.RequireDigitalRoute();
        Require.Length(answer.Output.Length, Limit.AtLeast(answer.Call.Input.Length), "sample");
        return answer.Real;
    }

    // The expected taps are laid over the device's at its largest. Outside them, its taps must be zero.
    private static double LargestTapError(float[] taps, Fir expected)
    {
        int length = expected.Taps.Length;
        float[] errors = Padding.Slice<float>(taps, -length, taps.Length + (2 * length));
        int start = length + TensorPrimitives.IndexOfMaxMagnitude<float>(taps) - expected.Delay;
        var overlap = errors.AsSpan(start, length);
        TensorPrimitives.Subtract(overlap, expected.Taps, overlap);
        return Math.Abs(TensorPrimitives.MaxMagnitude<float>(errors));
    }

    private static double GainAt(Fir filter, double hertz) => filter.Response(hertz / SampleRateHz).Magnitude;

    private static double[] Grid(double lowHz, double highHz)
    {
        Guard.That(lowHz < highHz && highHz <= NyquistHz, $"the edge of a band lies between 0 and {NyquistHz} Hz");
        int steps = (int)((highHz - lowHz) / GridHz);
        return [.. Enumerable.Range(0, steps + 1).Select(step => lowHz + (step * GridHz))];
    }

    private void JudgeGain(string name, string unit, double most, double[] gridHz, FigureOfGain figure)
    {
        var limit = Limit.AtMost(most);
        bench.Judge.Worst(name, unit, limit, trial =>
        {
            var filter = new Fir(Taps(trial.Answer));
            double[] figures = Array.ConvertAll(gridHz, hertz => figure(hertz, GainAt(filter, hertz)));
            return Reading.WorstAmong(figures, limit, worst => $"worst at {gridHz[worst]} Hz");
        });
    }

    private void ShowGain(string title, double highHz, double nominalGain, string theory, Func<double, double> ideal) =>
        bench.Report.Plot(trial =>
        {
            var filter = new Fir(Taps(trial.Answer));
            float[] axisHz = [.. Enumerable.Range(0, PlottedIntervals + 1).Select(n => (float)(n * highHz / PlottedIntervals))];
            float[] gains = Array.ConvertAll(axisHz, hertz => (float)(GainAt(filter, hertz) / nominalGain));
            float[] idealGains = Array.ConvertAll(axisHz, hertz => (float)ideal(hertz));
            var measured = new Series("device", SeriesStyle.Line, axisHz, gains);
            var expected = new Series(theory, SeriesStyle.Theory, axisHz, idealGains);
            return new Plot(title, "Frequency (Hz)", "Gain", [measured, expected]);
        });
}
