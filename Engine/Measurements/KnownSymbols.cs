using MathNet.Numerics;
using TestBench.Engine.Dsp;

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
    private const int Passes = 4;

    /// <summary>Null if the symbols do not lie within the waveform.</summary>
    /// <param name="levels">As sent, with the outermost at ±1.</param>
    /// <param name="skipped">Symbols at each end that are not measured.</param>
    public static FskFit? FitFsk(float[] frequencyHz, double samplesPerSymbol, float[] levels, int skipped)
    {
        float mean = levels.Average();
        var pattern = Samples.ToComplex([.. levels.Select(level => level - mean)]);
        double[]? times = Locate(Samples.ToComplex(frequencyHz), samplesPerSymbol, pattern, skipped);
        float[] ideal = levels[skipped..^skipped];
        for (int pass = 1; times is not null && Within(times, frequencyHz.Length); pass++)
        {
            float[] measured = Interpolation.Sinc.At(frequencyHz, times);
            var figures = new FskFigures(measured, ideal);
            if (pass == Passes)
            {
                return new FskFit(figures, new Eye(times.Length, "Frequency (Hz)", (k, offset) =>
                    Interpolation.Sinc.At(frequencyHz, times[k] + (offset * samplesPerSymbol))));
            }

            float gain = (float)figures.Deviation.Value, centre = (float)figures.Offset.Value;
            times = TimingErrors.Of(frequencyHz, times, [.. measured.Select(x => (x - centre) / gain)], ideal, gain).Corrected();
        }

        return null;
    }

    /// <inheritdoc cref="FitFsk"/>
    /// <param name="receiveFilter">Applied once the carrier is centred; null to sample the signal as it is.</param>
    public static VectorFit? FitVectors(Complex32[] samples, double samplesPerSymbol, Complex32[] points, int skipped,
        Fir? receiveFilter)
    {
        // Products of neighbouring symbols correlate whatever the carrier's frequency.
        double[]? times = Locate(Turns(samples, (int)Math.Round(samplesPerSymbol)), samplesPerSymbol, Turns(points, 1), skipped);
        Complex32[] ideal = points[skipped..^skipped], waveform = samples;
        for (int pass = 1; times is not null && Within(times, samples.Length); pass++)
        {
            var measured = Interpolation.Sinc.At(waveform, times);
            var carrier = Tone.Strongest([.. measured.Zip(ideal, (y, a) => y * a.Conjugate())]);
            if (pass == 1)
            {
                waveform = Oscillator.Shift(samples, -carrier.Frequency / samplesPerSymbol);
                waveform = receiveFilter?.Centred(waveform) ?? waveform;
                continue;
            }

            var corrections = Oscillator.Tone(ideal.Length, -carrier.Frequency, -carrier.Amplitude.Phase);
            Samples.Scale(corrections, Samples.MeanPower(ideal) / carrier.Amplitude.Magnitude);
            Complex32[] received = [.. measured.Zip(corrections, (y, correction) => y * correction)];
            if (pass > Passes)
            {
                return new VectorFit(new VectorFigures(received, ideal), received, ideal,
                    new Eye(times.Length, "I", (k, offset) =>
                    (Interpolation.Sinc.At(waveform, times[k] + (offset * samplesPerSymbol)) * corrections[k]).Real));
            }

            times = TimingErrors.Of(waveform, times, received, ideal, corrections).Corrected();
        }

        return null;
    }

    private static double[]? Locate(Complex32[] waveform, double samplesPerSymbol, Complex32[] symbols, int skipped)
    {
        int count = symbols.Length - (2 * skipped);
        if (count < 32)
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

    private static bool Within(double[] times, int length) => times[0] >= 0 && times[^1] > times[0] && times[^1] <= length - 1;

    /// <summary>Each sample times the conjugate of that <paramref name="lag"/> before it.</summary>
    public static Complex32[] Turns(Complex32[] samples, int lag) =>
        [.. samples.Select((sample, n) => n < lag ? Complex32.Zero : sample * samples[n - lag].Conjugate())];
}
