using MathNet.Numerics;
using TestBench.Engine.Dsp;

namespace TestBench.Engine.Captures;

/// <summary>
/// How the unfiltered signal gets from one symbol to the next. At the symbol centres, π/4-DQPSK is QPSK on a carrier an
/// eighth of the rate away, MSK is BPSK a quarter away, and C4FM is CQPSK. Between the centres they differ.
/// </summary>
/// <param name="ideal">A run of decided points.</param>
/// <param name="centres">The signal at each, without its carrier.</param>
/// <param name="midpoints">The same half a symbol later.</param>
internal sealed class PhasePath(Complex32[] ideal, Complex32[] centres, Complex32[] midpoints)
{
    private const int PulseTaps = 7;
    private const double LeastSigmas = 3.5;

    // Midway through a step of 135°, PSK has half its amplitude or less, and FSK has all of it.
    private const double LeastAmplitudeOfFsk = 0.78;
    private const int FewestLargeSteps = 8;

    /// <summary>
    /// Whether the pulse turns by more than this within a symbol. A pulse on its true carrier does not turn at all.
    /// </summary>
    public bool TurnsByMoreThan(double cycles)
    {
        // The least-squares filter from the symbols to the midpoints is the pulse, sampled between the centres.
        const int Centre = PulseTaps / 2;
        var pulse = new AdaptiveEqualiser(PulseTaps);
        var fitted = midpoints.AsSpan(Centre..^Centre);
        double noise = pulse.Train(ideal, Centre, fitted);
        var turn = pulse.Taps[Centre] * pulse.Taps[Centre + 1].Conjugate();
        double sigmaRadians = Math.Sqrt(noise / (fitted.Length - PulseTaps) / turn.Magnitude);
        double radians = Math.Abs(turn.Phase);
        return radians > Math.Tau * cycles && radians > LeastSigmas * sigmaRadians;
    }

    /// <summary>Whether the large steps of π/4-DQPSK go round the circle instead of across it.</summary>
    public bool KeepsToCircle()
    {
        double atCentres = 0;
        double midway = 0;
        int steps = 0;
        for (int k = 0; k < ideal.Length - 1; k++)
        {
            if ((ideal[k + 1] * ideal[k].Conjugate()).Real < 0)
            {
                var bisector = ideal[k] + ideal[k + 1];
                midway += (midpoints[k] * bisector.Conjugate()).Real / bisector.Magnitude;
                steps++;
            }

            atCentres += (centres[k] * ideal[k].Conjugate()).Real / (ideal.Length - 1);
        }

        return steps >= FewestLargeSteps && midway / steps > LeastAmplitudeOfFsk * atCentres;
    }
}
