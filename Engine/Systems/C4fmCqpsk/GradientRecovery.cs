using MathNet.Numerics;
using TestBench.Engine.Dsp;
using static TestBench.Engine.Systems.C4fmCqpsk.AirInterface;

namespace TestBench.Engine.Systems.C4fmCqpsk;

/// <summary>
/// Block 361: finds the symbol clock and the frequency offset, then follows both down the gradient of the squared error.
/// It works on u = e^jy, because CQPSK's phase may go either way round the circle to the next symbol.
/// </summary>
internal class GradientRecovery
{
    // With 256, C4FM at 7 dB Eb/N0 locks wrongly about once in 150 bursts.
    private const int AcquisitionSymbols = 1024;
    private const int AcquisitionPhases = 32;
    private const double OffsetGain = 0.002;
    private const double SteepestSlope = 0.5;
    private const double RadiansPerLevel = Math.PI / 4;

    public double TimingGain { get; init; } = 0.2;

    /// <summary>One soft symbol, nominally ±1 or ±3, for each symbol period of the input.</summary>
    /// <param name="phaseChanges">y, in radians per symbol.</param>
    /// <param name="firstSymbol">Where acquisition starts. The loops are held until then.</param>
    public float[] Run(float[] phaseChanges, int firstSymbol)
    {
        var phaseAt = Interpolator(phaseChanges);
        int available = Math.Clamp((phaseChanges.Length / SamplesPerSymbol) - firstSymbol, 0, AcquisitionSymbols);
        var (time, offset) = Acquire(phaseAt, firstSymbol, available);
        var soft = new List<float>((phaseChanges.Length / SamplesPerSymbol) + 16);
        for (; time < phaseChanges.Length - 1; time += SamplesPerSymbol)
        {
            double change = Wrap(phaseAt(time) - offset);
            soft.Add((float)(change / RadiansPerLevel));
            double error = change - (Dibits[Dibits.Slice(soft[^1])] * RadiansPerLevel);
            if (soft.Count > firstSymbol && double.IsFinite(error))
            {
                double slope = Math.Clamp(Wrap(phaseAt(time + 1) - phaseAt(time - 1)) / 2, -SteepestSlope, SteepestSlope);
                time -= TimingGain * error * slope;
                offset += OffsetGain * error;
            }
        }

        return [.. soft];
    }

    protected virtual double Wrap(double radians) => Phase.Wrap(radians);

    protected virtual Func<double, double> Interpolator(float[] phaseChanges)
    {
        var phasors = Array.ConvertAll(phaseChanges, change => Phase.Phasor(change));
        return time => Interpolation.Cubic(phasors, time) is var u ? MathF.Atan2(u.Imaginary, u.Real) : 0;
    }

    // At the right instant every symbol is an odd multiple of π/4, so −u⁴ is the same for all: e^(j4·offset).
    private static (double Time, double Offset) Acquire(Func<double, double> phaseAt, int firstSymbol, int symbols)
    {
        Complex32 Sum(double time) => Enumerable.Range(firstSymbol, symbols)
            .Aggregate(Complex32.Zero, (sum, k) => sum - Phase.Phasor(4 * phaseAt(time + (k * SamplesPerSymbol))));

        double best = Enumerable.Range(0, AcquisitionPhases).Select(phase => (double)phase * SamplesPerSymbol / AcquisitionPhases)
            .MaxBy(time => Sum(time).MagnitudeSquared);
        return (best, Sum(best).Phase / 4);
    }
}
