using TestBench.Engine.Functions;

namespace TestBench.Engine.Systems.Nrzi;

/// <summary>Sends one level a bit, +1 or −1. The line starts at +1.</summary>
internal sealed class NrziModem : ReferenceModem
{
    public float Amplitude { get; init; } = 1;

    /// <param name="togglingBit">The data bit that inverts the line.</param>
    public float[] Encode(byte[] bits, int togglingBit)
    {
        float[] levels = new float[bits.Length];
        float level = Amplitude;
        for (int n = 0; n < bits.Length; n++)
        {
            level = bits[n] == togglingBit ? -level : level;
            levels[n] = level;
        }

        return levels;
    }
}
