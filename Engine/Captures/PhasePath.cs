using MathNet.Numerics;
using TestBench.Engine.Dsp;
using TestBench.Engine.Measurements;

namespace TestBench.Engine.Captures;

/// <summary>
/// How the unfiltered signal gets from one symbol to the next. At the symbol centres, π/4-DQPSK is QPSK on a carrier an
/// eighth of the rate away, MSK is BPSK a quarter away, and C4FM is CQPSK. Between the centres they differ.
/// </summary>
/// <param name="ideal">A run of decided points.</param>
/// <param name="centres">The signal at each, without its carrier.</param>
/// <param name="midpoints">The same half a symbol later.</param>
/// <param name="score">That of the run.</param>
internal sealed class PhasePath(Complex32[] ideal, Complex32[] centres, Complex32[] midpoints, double score)
{
    private const int PulseTaps = 7;

    // These are shares of the angle by which the pulse of the nearest rival turns.
    private const double SmallestTurn = 0.2;
    private const double LeastTurnAlone = 0.65;
    private const double LargestEchoTurn = 1.5;
    private const double WidestMiss = 0.15;

    // In expanded uncertainties.
    private const double SureTurn = 1.5;
    private const double BestScoreWithEchoes = 0.85;

    // Midway through a step of 135°, PSK has half its amplitude or less, and FSK has all of it.
    private const double LeastAmplitudeOfFsk = 0.78;
    private const int FewestLargeSteps = 8;

    /// <param name="samples">Those that were demodulated.</param>
    public static PhasePath Of(LinearDemodulation locked, ReadOnlySpan<Complex32> samples, Range symbols)
    {
        // Two points stand for each midpoint, where an unfiltered signal may jump.
        const double SpreadSymbols = 0.05;
        var (first, count) = symbols.GetOffsetAndLength(locked.Count);
        double[] times = locked.Times;
        double spread = SpreadSymbols * (times[first + 1] - times[first]);
        var centres = new Complex32[count];
        var midpoints = new Complex32[count];
        var overSpread = Phase.Phasor(Math.Tau * locked.Frequency * spread);
        for (int i = 0; i < count; i++)
        {
            int k = first + i;
            double centre = times[k] - locked.Filter.Lag;
            double half = (times[k + 1] - times[k]) / 2;
            var correction = locked.Unequalised.Corrections[k] * Phase.Phasor(-Math.Tau * locked.Tuning * centre);
            var early = Interpolation.ShortSinc.At(samples, centre + half - spread) * overSpread;
            var late = Interpolation.ShortSinc.At(samples, centre + half + spread) * overSpread.Conjugate();
            centres[i] = Interpolation.ShortSinc.At(samples, centre) * correction;
            midpoints[i] = (early + late) / 2 * correction * Phase.Phasor(-Math.Tau * locked.Frequency * half);
        }

        return new PhasePath(locked.Decided.Ideal[symbols], centres, midpoints, locked.MeanScore(symbols));
    }

    /// <summary>A clause that says why this is not the path of that format, or null.</summary>
    /// <param name="carrierError">From the nominal carrier, in symbol rates; null if there is none.</param>
    public string? SignOfOtherModulation(ModulationFormat format, double? carrierError)
    {
        // The nearest rivals are MSK to BPSK, π/4-DQPSK to QPSK, and for finer PSK its own alias.
        double rivalCycles = (format.Symmetry <= 4 ? 0.5 : 1) / format.Symmetry;
        var turn = Turn() * (1 / rivalCycles);
        double size = Math.Abs(turn.Value);

        // Echoes turn a pulse too, but by any angle, and they spoil the score. Between the two, the nominal carrier decides.
        bool isRivalsTurn = Math.Abs(size - 1) < WidestMiss + (SureTurn * turn.Uncertainty);
        bool isOnChannel = Math.Abs(carrierError ?? 0) < rivalCycles / 2;
        bool isRivalOnChannel = Math.Abs(carrierError + (Math.Sign(turn.Value) * rivalCycles) ?? 1) < rivalCycles / 2;
        double leastTurn = format.Order switch
        {
            2 => LargestEchoTurn, // one sideband of BPSK may be cut without harm to its score
            4 when isRivalOnChannel => SmallestTurn,
            _ => isOnChannel && score < BestScoreWithEchoes ? LargestEchoTurn : LeastTurnAlone,
        };
        bool isTurned = size > leastTurn || (isRivalsTurn && size > LeastTurnAlone);
        if (isTurned && size > SureTurn * turn.Uncertainty)
        {
            return "its symbols fit only on a carrier that is not the middle of its spectrum";
        }

        return format.IsPiOver4 && KeepsToCircle() ? "its envelope is constant, as that of FSK is" : null;
    }

    /// <summary>How far the pulse turns within a symbol, in cycles. On its true carrier it does not turn at all.</summary>
    public Estimate Turn()
    {
        // The least-squares filter from the symbols to the midpoints is the pulse, sampled between the centres.
        const int Centre = PulseTaps / 2;
        var pulse = new AdaptiveEqualiser(PulseTaps);
        var fitted = midpoints.AsSpan(Centre..^Centre);
        double noise = pulse.Train(ideal, Centre, fitted);
        var turn = pulse.Taps[Centre] * pulse.Taps[Centre + 1].Conjugate();
        double sigmaRadians = Math.Sqrt(noise / (fitted.Length - PulseTaps) / turn.Magnitude);
        return new Estimate(turn.Phase, 2 * sigmaRadians) * (1 / Math.Tau);
    }

    // Whether the large steps of π/4-DQPSK go round the circle instead of across it.
    private bool KeepsToCircle()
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
