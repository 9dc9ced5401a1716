using MathNet.Numerics;

namespace TestBench.Engine.Channels;

/// <summary>A gain and a DC offset for each of I and Q, as the two analogue paths of a quadrature demodulator have.</summary>
internal sealed record RailErrors(double GainI, double OffsetI, double GainQ, double OffsetQ)
{
    public Complex32[] Apply(Complex32[] samples) => Array.ConvertAll(samples, sample =>
        new Complex32((float)((GainI * sample.Real) + OffsetI), (float)((GainQ * sample.Imaginary) + OffsetQ)));
}
