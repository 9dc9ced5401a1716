namespace TestBench.Engine.Systems.VoiceFaxRelay;

/// <summary>IMA ADPCM at four bits a sample. Coder and decoder keep the same state.</summary>
internal sealed class ImaAdpcm(int predictor = 0, int index = 0)
{
    private const float FullScale = 32768;
    private static readonly int[] IndexChanges = [-1, -1, -1, -1, 2, 4, 6, 8];

    private static readonly int[] Steps =
    [
        7, 8, 9, 10, 11, 12, 13, 14, 16, 17, 19, 21, 23, 25, 28, 31, 34, 37, 41, 45, 50, 55, 60, 66, 73, 80, 88, 97, 107, 118,
        130, 143, 157, 173, 190, 209, 230, 253, 279, 307, 337, 371, 408, 449, 494, 544, 598, 658, 724, 796, 876, 963, 1060,
        1166, 1282, 1411, 1552, 1707, 1878, 2066, 2272, 2499, 2749, 3024, 3327, 3660, 4026, 4428, 4871, 5358, 5894, 6484, 7132,
        7845, 8630, 9493, 10442, 11487, 12635, 13899, 15289, 16818, 18500, 20350, 22385, 24623, 27086, 29794, 32767,
    ];

    public int Predictor { get; private set; } = predictor;

    public int Index { get; private set; } = Math.Min(index, Steps.Length - 1);

    public static short ToPcm(float sample) => (short)Math.Clamp(MathF.Round(sample * FullScale), short.MinValue, short.MaxValue);

    /// <summary>Two samples to a byte, the first in the high nibble.</summary>
    public byte[] Encode(ReadOnlySpan<float> samples)
    {
        byte[] codes = new byte[samples.Length / 2];
        for (int i = 0; i < codes.Length; i++)
        {
            codes[i] = (byte)((Encode(samples[2 * i]) << 4) | Encode(samples[(2 * i) + 1]));
        }

        return codes;
    }

    public float[] Decode(ReadOnlySpan<byte> codes)
    {
        float[] samples = new float[2 * codes.Length];
        for (int i = 0; i < samples.Length; i++)
        {
            Advance(i % 2 == 0 ? codes[i / 2] >> 4 : codes[i / 2] & 15);
            samples[i] = Predictor / FullScale;
        }

        return samples;
    }

    // A sign, and three bits found by successive subtraction.
    private int Encode(float sample)
    {
        int difference = ToPcm(sample) - Predictor, code = difference < 0 ? 8 : 0;
        for (int bit = 4, step = Steps[Index], rest = Math.Abs(difference); bit > 0; bit >>= 1, step >>= 1)
        {
            if (rest >= step)
            {
                code |= bit;
                rest -= step;
            }
        }

        Advance(code);
        return code;
    }

    private void Advance(int code)
    {
        int step = Steps[Index];
        int change = (step >> 3) + ((code & 4) > 0 ? step : 0) + ((code & 2) > 0 ? step >> 1 : 0)
            + ((code & 1) > 0 ? step >> 2 : 0);
        Predictor = Math.Clamp(Predictor + (code >= 8 ? -change : change), short.MinValue, short.MaxValue);
        Index = Math.Clamp(Index + IndexChanges[code & 7], 0, Steps.Length - 1);
    }
}
