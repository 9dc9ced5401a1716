using MathNet.Numerics;
using TestBench.Engine.Dsp;
using TestBench.Engine.Statistics;

namespace TestBench.Drivers.Instruments.Radio;

/// <summary>One sample in the format CS8.</summary>
internal readonly record struct ByteSample(sbyte I, sbyte Q);

/// <summary>The digital-to-analogue converter of an SDR, whose steps bound how weak a signal it can carry.</summary>
/// <param name="TakesBytes">The radio's own format is CS8, so the bench can do the rounding itself.</param>
internal sealed record TransmitConverter(int Bits, bool TakesBytes)
{
    // Of both axes together, in steps squared.
    private const double RoundingNoise = 1.0 / 3;

    // Pluto, Lime and the USRP B200 take 16 bits and convert the upper 12.
    private const int BitsBehindWords = 12;
    private const int BitsOfFloat = 24;

    private double StepsToFullScale => (1 << (Bits - 1)) - 1;

    /// <param name="nativeFormat">SoapySDR's name for the radio's own sample format.</param>
    /// <param name="statedBits">What the rig says, if anything.</param>
    public static TransmitConverter Of(string nativeFormat, int? statedBits) => nativeFormat switch
    {
        "CS8" => new(Math.Min(8, statedBits ?? 8), TakesBytes: true),
        "CU8" => new(Math.Min(8, statedBits ?? 8), TakesBytes: false),
        "CF32" or "CF64" => new(statedBits ?? BitsOfFloat, TakesBytes: false),
        _ => new(statedBits ?? BitsBehindWords, TakesBytes: false),
    };

    /// <summary>
    /// Rounds up or down at random, so that the mean is right and the error is white. Plain rounding repeats its error with the
    /// signal, which puts most of it into the signal's own band. Silence stays silent.
    /// </summary>
    public static ByteSample[] ToBytes(ReadOnlySpan<Complex32> samples)
    {
        var random = new SeededRandom(1, "dither");
        sbyte Round(float value) =>
            (sbyte)Math.Clamp(Math.Floor((value * sbyte.MaxValue) + random.NextDouble()), -sbyte.MaxValue, sbyte.MaxValue);

        var bytes = new ByteSample[samples.Length];
        for (int n = 0; n < bytes.Length; n++)
        {
            bytes[n] = new ByteSample(Round(samples[n].Real), Round(samples[n].Imaginary));
        }

        return bytes;
    }

    /// <summary>How far a signal lies above the converter's noise in its own band.</summary>
    /// <param name="power">Relative to full scale.</param>
    /// <param name="oversampling">The radio's sample rate over the signal's.</param>
    public double SnrDb(double power, double oversampling)
    {
        double shareInBand = TakesBytes && Bits == 8 ? 1 / oversampling : 1;
        return Decibels.FromPower(power * StepsToFullScale * StepsToFullScale / (RoundingNoise * shareInBand));
    }
}
