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

    private static readonly (float[] Cos, float[] Sin)[] Bins = [.. Enumerable.Range(0, Window / 2).Select(bin => (
        Samples.RealParts(Oscillator.Tone(Window, (double)bin / Window)), Samples.RealParts(
            Oscillator.Tone(Window, (double)bin / Window, -Math.PI / 2))))];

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
            power += Math.Pow(TensorPrimitives.Dot(window, Bins[bin].Cos), 2) + Math.Pow(
                TensorPrimitives.Dot(window, Bins[bin].Sin), 2);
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
        Complex32[][] shifted =
            [.. new[] { -7.0, 0, 7 }.Select(hertz => Oscillator.Shift(heard, hertz * Decimation / SampleRateHz))];
        return Trainings.MaxBy(training => Enumerable.Range(0, 2 * MostLag / Decimation).Max(lag => shifted.Max(signal =>
        {
            var part = training.MidBand.AsSpan(lag, signal.Length);
            return Correlation.Dot(signal, part).Magnitude / Math.Sqrt(Samples.MeanPower(part));
        }))).Rate;
    }

    private static Complex32[] MidBandOf(ReadOnlySpan<float> audio) =>
        [.. MidBand.Centred(Baseband(audio, FaxRate.Of(9600).CarrierHz)).Where((_, n) => n % Decimation == 0)];

    private static bool HoldsLines(ReadOnlySpan<float> window, FaxRate rate)
    {
        double total = 0;
        foreach (int line in rate.LinesHz)
        {
            double share = Share(window, line - BinHz, line + BinHz);
            if (!(share >= 0.05))
            {
                return false;
            }

            total += share;
        }

        return total >= 0.8;
    }

    private static bool IsNarrowAndSteady(ReadOnlySpan<float> audio)
    {
        double least = double.PositiveInfinity, most = 0;
        for (int start = 0; start + Window <= audio.Length; start += Hop)
        {
            var window = audio.Slice(start, Window);
            (least, most) = (Math.Min(least, Samples.MeanPower(window)), Math.Max(most, Samples.MeanPower(window)));
            if (!(Share(window, 1500, 2000) >= 0.85) || most > 2 * least)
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

        if (FaxRate.All.FirstOrDefault(
            rate => HoldsLines(audio.AsSpan(start, Window), rate) && HoldsLines(audio.AsSpan(start + Hop, Window), rate))
            is { } alternating)
        {
            return !alternating.IsV29
                ? alternating
                : start + RateSamples <= audio.Length ? V29Rate(audio.AsSpan(start, RateSamples)) : null;
        }

        int length = Window + ((NarrowWindows - 1) * Hop);
        return start + length <= audio.Length && IsNarrowAndSteady(audio.AsSpan(start, length))
            && Keys(audio.AsSpan(start, length))
            ? FaxRate.Of(300)
            : null;
    }
}
