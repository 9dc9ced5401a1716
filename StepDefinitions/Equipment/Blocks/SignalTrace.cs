using TestBench.Drivers.Instruments.Scpi;
using TestBench.Engine.Dsp;

namespace TestBench.StepDefinitions.Equipment.Blocks;

internal sealed record SpectralPoint(double Hertz, double LevelDbm);

/// <summary>One sweep, and the figures of the signal in it.</summary>
internal sealed class SignalTrace(double centreHz, SpectrumTrace trace)
{
    private const double NoiseMarginDb = 10;

    public double CentreHz => centreHz;

    public double SpanHz => trace.SpanHz;

    public SpectrumTrace Trace => trace;

    public IEnumerable<SpectralPoint> Points =>
        trace.LevelsDbm.Select((dbm, n) => new SpectralPoint(centreHz + trace.OffsetHz(n), dbm));

    public double PeakDbm => trace.LevelsDbm.Max();

    public double EdgeDbm => Math.Max(trace.LevelsDbm[0], trace.LevelsDbm[^1]);

    /// <summary>The level below which a tenth of the trace lies.</summary>
    public double FloorDbm { get; } = trace.LevelsDbm.Order().ElementAt(trace.LevelsDbm.Length / 10);

    public double PowerDbm => trace.ChannelPowerDbm(0, trace.SpanHz);

    /// <summary>How much of <see cref="PowerDbm"/> may be noise.</summary>
    public double NoiseShareDb => Decibels.FromPower(Powers(cleaned: false).Sum() / Powers(cleaned: true).Sum());

    public double CentreOfPowerHz
    {
        get
        {
            double[] powers = Powers(cleaned: true);
            return centreHz + (powers.Select((power, point) => power * trace.OffsetHz(point)).Sum() / powers.Sum());
        }
    }

    /// <param name="cleaned">Leaves out the points that are mostly noise.</param>
    public double OccupiedHz(bool cleaned, double share = 0.99)
    {
        double[] powers = Powers(cleaned);
        double outside = powers.Sum() * (1 - share) / 2;
        double PointsHolding(IEnumerable<double> fromEdge)
        {
            double left = outside;
            double points = 0;
            foreach (double power in fromEdge.TakeWhile(_ => left > 0))
            {
                points += Math.Min(1, left / power);
                left -= power;
            }

            return points;
        }

        return (powers.Length - PointsHolding(powers) - PointsHolding(Enumerable.Reverse(powers))) * trace.StepHz;
    }

    private double[] Powers(bool cleaned) =>
        Array.ConvertAll(trace.LevelsDbm, dbm => cleaned && dbm < FloorDbm + NoiseMarginDb ? 0 : Decibels.ToPower(dbm));
}
