using MathNet.Numerics;
using TestBench.Engine.Channels;
using TestBench.Engine.Dsp;
using TestBench.Engine.Modulation;

namespace TestBench.Engine.Systems.CdmaSectors;

/// <summary>Fig. 16: the network that feeds three beams to four columns, half a wavelength apart.</summary>
internal static class Panel
{
    public const int Columns = 4;

    public static IReadOnlyList<double> BeamDegrees { get; } = [-40, 0, 40];

    /// <summary>The phase by which a column leads the first, seen from a direction.</summary>
    public static Complex32 Steering(int column, double degrees) => Phase.Phasor(Math.PI * column * double.SinPi(degrees / 180));

    public static Complex32[] Feed(Complex32[] beams)
    {
        var signals = Ports.Split(beams, BeamDegrees.Count);
        Complex32[] FeedOf(int column) => ShapedCarrier.Sum(signals.Zip(BeamDegrees, (signal, degrees) =>
        {
            // Each of the four columns gets a quarter of a beam's power.
            var weight = Steering(column, degrees).Conjugate() / 2;
            return new Multipath(new Ray(0, weight)).Apply(signal);
        }));

        return Ports.Join([.. Enumerable.Range(0, Columns).Select(FeedOf)], Columns);
    }
}
