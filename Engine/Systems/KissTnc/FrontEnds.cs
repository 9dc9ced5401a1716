using System.Numerics.Tensors;
using TestBench.Engine.Dsp;

namespace TestBench.Engine.Systems.KissTnc;

/// <summary>A waveform that is high for one level of the line and low for the other.</summary>
/// <param name="ClockBits">Over how many bits, to either side, its clock is to be averaged.</param>
/// <param name="ClockError">By what share that clock is taken to be fast.</param>
internal sealed record TwoLevelSignal(float[] Samples, int SamplesPerBit, int ClockBits, double ClockError = 0);

/// <summary>
/// The filters between audio and the decisions. No one filter suits every radio, so there are several for each bit rate. None
/// delays the signal.
/// </summary>
internal static class FrontEnds
{
    private const int AfskSamplesPerBit = 8;
    private const int AfskRateHz = AfskSamplesPerBit * LineCode.AfskBaud;
    private const int AfskDecimation = KissTncSystem.SampleRateHz / AfskRateHz;
    private const int G3ruhSamplesPerBit = KissTncSystem.SampleRateHz / LineCode.G3ruhBaud;

    private static readonly float[] AntiAlias = FirDesign.LowPass(4000.0 / KissTncSystem.SampleRateHz, Windows.Hamming(61));
    private static readonly Fir ToneBand = new(FirDesign.BandPass(750.0 / AfskRateHz, 2650.0 / AfskRateHz, Windows.Blackman(61)));
    private static readonly Fir Smoothing = new(FirDesign.UnitGain(Windows.Hann(7)));

    private static readonly AfskVariant[] AfskVariants =
    [
        new(TiltDb: 0, WindowBits: 1.75, ClockBits: 24),
        new(TiltDb: 0, WindowBits: 1.25, ClockBits: 8),
        new(TiltDb: 6, WindowBits: 1.5, ClockBits: 16),
        new(TiltDb: -6, WindowBits: 1.5, ClockBits: 16),
        new(TiltDb: 12, WindowBits: 1.5, ClockBits: 16),

        // Some satellites send as much as 3 % off the nominal rate.
        new(TiltDb: 0, WindowBits: 1.5, ClockBits: 12, ClockError: 0.025),
        new(TiltDb: 0, WindowBits: 1.5, ClockBits: 12, ClockError: -0.025),
    ];

    private static readonly G3ruhVariant[] G3ruhVariants =
    [
        new(CutoffHz: 6200, ClockBits: 64),
        new(CutoffHz: 5000, ClockBits: 160),
        new(CutoffHz: 8000, ClockBits: 24),
    ];

    /// <param name="audio">At the suite's sample rate.</param>
    public static IEnumerable<TwoLevelSignal> Of(float[] audio, int baud) =>
        baud == LineCode.AfskBaud ? Afsk(audio) : G3ruh(audio);

    /// <summary>A filter that raises 2200 Hz against 1200 Hz, and keeps the level between them.</summary>
    public static Fir Tilt(double tiltDb, double sampleRateHz)
    {
        // Taps a, b, a have the response b + 2a·cos(ω), which two frequencies fix.
        int spacing = (int)Math.Round(sampleRateHz / AfskRateHz);
        double markCosine = Math.Cos(Math.Tau * spacing * Modulator.NominalMarkHz / sampleRateHz);
        double spaceCosine = Math.Cos(Math.Tau * spacing * Modulator.NominalSpaceHz / sampleRateHz);
        double spaceGain = Decibels.ToAmplitude(tiltDb / 2);
        double outer = (spaceGain - (1 / spaceGain)) / (2 * (spaceCosine - markCosine));
        float[] taps = new float[(2 * spacing) + 1];
        taps[0] = taps[^1] = (float)outer;
        taps[spacing] = (float)(spaceGain - (2 * outer * spaceCosine));
        return new Fir(taps);
    }

    private static IEnumerable<TwoLevelSignal> Afsk(float[] audio)
    {
        float[] slow = new FirDecimator(AntiAlias, AfskDecimation).Convolve(audio, first: AntiAlias.Length / 2);
        float[] band = ToneBand.Centred(slow);
        foreach (var variant in AfskVariants)
        {
            float[] tilted = Tilt(variant.TiltDb, AfskRateHz).Centred(band);
            float[] difference = Envelope(tilted, Modulator.NominalMarkHz, variant.WindowBits);
            TensorPrimitives.Subtract(difference, Envelope(tilted, Modulator.NominalSpaceHz, variant.WindowBits), difference);
            float[] smoothed = Smoothing.Centred(difference);
            yield return new TwoLevelSignal(smoothed, AfskSamplesPerBit, variant.ClockBits, variant.ClockError);
        }
    }

    private static IEnumerable<TwoLevelSignal> G3ruh(float[] audio) =>
        from variant in G3ruhVariants
        let lowPass = new Fir(FirDesign.LowPass(variant.CutoffHz / KissTncSystem.SampleRateHz, Windows.Hamming(21)))
        select new TwoLevelSignal(lowPass.Centred(audio), G3ruhSamplesPerBit, variant.ClockBits);

    private static float[] Envelope(float[] audio, double toneHz, double windowBits)
    {
        double windowSamples = windowBits * AfskSamplesPerBit;
        int reach = (int)(windowSamples / 2);
        float[] Correlated(Func<double, double> wave)
        {
            var taps =
                from n in Enumerable.Range(-reach, (2 * reach) + 1)
                select (float)(Math.Cos(Math.PI * n / (windowSamples + 1)) * wave(Math.Tau * toneHz * n / AfskRateHz));
            return new Fir([.. taps]).Centred(audio);
        }

        float[] inPhase = Correlated(Math.Cos);
        float[] quadrature = Correlated(Math.Sin);
        TensorPrimitives.Multiply(inPhase, inPhase, inPhase);
        TensorPrimitives.MultiplyAdd(quadrature, quadrature, inPhase, inPhase);
        TensorPrimitives.Sqrt<float>(inPhase, inPhase);
        return inPhase;
    }

    private sealed record AfskVariant(double TiltDb, double WindowBits, int ClockBits, double ClockError = 0);

    private sealed record G3ruhVariant(double CutoffHz, int ClockBits);
}
