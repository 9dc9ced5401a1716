using TestBench.Engine.Coding;

namespace TestBench.Engine.Systems.DcOffset;

/// <summary>Tone-only pages of POCSAG (ITU-R M.584), a real format whose sync word is balanced.</summary>
internal static class Pocsag
{
    public const int Baud = 1200;
    public const int PreambleBits = 576;
    public const int BatchBits = (1 + CodewordsPerBatch) * 32;

    private const int CodewordsPerBatch = 16;
    private static readonly byte[] Idle = Bits.FromHex("7A89C197");

    // The BCH(31, 21) generator 0x769 without its leading term.
    private static readonly Crc Check = new(10, 0x369);

    public static byte[] Sync { get; } = Bits.FromHex("7CD215D8");

    /// <summary>The preamble, then one batch for each address.</summary>
    public static byte[] Transmission(IEnumerable<int> addresses) =>
        [.. Enumerable.Range(0, PreambleBits).Select(n => (byte)(1 - (n % 2))), .. addresses.SelectMany(Batch)];

    // The low three bits of an address are not sent: they pick which of the eight frames holds its codeword.
    private static IEnumerable<byte> Batch(int address) => Sync.Concat(Enumerable.Range(0, CodewordsPerBatch)
        .SelectMany(place => place == 2 * (address & 7) ? AddressCodeword(address) : Idle));

    // A zero flag, 18 address bits, function 0, ten check bits and even parity.
    private static byte[] AddressCodeword(int address)
    {
        byte[] information = Bits.FromWords([address >> 3 << 2], 21);
        byte[] coded = [.. information, .. Check.CheckBits(information)];
        return [.. coded, (byte)(coded.Count(bit => bit == 1) % 2)];
    }
}
