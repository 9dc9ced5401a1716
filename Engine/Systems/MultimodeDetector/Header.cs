using TestBench.Engine.Coding;

namespace TestBench.Engine.Systems.MultimodeDetector;

/// <summary>Fig. 14: a 2 ms BPSK segment that announces the mode of the one after it.</summary>
internal static class Header
{
    public const int Stations = 1 << StationBits;

    /// <summary>They are the header's last bits.</summary>
    public const int ParityBits = 2;

    private const int StationBits = 8;
    private const int CodeBits = 2;
    private const int SymbolRateHz = 16_000;

    public static Mode ModeAt(double carrierHz) => new(Keying.Bpsk, SymbolRateHz, carrierHz, Mode.SegmentSamples / 2);

    /// <summary>Station (8), modulation (2), rate (2), and a parity bit for each of the last two.</summary>
    public static byte[] Write(int station, Mode mode)
    {
        int rateCode = Mode.SymbolRatesHz.Count(rate => rate < mode.SymbolRateHz);
        byte[] codes = Bits.FromWords([mode.Keying.Code, rateCode], CodeBits);
        return [.. Bits.FromWords([station], StationBits), .. codes, .. Parities(codes)];
    }

    /// <summary>Null for a bad parity or an unknown code.</summary>
    public static Mode? Read(byte[] bits, double carrierHz)
    {
        byte[] codes = bits[StationBits..^ParityBits];
        int keyingCode = (int)Bits.Read(codes.AsSpan(0, CodeBits));
        int rateCode = (int)Bits.Read(codes.AsSpan(CodeBits));
        bool areKnown = keyingCode < Keying.All.Count && rateCode < Mode.SymbolRatesHz.Count;
        if (!areKnown || !bits.AsSpan(^ParityBits..).SequenceEqual(Parities(codes)))
        {
            return null;
        }

        return new Mode(Keying.All[keyingCode], Mode.SymbolRatesHz[rateCode], carrierHz);
    }

    private static byte[] Parities(byte[] codes) => [(byte)(codes[0] ^ codes[1]), (byte)(codes[2] ^ codes[3])];
}
