using System.Text.Json.Nodes;
using TestBench.Engine.Coding;
using TestBench.Engine.Coding.Viterbi;
using TestBench.Engine.Dsp;
using TestBench.Engine.Functions;

namespace TestBench.Engine.Systems.CdmaSectors;

/// <summary>One user's 20 ms frames: CRC, K = 9 code, repetition, interleaving and scrambling.</summary>
/// <param name="Power">At 9600 bit/s, as a share of a sector at unit power.</param>
internal sealed record TrafficChannel(int Walsh, ulong Mask, int Rate, double Power = 1)
{
    public const int FrameSymbols = 384;
    public const int FullRate = 9600;
    public const int MostFrames = 500;

    private const int MaskBits = 42;

    private static readonly ConvolutionalCode Code = new(9, "753", "561");
    private static readonly Crc Crc12 = new(12, 0xF13, initial: 0xFFF);
    private static readonly Crc Crc8 = new(8, 0x9B, initial: 0xFF);

    private static readonly BlockInterleaver Interleaver = new(Enumerable.Range(0, FrameSymbols)
        .Select(i => (64 * (i % 6)) + (int)Bits.Read(Bits.FromWords([i / 6], 6), BitOrder.LsbFirst)));

    public static int[] Rates { get; } = [FullRate, 4800, 2400, 1200];

    /// <summary>Null at the two lowest rates.</summary>
    public Crc? Check => Rate switch { FullRate => Crc12, 4800 => Crc8, _ => null };

    public int Repeats => FullRate / Rate;

    public int PayloadBits => (FrameSymbols / 2 / Repeats) - Code.Memory - (Check?.Width ?? 0);

    public static ulong ParseMask(string hex)
    {
        bool isHex = ulong.TryParse(hex, System.Globalization.NumberStyles.AllowHexSpecifier, null, out ulong mask);
        if (!isHex || mask >= 1UL << MaskBits)
        {
            throw new InputException($"a mask is {MaskBits} bits in hexadecimal, not '{hex}'");
        }

        return mask;
    }

    public static TrafficChannel Read(Message entry)
    {
        int walsh = entry["walsh"].Integer(1, Spreading.WalshLength - 1);
        ulong mask = ParseMask(entry["mask"].Text());
        int rate = entry["rate"].Integer();
        if (!Rates.Contains(rate))
        {
            throw entry["rate"].Mismatch("9600, 4800, 2400 or 1200");
        }

        double power = entry["power"].Number();
        if (power < 0)
        {
            throw entry["power"].Mismatch("0 or more");
        }

        return new TrafficChannel(walsh, mask, rate, power);
    }

    public JsonObject ToJson() => new() { ["walsh"] = Walsh, ["mask"] = $"{Mask:X}", ["rate"] = Rate, ["power"] = Power };

    /// <summary>The interleaved symbols of whole frames, before scrambling.</summary>
    public byte[] Encode(byte[] payloads)
    {
        List<byte> symbols = [];
        foreach (byte[] payload in payloads.Chunk(PayloadBits))
        {
            byte[] coded = Code.Encode([.. payload, .. Check?.CheckBits(payload) ?? []], terminated: true);
            symbols.AddRange(
                Interleaver.Interleave<byte>([.. Enumerable.Range(0, FrameSymbols).Select(n => coded[n / Repeats])]));
        }

        return [.. symbols];
    }

    /// <param name="soft">One frame's descrambled symbols; positive means 0.</param>
    public (byte[] Payload, bool? CrcGood) Decode(float[] soft)
    {
        byte[] bits = SoftViterbi.Decode(
            Code, new RectangularPulses(Repeats).Average(Interleaver.Deinterleave<float>(soft)), terminated: true);
        return (bits[..PayloadBits], Check?.Verify(bits));
    }
}
