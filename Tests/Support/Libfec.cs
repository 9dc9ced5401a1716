using System.Runtime.InteropServices;

namespace TestBench.Tests.Support;

/// <summary>Phil Karn's libfec (Debian's libfec-dev). Without the library, the test fails.</summary>
internal static class Libfec
{
    private const string Library = "libfec.so.0";

    /// <param name="pad">The number of symbols by which the code is shortened.</param>
    [DllImport(Library, EntryPoint = "init_rs_int")]
    public static extern nint CreateReedSolomon(int symbolBits, int polynomial, int firstRoot, int rootStep, int paritySymbols, int pad);

    [DllImport(Library, EntryPoint = "encode_rs_int")]
    public static extern void EncodeReedSolomon(nint codec, int[] data, [Out] int[] parity);

    /// <summary>The number of symbols corrected; negative if it cannot.</summary>
    [DllImport(Library, EntryPoint = "decode_rs_int")]
    public static extern int DecodeReedSolomon(nint codec, [In, Out] int[] word, nint erasures = 0, int erasureCount = 0);

    [DllImport(Library, EntryPoint = "free_rs_int")]
    public static extern void FreeReedSolomon(nint codec);
}
