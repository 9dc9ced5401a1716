using System.Numerics.Tensors;
using TestBench.Engine.Dsp;
using TestBench.Engine.Systems.C4fmCqpsk;
using TestBench.StepDefinitions.Shared;
using static TestBench.Engine.Systems.C4fmCqpsk.AirInterface;

namespace TestBench.StepDefinitions.Suites.C4fmCqpsk;

/// <summary>The shaping filter and the integrate-and-dump filter, judged by their answer to an impulse at any delay.</summary>
[Binding]
[Scope(Tag = "c4fm-cqpsk")]
internal sealed class ImpulseResponseSteps(Bench bench)
{
    private const double GridHz = 20;

    private float[] Taps
    {
        get
        {
            bench.Record.RequireLength(bench.Trial.Output.Length, Limit.AtLeast(bench.Trial.LastCall.Input.Length), "sample");
            return bench.Trial.OutputReal;
        }
    }

    [Given($"a unit impulse followed by {Number} zeros")]
    public void Impulse(int count) => bench.Do(trial => trial.Signal = new RealStream([1, .. new float[count]]));

    [Then($"its taps are those of the cosine series in the golden table {Quoted} within {Number}")]
    public void TapsOfSeries(string name, double tolerance)
    {
        var expected = ShapingFilter.FromSeries(bench.Golden(name).Table().Numbers("f_k"));
        float[] taps = Taps;
        int start = TensorPrimitives.IndexOfMaxMagnitude<float>(taps) - expected.Delay, margin = expected.Taps.Length;
        float[] errors = Padding.Slice<float>(taps, -margin, taps.Length + (2 * margin));
        TensorPrimitives.Subtract(errors.AsSpan(margin + start, margin), expected.Taps, errors.AsSpan(margin + start, margin));
        bench.Record.Measure("largest tap error", Math.Abs(TensorPrimitives.MaxMagnitude<float>(errors)), "",
            Limit.AtMost(tolerance));
    }

    [Then($"its largest tap is {Bounds}")]
    public void LargestTap(Limit limit) =>
        bench.Record.Measure("largest tap", TensorPrimitives.MaxMagnitude<float>(Taps), "", limit);

    [Then($"its gain is within {Number} % of πfT/sin πfT up to {Frequency}")]
    public void GainOfShaper(double tolerance, string edge)
    {
        double Ideal(double hertz) => ShapingFilter.IdealGain(hertz / SymbolRateHz);
        Worst("gain error", "%", tolerance, 0, ParseHertz(edge), (hertz, gain) => 100 * Math.Abs((gain / Ideal(hertz)) - 1));
        Show("Gain of the shaping filter", ParseHertz(edge), 1, "πfT/sin πfT", Ideal);
    }

    [Then($"its gain over 8 is within {Number} of sin πfT/πfT up to {Frequency}")]
    public void GainOfIntegrator(double tolerance, string edge)
    {
        double Ideal(double hertz) => Math.Abs(Pulses.Sinc(hertz / SymbolRateHz));
        Worst("gain error", "", tolerance, 0, ParseHertz(edge), (hertz, gain) =>
            Math.Abs((gain / SamplesPerSymbol) - Ideal(hertz)));
        Show("Gain of the integrate-and-dump filter, over 8", SampleRateHz / 2, SamplesPerSymbol, "|sin πfT/πfT|", Ideal);
    }

    [Then($"its gain over 8 is at most {Number} dB above {Frequency}")]
    public void StopBand(double limit, string edge) =>
        Worst($"gain above {edge}", "dB", limit, ParseHertz(edge), SampleRateHz / 2,
        (_, gain) => Decibels.FromAmplitude(gain / SamplesPerSymbol));

    private static double[] Grid(double lowHz, double highHz) => lowHz < highHz && highHz <= SampleRateHz / 2
        ? [.. Enumerable.Range(0, (int)((highHz - lowHz) / GridHz) + 1).Select(n => lowHz + (n * GridHz))]
        : throw new InputException($"the edge of a band lies between 0 and {SampleRateHz / 2} Hz");

    private void Worst(string name, string unit, double limit, double lowHz, double highHz, Func<double, double, double> figure)
    {
        var filter = new Fir(Taps);
        var (value, at) = Grid(lowHz, highHz)
            .Select(hertz => (figure(hertz, filter.Response(hertz / SampleRateHz).Magnitude), hertz))
            .MaxBy(point => double.IsNaN(point.Item1) ? double.PositiveInfinity : point.Item1);
        bench.Record.Measure(name, value, unit, Limit.AtMost(limit), detail: $"worst at {at} Hz");
    }

    private void Show(string title, double highHz, double nominalGain, string theory, Func<double, double> ideal)
    {
        var filter = new Fir(Taps);
        float[] axis = [.. Enumerable.Range(0, 161).Select(n => (float)(n * highHz / 160))];
        bench.Record.Plot(new Plot(title, "Frequency (Hz)", "Gain",
        [
            new("device", SeriesStyle.Line, axis,
                [.. axis.Select(hertz => (float)(filter.Response(hertz / SampleRateHz).Magnitude / nominalGain))]),
            new(theory, SeriesStyle.Theory, axis, [.. axis.Select(hertz => (float)ideal(hertz))]),
        ]));
    }
}
