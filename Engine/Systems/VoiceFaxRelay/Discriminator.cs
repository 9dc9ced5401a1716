using System.Numerics.Tensors;
using MathNet.Numerics;
using TestBench.Engine.Dsp;
using static TestBench.Engine.Systems.VoiceFaxRelay.Telephony;

namespace TestBench.Engine.Systems.VoiceFaxRelay;

/// <summary>A modem's burst, in samples.</summary>
internal sealed record FaxEvent(FaxRate Rate, int Onset, int End);

/// <summary>Tells a fax modem from speech, and finds its rate, within 100 ms ([0019] to [0024]).</summary>
internal class Discriminator
{
    protected const int Window = 160;
    private const int Hop = 40;
    private const int BinHz = SampleRateHz / Window;
    private const int NarrowWindows = 9;

    // 87.5 ms, which leaves time for an onset that is found late.
    private const int RateSamples = 700;
    private const int MostLag = 96;
    private const int Decimation = 4;

    // Shares of a window's power: in each line of a training, in all its lines, and in the band of V.21.
    private const double LeastShareOfLine = 0.05;
    private const double LeastShareOfAllLines = 0.8;
    private const double LeastShareOfV21Band = 0.85;
    private const int V21LowHz = 1500;
    private const int V21HighHz = 2000;

    private static readonly double[] CarrierOffsetsHz = [-7, 0, 7];
    private static readonly float[][] Cosines = BinTones(phaseRadians: 0);
    private static readonly float[][] Sines = BinTones(-Math.PI / 2);

    private static readonly Fir MidBand = new(FirDesign.LowPass(400.0 / SampleRateHz, Windows.Hamming(61)));

    private static readonly (FaxRate Rate, Complex32[] MidBand)[] Trainings =
        [.. FaxRate.All.Where(rate => rate.IsV29).Select(rate =>
            (rate, MidBandOf(Padding.Slice<float>(new QamModem().Modulate(rate, []), -MostLag, RateSamples + (2 * MostLag)))))];

    public virtual List<FaxEvent> Classify(float[] audio)
    {
        List<FaxEvent> events = [];
        for (int start = 0; start + Window + Hop <= audio.Length; start += Hop)
        {
            if (RateAt(audio, start) is { } rate)
            {
                events.Add(new FaxEvent(rate, start, BurstEnd(audio, start + Hop)));
                start = events[^1].End;
            }
        }

        return events;
    }

    /// <summary>The share of a window's power in the bins from one frequency to another.</summary>
    protected static double Share(ReadOnlySpan<float> window, int lowHz, int highHz)
    {
        double power = 0;
        for (int bin = lowHz / BinHz; bin <= highHz / BinHz; bin++)
        {
            double inPhase = TensorPrimitives.Dot(window, Cosines[bin]);
            double quadrature = TensorPrimitives.Dot(window, Sines[bin]);
            power += (inPhase * inPhase) + (quadrature * quadrature);
        }

        return 2 * power / (Window * TensorPrimitives.SumOfSquares(window));
    }

    /// <summary>
    /// A steady tone is narrow too, but only V.21 has each of its two tones clearly ahead for some of the time.
    /// </summary>
    protected virtual bool Keys(ReadOnlySpan<float> audio)
    {
        var (mark, space) = V21Modem.Tones(audio);
        bool Leads(float[] one, float[] other) => one.Zip(other).Count(pair => pair.First > 3 * pair.Second) >= 0.1 * one.Length;
        return Leads(mark, space) && Leads(space, mark);
    }

    /// <summary>
    /// 9600 and 7200 have the same lines, and a line's slope moves their powers more than the rates do. The middle of the
    /// band is spared, so it is matched with both trainings.
    /// </summary>
    protected virtual FaxRate V29Rate(ReadOnlySpan<float> audio)
    {
        var heard = MidBandOf(audio);
        var shifted = Array.ConvertAll(CarrierOffsetsHz, hertz => Oscillator.Shift(heard, hertz * Decimation / SampleRateHz));

        double BestMatch(Complex32[] training) =>
            Enumerable.Range(0, 2 * MostLag / Decimation).Max(lag => shifted.Max(signal => Match(signal, training, lag)));

        return Trainings.MaxBy(training => BestMatch(training.MidBand)).Rate;
    }

    private static double Match(Complex32[] signal, Complex32[] training, int lag)
    {
        var part = training.AsSpan(lag, signal.Length);
        return Correlation.Dot(signal, part).Magnitude / Math.Sqrt(Samples.MeanPower(part));
    }

    private static float[][] BinTones(double phaseRadians) =>
    [
        .. from bin in Enumerable.Range(0, Window / 2)
           select Samples.RealParts(Oscillator.Tone(Window, (double)bin / Window, phaseRadians)),
    ];

    private static Complex32[] MidBandOf(ReadOnlySpan<float> audio) =>
        [.. MidBand.Centred(Baseband(audio, FaxRate.Of(9600).CarrierHz)).Where((_, n) => n % Decimation == 0)];

    private static bool HoldsLines(ReadOnlySpan<float> window, FaxRate rate)
    {
        double total = 0;
        foreach (int line in rate.LinesHz)
        {
            double share = Share(window, line - BinHz, line + BinHz);
            if (!(share >= LeastShareOfLine))
            {
                return false;
            }

            total += share;
        }

        return total >= LeastShareOfAllLines;
    }

    private static bool IsNarrowAndSteady(ReadOnlySpan<float> audio)
    {
        double least = double.PositiveInfinity;
        double most = 0;
        for (int start = 0; start + Window <= audio.Length; start += Hop)
        {
            var window = audio.Slice(start, Window);
            double power = Samples.MeanPower(window);
            least = Math.Min(least, power);
            most = Math.Max(most, power);
            if (!(Share(window, V21LowHz, V21HighHz) >= LeastShareOfV21Band) || most > 2 * least)
            {
                return false;
            }
        }

        return true;
    }

    private FaxRate? RateAt(float[] audio, int start)
    {
        if (Samples.MeanPower(audio.AsSpan(start, Window)) < PowerOf(CarrierDetectDbm0))
        {
            return null;
        }

        bool Alternates(FaxRate rate) =>
            HoldsLines(audio.AsSpan(start, Window), rate) && HoldsLines(audio.AsSpan(start + Hop, Window), rate);

        var alternating = FaxRate.All.FirstOrDefault(Alternates);
        if (alternating is { IsV29: true })
        {
            return start + RateSamples <= audio.Length ? V29Rate(audio.AsSpan(start, RateSamples)) : null;
        }

        return alternating ?? (IsV21(audio.AsSpan(start)) ? FaxRate.Of(300) : null);
    }

    private bool IsV21(ReadOnlySpan<float> audio)
    {
        const int Length = Window + ((NarrowWindows - 1) * Hop);
        return audio.Length >= Length && IsNarrowAndSteady(audio[..Length]) && Keys(audio[..Length]);
    }
}
