using MathNet.Numerics;
using TestBench.Engine.Dsp;

namespace TestBench.Engine.Systems.MultiresQam;

/// <summary>The magnetic recording of the sixth embodiment: QAM on a carrier, a pilot at twice that, and AC bias.</summary>
internal static class Tape
{
    public const int SamplesPerSymbol = 8;

    private const double CarrierCyclesPerSample = 5.0 / 32, BiasCyclesPerSample = 7.0 / 16;
    private const float PilotAmplitude = 0.25f, BiasAmplitude = 0.5f;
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
        var pilot = new FirDecimator(Windows.Hann(PilotTaps), SamplesPerSymbol)
            .Convolve(Oscillator.Shift(samples, -2 * CarrierCyclesPerSample), first: PilotTaps / 2);
        double[] pilotRadians = Array.ConvertAll(Phase.Of(pilot), angle => (double)angle);
        Phase.Unwrap(pilotRadians);

        var matched = new Fir(Pulse).Centred(Oscillator.Shift(samples, -CarrierCyclesPerSample));
        double centre = SymbolCentre(matched);
        int first = (int)Math.Ceiling(centre);
        var aligned = Interpolation.Delay(matched, first - centre);
        var symbols = new Complex32[Math.Max(0, (aligned.Length - first) / SamplesPerSymbol)];
        for (int k = 0; k < symbols.Length; k++)
        {
            symbols[k] = aligned[first + (k * SamplesPerSymbol)] * Phase.Phasor(-pilotRadians[k] / 2);
        }

        return symbols;
    }

    // Oerder and Meyr: the power has a line at the symbol rate, which peaks at the centres. In samples, from 0 to 8.
    private static double SymbolCentre(Complex32[] matched)
    {
        var line = Correlation.Dot(Oscillator.Tone(matched.Length, 1.0 / SamplesPerSymbol),
            Samples.ToComplex(Samples.Powers(matched)));
        return double.IsFinite(line.Phase) ? SamplesPerSymbol * (((line.Phase / Math.Tau) + 1) % 1) : 0;
    }
}
