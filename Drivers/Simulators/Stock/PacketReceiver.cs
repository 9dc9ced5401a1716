using MathNet.Numerics;
using TestBench.Engine.Channels;
using TestBench.Engine.Coding;
using TestBench.Engine.Dsp;
using TestBench.Engine.Statistics;

namespace TestBench.Drivers.Simulators.Stock;

/// <summary>
/// The stock radio's packets and their receiver: two tones a symbol rate apart, detected without regard to phase. Its timing is
/// found before the noise is added, so each bit is wrong with the textbook probability ½·exp(−Eb/2N0).
/// </summary>
internal sealed class PacketReceiver(SeededRandom random)
{
    public const double BitRateHz = 10e3;
    public const double RateHz = SamplesPerBit * BitRateHz;

    private const int SamplesPerBit = 4;
    private const double RadiansPerSample = Math.PI / SamplesPerBit;
    private const int PayloadBits = 40;
    private const int JudgedBits = 16 + PayloadBits + 32;

    private static readonly byte[] Sync = Bits.FromHex("2DD4");
    private static readonly Complex32[] UpperTone = Oscillator.Tone(SamplesPerBit, RadiansPerSample / Math.Tau);

    /// <summary>A preamble, the sync word, five bytes and their CRC-32.</summary>
    public static byte[] Frame { get; } = [.. Bits.FromHex("AA"), .. Sync, .. WithCheck(Bits.FromBytes("HELLO"u8))];

    public static Complex32[] Packet() =>
        FmModulator.Modulate([.. Frame.SelectMany(bit => Enumerable.Repeat((2f * bit) - 1, SamplesPerBit))], RadiansPerSample);

    /// <summary>The Eb/N0, as a ratio, at which this share of the packets is lost.</summary>
    public static double EbN0For(double packetErrorRate) =>
        -2 * Math.Log(2 * (1 - Math.Pow(1 - packetErrorRate, 1.0 / JudgedBits)));

    /// <summary>The payloads of the packets that arrive whole.</summary>
    /// <param name="samples">Scaled so that the square of a sample is its Eb/N0.</param>
    /// <param name="overloadEbN0">The signal at which distortion alone loses one packet in a hundred.</param>
    public List<byte[]> Receive(Complex32[] samples, double overloadEbN0)
    {
        int count = Math.Max(0, samples.Length - SamplesPerBit + 1);
        var upper = new Complex32[count];
        var lower = new Complex32[count];
        float[] lead = new float[count];
        for (int n = 0; n < count; n++)
        {
            for (int k = 0; k < SamplesPerBit; k++)
            {
                upper[n] += samples[n + k] * UpperTone[k].Conjugate();
                lower[n] += samples[n + k] * UpperTone[k];
            }

            lead[n] = upper[n].MagnitudeSquared - lower[n].MagnitudeSquared;
        }

        List<byte[]> payloads = [];
        for (int n = 0; n + (SamplesPerBit * JudgedBits) <= count; n++)
        {
            if (SyncStrength(lead, n) == 0)
            {
                continue;
            }

            int start = Enumerable.Range(n, SamplesPerBit).MaxBy(place => SyncStrength(lead, place));
            double ebN0 = samples[start].MagnitudeSquared;
            double distortion = ebN0 * Math.Pow(ebN0 / overloadEbN0, 2) / EbN0For(0.01);
            byte[] bits = Decide(upper.AsSpan(start), lower.AsSpan(start), noise: 1 + distortion);
            if (bits.AsSpan().StartsWith(Sync) && Crc.Crc32.Verify(bits.AsSpan(Sync.Length)))
            {
                payloads.Add(Bits.ToBytes(bits.AsSpan(Sync.Length, PayloadBits)));
            }

            n = start + (SamplesPerBit * (JudgedBits - 1));
        }

        return payloads;
    }

    private static byte[] WithCheck(byte[] bits) => [.. bits, .. Crc.Crc32.CheckBits(bits)];

    // Zero unless every bit of the sync word is right.
    private static double SyncStrength(float[] lead, int start)
    {
        double strength = 0;
        for (int bit = 0; bit < Sync.Length; bit++)
        {
            float agreement = lead[start + (SamplesPerBit * bit)] * ((2 * Sync[bit]) - 1);
            if (agreement <= 0)
            {
                return 0;
            }

            strength += agreement;
        }

        return strength;
    }

    private byte[] Decide(ReadOnlySpan<Complex32> upper, ReadOnlySpan<Complex32> lower, double noise)
    {
        var tones = new Complex32[2 * JudgedBits];
        for (int bit = 0; bit < JudgedBits; bit++)
        {
            tones[2 * bit] = upper[SamplesPerBit * bit];
            tones[(2 * bit) + 1] = lower[SamplesPerBit * bit];
        }

        GaussianNoise.Add(tones, noise * SamplesPerBit * SamplesPerBit, random);
        return [.. tones.Chunk(2).Select(pair => (byte)(pair[0].MagnitudeSquared > pair[1].MagnitudeSquared ? 1 : 0))];
    }
}
