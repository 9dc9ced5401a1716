using MathNet.Numerics;

namespace TestBench.Engine.Systems.SteppedQam;

/// <summary>Converts both rails of a sample, and looks up the byte of that cell.</summary>
internal class Demapper
{
    public virtual byte Demap(Complex32 sample, RailLogic converters, QamMode mode) =>
        SteppedSquare.For(mode).Demap(converters.Convert(sample.Real), converters.Convert(sample.Imaginary));
}
