using System.Diagnostics.CodeAnalysis;
using MathNet.Numerics;
using TestBench.Engine.Dsp;
using TestBench.Engine.Synchronisation;

namespace TestBench.Engine.Measurements;

internal sealed record FskFit(FskFigures Figures, Eye Eye);

/// <param name="Received">With carrier and gain taken out.</param>
internal sealed record VectorFit(VectorFigures Figures, Complex32[] Received, Complex32[] Ideal, Eye Eye);

/// <summary>
/// Measures a transmitter whose data is known. It finds delay, clock error, carrier and gain, each constant over the
/// signal, and decides nothing, so a wrong symbol counts as the error that it is.
/// </summary>
internal static class KnownSymbols
{
    private const int TimingPasses = 3;
    private const int FewestSymbols = 32;

    /// <summary>Null if the symbols do not lie within the waveform.</summary>
    /// <param name="levels">As sent, with the outermost at ±1.</param>
    /// <param name="skipped">Symbols at each end that are not measured.</param>
    public static FskFit? FitFsk(float[] frequencyHz, double samplesPerSymbol, float[] levels, int skipped)
    {
        float mean = levels.Average();
        var pattern = Samples.ToComplex([.. levels.Select(level => level - mean)]);
        double[]? times = Locate(Samples.ToComplex(frequencyHz), samplesPerSymbol, pattern, skipped);
        float[] ideal = levels[skipped..^skipped];
        for (int pass = 0; Within(times, frequencyHz.Length); pass++)
        {
            float[] measured = Interpolation.Sinc.At(frequencyHz, times);
            var figures = new FskFigures(measured, ideal);
            if (pass == TimingPasses)
            {
                return new FskFit(figures, FrequencyEye(frequencyHz, times, samplesPerSymbol));
            }

            float deviationHz = (float)figures.Deviation.Value;
            float centreHz = (float)figures.Offset.Value;
            float[] received = Array.ConvertAll(measured, hertz => (hertz - centreHz) / deviationHz);
            times = TimingErrors.Of(frequencyHz, times, received, ideal, deviationHz).Corrected();
        }

        return null;
    }

    /// <inheritdoc cref="FitFsk"/>
    /// <param name="receiveFilter">Applied once the carrier is centred; null to sample the signal as it is.</param>
    public static VectorFit? FitVectors(
        Complex32[] samples, double samplesPerSymbol, Complex32[] points, int skipped, Fir? receiveFilter)
    {
        // Products of neighbouring symbols correlate whatever the carrier's frequency.
        var turns = DelayProducts.Of(samples, lag: (int)Math.Round(samplesPerSymbol));
        double[]? times = Locate(turns, samplesPerSymbol, DelayProducts.Of(points, lag: 1), skipped);
        if (!Within(times, samples.Length))
        {
            return null;
        }

        var ideal = points[skipped..^skipped];
        double cyclesPerSymbol = CarrierOf(Interpolation.Sinc.At(samples, times), ideal).Frequency;
        var centred = Oscillator.Shift(samples, -cyclesPerSymbol / samplesPerSymbol);
        var waveform = receiveFilter?.Centred(centred) ?? centred;
        for (int pass = 0; Within(times, samples.Length); pass++)
        {
            var measured = Interpolation.Sinc.At(waveform, times);
            var corrections = Corrections(measured, ideal);
            Complex32[] received = [.. measured.Zip(corrections, (sample, correction) => sample * correction)];
            if (pass == TimingPasses)
            {
                var eye = InPhaseEye(waveform, times, samplesPerSymbol, corrections);
                return new VectorFit(new VectorFigures(received, ideal), received, ideal, eye);
            }

            times = TimingErrors.Of(waveform, times, received, ideal, corrections).Corrected();
        }

        return null;
    }

    // With the known modulation taken out, the carrier is a tone, in cycles per symbol.
    private static Tone CarrierOf(Complex32[] measured, Complex32[] ideal) =>
        Tone.Strongest([.. measured.Zip(ideal, (sample, point) => sample * point.Conjugate())]);

    // The factor for each symbol that takes out the carrier and the gain.
    private static Complex32[] Corrections(Complex32[] measured, Complex32[] ideal)
    {
        var carrier = CarrierOf(measured, ideal);
        var corrections = Oscillator.Tone(ideal.Length, -carrier.Frequency, -carrier.Amplitude.Phase);
        Samples.Scale(corrections, Samples.MeanPower(ideal) / carrier.Amplitude.Magnitude);
        return corrections;
    }

    private static Eye FrequencyEye(float[] frequencyHz, double[] times, double samplesPerSymbol)
    {
        float At(int k, double offset) => Interpolation.Sinc.At(frequencyHz, times[k] + (offset * samplesPerSymbol));
        return new Eye(times.Length, "Frequency (Hz)", At);
    }

    private static Eye InPhaseEye(Complex32[] waveform, double[] times, double samplesPerSymbol, Complex32[] corrections)
    {
        Complex32 At(int k, double offset) => Interpolation.Sinc.At(waveform, times[k] + (offset * samplesPerSymbol));
        return new Eye(times.Length, "I", (k, offset) => (At(k, offset) * corrections[k]).Real);
    }

    // The instant of each measured symbol, in samples. Null for a waveform that is too short, or silent.
    private static double[]? Locate(Complex32[] waveform, double samplesPerSymbol, Complex32[] symbols, int skipped)
    {
        int count = symbols.Length - (2 * skipped);
        if (count < FewestSymbols)
        {
            throw new InputException($"{symbols.Length} symbols are too few to measure, with {skipped} left out at each end");
        }

        if (waveform.Length < count * samplesPerSymbol || !double.IsNormal(Samples.MeanPower(waveform)))
        {
            return null;
        }

        var impulses = new Complex32[(int)(symbols.Length * samplesPerSymbol) + 1];
        for (int k = 0; k < symbols.Length; k++)
        {
            impulses[(int)Math.Round(k * samplesPerSymbol)] = symbols[k];
        }

        double delay = Correlation.PeakLag(waveform, impulses);
        return [.. Enumerable.Range(skipped, count).Select(k => delay + (k * samplesPerSymbol))];
    }

    private static bool Within([NotNullWhen(true)] double[]? times, int length) =>
        times is not null && times[0] >= 0 && times[^1] > times[0] && times[^1] <= length - 1;
}
