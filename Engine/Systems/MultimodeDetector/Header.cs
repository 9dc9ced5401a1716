using TestBench.Engine.Coding;

namespace TestBench.Engine.Systems.MultimodeDetector;

/// <summary>Fig. 14: a 2 ms BPSK segment that announces the mode of the one after it.</summary>
internal static class Header
{
    public static Mode ModeAt(double carrierHz) => new(Keying.All[0], 16_000, carrierHz, Mode.SegmentSamples / 2);

    /// <summary>Station (8), modulation (2), rate (2), and a parity bit for each of the last two.</summary>
    public static byte[] Write(int station, Mode mode)
    {
        byte[] codes = Bits.FromWords([mode.Keying.Code, Mode.SymbolRatesHz.Count(rate => rate < mode.SymbolRateHz)], 2);
        return [.. Bits.FromWords([station], 8), .. codes, (byte)(codes[0] ^ codes[1]), (byte)(codes[2] ^ codes[3])];
    }

    /// <summary>Null for a bad parity or an unknown code.</summary>
    public static Mode? Read(byte[] bits, double carrierHz) =>
        Bits.ToWords(bits.AsSpan(8, 4), 2) is [< 3 and var keying, < 3 and var rate]
        && bits[12] == (bits[8] ^ bits[9]) && bits[13] == (bits[10] ^ bits[11])
            ? new Mode(Keying.All[keying], Mode.SymbolRatesHz[rate], carrierHz)
            : null;
}
