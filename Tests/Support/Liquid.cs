using System.Runtime.InteropServices;
using MathNet.Numerics;

namespace TestBench.Tests.Support;

/// <summary>A modem of liquid-dsp (Debian's libliquid-dev). Without the library, the test fails.</summary>
internal sealed class Liquid : IDisposable
{
    private const string Library = "libliquid.so";
    private readonly nint _modem;

    /// <param name="scheme">As liquid-dsp names it, such as qam16.</param>
    public Liquid(string scheme) => _modem = Create(SchemeNumber([.. System.Text.Encoding.ASCII.GetBytes(scheme), 0]));

    /// <summary>Any table of points, which liquid-dsp scales to unit mean power.</summary>
    public Liquid(ReadOnlySpan<Complex32> points) =>
        _modem = CreateArbitrary(MemoryMarshal.Cast<Complex32, Point>(points).ToArray(), points.Length);

    /// <summary>The point of each label.</summary>
    public Complex32[] Points => [.. Enumerable.Range(0, 1 << BitsPerSymbol(_modem)).Select(label =>
        Modulate(_modem, label, out var point) == 0
            ? new Complex32(point.I, point.Q)
            : throw new AssertionException("liquid-dsp refused"))];

    public int Slice(Complex32 sample) =>
        Demodulate(_modem, new Point(sample.Real, sample.Imaginary), out int label) == 0
            ? label
            : throw new AssertionException("liquid-dsp refused");

    public void Dispose() => _ = Destroy(_modem);

    [DllImport(Library, EntryPoint = "liquid_getopt_str2mod")]
    private static extern int SchemeNumber(byte[] name);

    [DllImport(Library, EntryPoint = "modemcf_create")]
    private static extern nint Create(int scheme);

    [DllImport(Library, EntryPoint = "modemcf_create_arbitrary")]
    private static extern nint CreateArbitrary(Point[] table, int count);

    [DllImport(Library, EntryPoint = "modemcf_get_bps")]
    private static extern int BitsPerSymbol(nint modem);

    [DllImport(Library, EntryPoint = "modemcf_modulate")]
    private static extern int Modulate(nint modem, int label, out Point point);

    [DllImport(Library, EntryPoint = "modemcf_demodulate")]
    private static extern int Demodulate(nint modem, Point sample, out int label);

    [DllImport(Library, EntryPoint = "modemcf_destroy")]
    private static extern int Destroy(nint modem);

    // Passed as C's float complex is, on x86-64 and on arm64.
    private readonly record struct Point(float I, float Q);
}
