using MathNet.Numerics;
using TestBench.Engine.Dsp;
using TestBench.Engine.Synchronisation;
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
        List<float> soft = [];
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
        var phasors = Phase.Phasors(phaseChanges);
        return time =>
        {
            var phasor = Interpolation.Cubic(phasors, time);
            return MathF.Atan2(phasor.Imaginary, phasor.Real);
        };
    }

    // At the right instant every symbol is an odd multiple of π/4, so that is where the line of u⁴ is strongest.
    private static (double Time, double Offset) Acquire(Func<double, double> phaseAt, int firstSymbol, int symbols)
    {
        var carrier = MthPowerCarrier.OfDiagonals;
        float[] changes = new float[symbols];
        var lines = new Complex32[AcquisitionPhases];
        for (int phase = 0; phase < AcquisitionPhases; phase++)
        {
            for (int k = 0; k < symbols; k++)
            {
                changes[k] = (float)phaseAt(TimeOf(phase) + ((firstSymbol + k) * SamplesPerSymbol));
            }

            lines[phase] = carrier.LineOf(Phase.Phasors(changes));
        }

        int best = Peak.Highest(Samples.Powers(lines));
        return (TimeOf(best), carrier.Radians(lines[best]));
    }

    private static double TimeOf(int acquisitionPhase) => (double)acquisitionPhase * SamplesPerSymbol / AcquisitionPhases;
}
