using System.Numerics.Tensors;
using TestBench.Engine.Dsp;

namespace TestBench.Engine.Systems.KissTnc;

/// <summary>One reading of some audio. All arrays have one entry a bit.</summary>
/// <param name="TimesS">The middle of each bit.</param>
/// <param name="Levels">The line as decided; at 1200 bit/s, 1 is the lower tone.</param>
/// <param name="Bits">The same after the line code.</param>
internal sealed record BitReading(double[] TimesS, byte[] Levels, byte[] Bits);

/// <summary>Reads audio in many ways at once, and delivers each frame that any of them finds.</summary>
internal class Receiver
{
    private const int AddressOctets = 14;

    // Silence at both ends lets the filters run out, for audio that is cut close to its flags.
    private const int MarginSamples = 480;

    public Deframer Deframer { get; init; } = new();

    /// <param name="audio">At the suite's sample rate.</param>
    public virtual IEnumerable<BitReading> Read(float[] audio, int baud)
    {
        foreach (var signal in FrontEnds.Of(Levelled(audio), baud))
        {
            double[] strobes = BitClock.Strobes(signal);
            float[] values = Array.ConvertAll(strobes, strobe => Interpolation.Cubic(signal.Samples, strobe));
            double samplesPerSecond = signal.SamplesPerBit * baud;
            double marginS = (double)MarginSamples / KissTncSystem.SampleRateHz;
            double[] timesS = Array.ConvertAll(strobes, strobe => (strobe / samplesPerSecond) - marginS);
            foreach (byte[] levels in Slicers.Decide(values))
            {
                yield return new BitReading(timesS, levels, LineCode.Decode(levels, baud));
            }
        }
    }

    /// <summary>The frames in the order of their ends. A frame that was sent twice is delivered twice.</summary>
    public List<byte[]> Frames(float[] audio, int baud)
    {
        var heard =
            from reading in Read(audio, baud)
            from frame in Credible(reading.Bits)
            let endS = reading.TimesS[frame.EndBit]
            orderby endS
            select new Heard(frame.Octets, reading.TimesS[frame.FirstBit], endS);

        // The channel holds one frame at a time, so two that overlap by half are two readings of one.
        List<byte[]> frames = [];
        double busyUntilS = double.NegativeInfinity;
        foreach (var frame in heard)
        {
            if ((frame.StartS + frame.EndS) / 2 > busyUntilS)
            {
                frames.Add(frame.Octets);
                busyUntilS = frame.EndS;
            }
        }

        return frames;
    }

    private static float[] Levelled(float[] audio)
    {
        float[] levelled = new float[audio.Length + (2 * MarginSamples)];
        float peak = audio.Length == 0 ? 0 : Math.Abs(TensorPrimitives.MaxMagnitude<float>(audio));
        if (!float.IsFinite(peak))
        {
            int bad = Array.FindIndex(audio, sample => !float.IsFinite(sample));
            throw new InputException($"sample {bad} of the audio is not a finite number");
        }

        if (peak > 0)
        {
            var inner = levelled.AsSpan(MarginSamples, audio.Length);
            TensorPrimitives.Divide(audio, peak, inner);
            TensorPrimitives.Subtract(inner, TensorPrimitives.Sum<float>(inner) / inner.Length, inner);
        }

        return levelled;
    }

    // With so many readings, noise would pass a 16-bit check about once an hour. Satellites often break the rules for
    // addresses, so either of two more signs is enough: a second flag or a frame in front, or a lawful address field.
    private IEnumerable<FoundFrame> Credible(byte[] bits)
    {
        int lastEndBit = int.MinValue;
        foreach (var frame in Deframer.Find(bits))
        {
            int flagStart = frame.FirstBit - Hdlc.FlagBits;
            bool followsFlag = flagStart > 0 && bits.AsSpan(0, flagStart).EndsWith(Hdlc.Flag);
            bool hasAddresses = frame.Octets.Take(AddressOctets - 1).All(octet => octet % 2 == 0);
            if (followsFlag || hasAddresses || flagStart == lastEndBit)
            {
                lastEndBit = frame.EndBit;
                yield return frame;
            }
        }
    }

    private sealed record Heard(byte[] Octets, double StartS, double EndS);
}
