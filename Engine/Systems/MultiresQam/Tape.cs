using MathNet.Numerics;
using TestBench.Engine.Dsp;
using TestBench.Engine.Synchronisation;

namespace TestBench.Engine.Systems.MultiresQam;

/// <summary>The magnetic recording of the sixth embodiment: QAM on a carrier, a pilot at twice that, and AC bias.</summary>
internal static class Tape
{
    public const int SamplesPerSymbol = 8;

    private const double CarrierCyclesPerSample = 5.0 / 32;
    private const double BiasCyclesPerSample = 7.0 / 16;
    private const float PilotAmplitude = 0.25f;
    private const float BiasAmplitude = 0.5f;
    private const int PilotTaps = 769;

    // Of unit energy, times the √2 that makes up for the half of the power which each end's mixer loses.
    private static readonly float[] Pulse = Samples.Scaled(
        FirDesign.UnitEnergy(Pulses.RootRaisedCosine(SamplesPerSymbol, span: 8, rollOff: 0.35)), Math.Sqrt(2));

    /// <param name="jitterRadians">
    /// What the tape's motion adds to the carrier's phase at each sample, and twice to the pilot's.
    /// </param>
    public static float[] Record(Complex32[] symbols, Func<int, double>? jitterRadians = null)
    {
        var baseband = new FirInterpolator(Pulse, SamplesPerSymbol).Convolve(symbols);
        var carrier = Oscillator.Tone(baseband.Length, CarrierCyclesPerSample);
        float[] track = Samples.RealParts(Oscillator.Tone(baseband.Length, BiasCyclesPerSample));
        for (int n = 0; n < track.Length; n++)
        {
            var turn = jitterRadians is null ? carrier[n] : carrier[n] * Phase.Phasor(jitterRadians(n));
            track[n] = (baseband[n] * turn).Real + (PilotAmplitude * (turn * turn).Real) + (BiasAmplitude * track[n]);
        }

        return track;
    }

    /// <summary>One sample a symbol, on the recovered clock and carrier. Halving the pilot leaves the sign open.</summary>
    public static Complex32[] Play(float[] track)
    {
        var samples = Samples.ToComplex(track);
        var pilotAtZero = Oscillator.Shift(samples, -2 * CarrierCyclesPerSample);
        var pilot = new FirDecimator(Windows.Hann(PilotTaps), SamplesPerSymbol).Convolve(pilotAtZero, first: PilotTaps / 2);
        double[] pilotRadians = PhaseSlope.Unwrapped(pilot);

        var matched = new Fir(Pulse).Centred(Oscillator.Shift(samples, -CarrierCyclesPerSample));
        double centre = SquareLawTiming.FirstCentre(Samples.Powers(matched), SamplesPerSymbol);
        int first = (int)Math.Ceiling(centre);
        var aligned = Interpolation.Delay(matched, first - centre);
        var symbols = new Complex32[Math.Max(0, (aligned.Length - first) / SamplesPerSymbol)];
        for (int k = 0; k < symbols.Length; k++)
        {
            symbols[k] = aligned[first + (k * SamplesPerSymbol)] * Phase.Phasor(-pilotRadians[k] / 2);
        }

        return symbols;
    }
}
