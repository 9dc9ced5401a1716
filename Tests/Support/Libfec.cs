using System.Runtime.InteropServices;

namespace TestBench.Tests.Support;

/// <summary>Phil Karn's libfec (Debian's libfec-dev). Without the library, the test fails.</summary>
internal static class Libfec
{
    private const string Library = "libfec.so.0";

    // The polynomials are global to the library.
    private static readonly Lock ViterbiLock = new();

    /// <summary>
    /// Decodes a frame of the K = 7 code that starts in state 0 and ends with six zeros, which are not returned.
    /// </summary>
    /// <param name="soft">Two values a bit: 0 for a sure 0, 255 for a sure 1, 128 for unknown.</param>
    /// <param name="polynomials">As libfec writes them, with the newest bit lowest: 0x4f is 171 octal, 0x6d is 133.</param>
    public static byte[] DecodeViterbi27(byte[] soft, params int[] polynomials)
    {
        int steps = soft.Length / 2, count = steps - 6;
        byte[] packed = new byte[(count + 7) / 8];
        lock (ViterbiLock)
        {
            SetViterbiPolynomials(polynomials);
            nint decoder = CreateViterbi(count);
            _ = StartViterbi(decoder, 0);
            _ = UpdateViterbi(decoder, soft, steps);
            _ = TraceViterbi(decoder, packed, count, 0);
            DeleteViterbi(decoder);
        }

        return TestBench.Engine.Coding.Bits.FromBytes(packed)[..count];
    }

    /// <summary>The same for the K = 9 code, whose frames end with eight zeros.</summary>
    public static byte[] DecodeViterbi29(byte[] soft, params int[] polynomials)
    {
        int steps = soft.Length / 2, count = steps - 8;
        byte[] packed = new byte[(count + 7) / 8];
        lock (ViterbiLock)
        {
            SetViterbi29Polynomials(polynomials);
            nint decoder = CreateViterbi29(count);
            _ = StartViterbi29(decoder, 0);
            _ = UpdateViterbi29(decoder, soft, steps);
            _ = TraceViterbi29(decoder, packed, count, 0);
            DeleteViterbi29(decoder);
        }

        return TestBench.Engine.Coding.Bits.FromBytes(packed)[..count];
    }

    /// <param name="pad">The number of symbols by which the code is shortened.</param>
    [DllImport(Library, EntryPoint = "init_rs_int")]
    public static extern nint CreateReedSolomon(
        int symbolBits, int polynomial, int firstRoot, int rootStep, int paritySymbols, int pad);

    [DllImport(Library, EntryPoint = "encode_rs_int")]
    public static extern void EncodeReedSolomon(nint codec, int[] data, [Out] int[] parity);

    /// <summary>The number of symbols corrected; negative if it cannot.</summary>
    [DllImport(Library, EntryPoint = "decode_rs_int")]
    public static extern int DecodeReedSolomon(nint codec, [In, Out] int[] word, nint erasures = 0, int erasureCount = 0);

    [DllImport(Library, EntryPoint = "free_rs_int")]
    public static extern void FreeReedSolomon(nint codec);

    [DllImport(Library, EntryPoint = "set_viterbi27_polynomial")]
    private static extern void SetViterbiPolynomials(int[] polynomials);

    [DllImport(Library, EntryPoint = "create_viterbi27")]
    private static extern nint CreateViterbi(int bitCount);

    [DllImport(Library, EntryPoint = "init_viterbi27")]
    private static extern int StartViterbi(nint decoder, int state);

    [DllImport(Library, EntryPoint = "update_viterbi27_blk")]
    private static extern int UpdateViterbi(nint decoder, byte[] soft, int steps);

    [DllImport(Library, EntryPoint = "chainback_viterbi27")]
    private static extern int TraceViterbi(nint decoder, [Out] byte[] packedBits, int bitCount, int endState);

    [DllImport(Library, EntryPoint = "delete_viterbi27")]
    private static extern void DeleteViterbi(nint decoder);

    [DllImport(Library, EntryPoint = "set_viterbi29_polynomial")]
    private static extern void SetViterbi29Polynomials(int[] polynomials);

    [DllImport(Library, EntryPoint = "create_viterbi29")]
    private static extern nint CreateViterbi29(int bitCount);

    [DllImport(Library, EntryPoint = "init_viterbi29")]
    private static extern int StartViterbi29(nint decoder, int state);

    [DllImport(Library, EntryPoint = "update_viterbi29_blk")]
    private static extern int UpdateViterbi29(nint decoder, byte[] soft, int steps);

    [DllImport(Library, EntryPoint = "chainback_viterbi29")]
    private static extern int TraceViterbi29(nint decoder, [Out] byte[] packedBits, int bitCount, int endState);

    [DllImport(Library, EntryPoint = "delete_viterbi29")]
    private static extern void DeleteViterbi29(nint decoder);
}
