using MathNet.Numerics;
using TestBench.Engine.Captures;
using TestBench.Engine.Dsp;
using TestBench.Engine.Statistics;

namespace TestBench.Tests.Engine.Captures;

/// <summary>A transmitter's pulse, and for PSK and QAM the filter that defines its EVM. Time is in symbols.</summary>
/// <param name="Span">How far both last to either side.</param>
/// <param name="Filter">What the analyser must be told, where it would otherwise be free to choose another.</param>
internal sealed record SweptPulse(string Name, int Span, Func<double, double> Sent, string? Filter = null)
{
    private const int LongSpan = 16;
    private const int TableSteps = 256;

    private static readonly double[] RollOffs = [0.2, 0.25, 0.35, 0.5];
    private static readonly SweptPulse[] RootCosines = Array.ConvertAll(RollOffs, rollOff =>
        new SweptPulse($"rrc {rollOff}", LongSpan, Tabled(t => Pulses.RootRaisedCosineAt(t, rollOff))));

    private static readonly SweptPulse C4fm = new("c4fm", LongSpan, Tabled(C4fmAt));
    private static readonly SweptPulse Rectangle = new("rectangle", 4, t => Math.Clamp(0.5 + ((0.5 - Math.Abs(t)) * 4), 0, 1));
    private static readonly SweptPulse Cqpsk = RaisedCosine(0.2, lowPassEdge: 0.6);
    private static readonly SweptPulse Nyquist = RaisedCosine(0.5, lowPassEdge: 0.75);

    // Its edges last a quarter of a symbol, so an integrator sees a little of each neighbour.
    private static readonly SweptPulse Keyed = Rectangle with
    {
        Filter = "box",
        Received = t => Math.Clamp(0.5 + ((0.5 - Math.Abs(t)) * 8), 0, 1),
    };

    /// <summary>The matched filter, unless another is given.</summary>
    public Func<double, double> Received { get; init; } = Sent;

    public static SweptPulse For(ModulationFormat format, SeededRandom random)
    {
        SweptPulse[] choices = format.Name switch
        {
            "c4fm" => [C4fm],
            "cqpsk" => [Cqpsk],
            "fsk2" => [Rectangle, Rectangle, Gaussian(0.5), Gaussian(1), Nyquist with { Filter = null }],
            "fsk4" => [Rectangle, RootCosines[0], Nyquist with { Filter = null }],
            "bpsk" or "qpsk" => [.. RootCosines, Nyquist, Keyed],
            _ => [.. RootCosines, Nyquist],
        };
        return choices[random.Next(choices.Length)];
    }

    private static SweptPulse Gaussian(double bandwidthTime)
    {
        double spread = Math.Sqrt(2 * Math.Log(2)) / (Math.Tau * bandwidthTime);
        double At(double t) => (SpecialFunctions.Erf((t + 0.5) / spread) - SpecialFunctions.Erf((t - 0.5) / spread)) / 2;
        return new SweptPulse($"gaussian {bandwidthTime}", 4, At);
    }

    // The documented low-pass is flat to its edge, and stops 0.2 symbol rates above.
    private static SweptPulse RaisedCosine(double rollOff, double lowPassEdge)
    {
        double width = 2 * (lowPassEdge + 0.1);
        return new($"rc {rollOff}", LongSpan, Tabled(t => Pulses.RaisedCosineAt(t, rollOff)), $"lowpass:{lowPassEdge}")
        {
            Received = Tabled(t => Pulses.RaisedCosineAt(width * t, 0.2 / width)),
        };
    }

    // A raised cosine of roll-off 0.2, times the inverse of an integrator's response.
    private static double C4fmAt(double t)
    {
        const int Steps = 120;
        const double Edge = 0.6;
        double Response(double f) => (f < 0.4 ? 1 : 0.5 + (0.5 * Math.Cos(Math.PI * (f - 0.4) / 0.2))) / Pulses.Sinc(f);
        var frequencies = Enumerable.Range(0, Steps).Select(step => (step + 0.5) * Edge / Steps);
        return 2 * Edge * frequencies.Average(f => Response(f) * Math.Cos(Math.Tau * f * t));
    }

    private static Func<double, double> Tabled(Func<double, double> pulse)
    {
        double[] table = [.. Enumerable.Range(0, (LongSpan + 1) * TableSteps).Select(n => pulse((double)n / TableSteps))];
        return t =>
        {
            double place = Math.Abs(t) * TableSteps;
            return double.Lerp(table[(int)place], table[(int)place + 1], place - (int)place);
        };
    }
}
