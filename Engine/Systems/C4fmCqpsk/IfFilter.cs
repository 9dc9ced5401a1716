using MathNet.Numerics;
using TestBench.Engine.Dsp;

namespace TestBench.Engine.Systems.C4fmCqpsk;

/// <summary>
/// The receiver's channel filter (Fig. 4). Its steep edge is made at a fifth of the rate, where it costs few taps.
/// </summary>
internal static class IfFilter
{
    public const int NarrowDelaySymbols = 56;

    private const int Decimation = 5;

    private static readonly FirDecimator First = new(IfTaps.Fir1, Decimation);
    private static readonly Fir Second = new(IfTaps.Fir2);
    private static readonly FirInterpolator Restorer = new(Samples.Scaled(IfTaps.Fir1, Decimation), Decimation);
    private static readonly Fir Single = new(IfTaps.Wide);

    public static Complex32[] Apply(Complex32[] samples, IfWidth width) =>
        width == IfWidth.Wide ? Wide(samples) : Narrow(samples);

    /// <summary>Table 2: it passes 2880 Hz and stops 3000 Hz.</summary>
    public static Complex32[] Narrow(Complex32[] samples) => Restorer.Convolve(Second.Convolve(First.Convolve(samples)));

    /// <summary>It passes 4000 Hz and stops 5500 Hz, and so keeps the sidebands of C4FM.</summary>
    public static Complex32[] Wide(Complex32[] samples) => Single.Convolve(samples);
}
