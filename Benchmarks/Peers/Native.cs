using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.InteropServices;

namespace TestBench.Benchmarks.Peers;

/// <summary>peers.c, compiled for this processor against the installed VOLK, liquid-dsp and libfec.</summary>
internal static class Native
{
    private const string Library = "peers";
    private const string Remedy = "install gcc, libvolk2-dev, libliquid-dev and libfec-dev";

    public static void Load()
    {
        var folder = Directory.CreateTempSubdirectory("testbench-peers");
        try
        {
            string built = Path.Combine(folder.FullName, "peers.so"), source = Path.Combine(AppContext.BaseDirectory, "peers.c");
            using var gcc = Process.Start(
                "gcc", ["-O3", "-march=native", "-shared", "-fPIC", source, "-o", built, "-lvolk", "-lliquid", "-lfec", "-lm"]);
            gcc.WaitForExit();
            nint handle = gcc.ExitCode == 0
                ? NativeLibrary.Load(built)
                : throw new RaceException($"peers.c does not compile: {Remedy}");
            NativeLibrary.SetDllImportResolver(typeof(Native).Assembly, (_, _, _) => handle);
            Initialise();
        }
        catch (Win32Exception)
        {
            throw new RaceException($"gcc does not start: {Remedy}");
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    /// <summary>Every kernel that VOLK offers on this processor: its name, and the same as a C string.</summary>
    public static IEnumerable<(string Name, nint Kernel)> Kernels(Func<int, nint> nth) =>
        Enumerable.Range(0, int.MaxValue).Select(nth).TakeWhile(name => name != 0)
            .Select(name => (Marshal.PtrToStringAnsi(name)!, name));

    [DllImport(Library, EntryPoint = "volk_viterbi_kernel")]
    public static extern nint VolkViterbiKernel(int n);

    [DllImport(Library, EntryPoint = "volk_fir_kernel")]
    public static extern nint VolkFirKernel(int n);

    [DllImport(Library, EntryPoint = "volk_viterbi")]
    public static extern void VolkViterbi(nint kernel, byte[] symbols, int frames, byte[]? bits);

    [DllImport(Library, EntryPoint = "fec_viterbi")]
    public static extern void FecViterbi(byte[] symbols, int frames, byte[] packedBits);

    [DllImport(Library, EntryPoint = "volk_fir")]
    public static extern void VolkFir(nint kernel, float[] reversedTaps, int tapCount, float[] input, int count, float[] output);

    [DllImport(Library, EntryPoint = "liquid_fir")]
    public static extern void LiquidFir(float[] taps, int tapCount, float[] input, int count, float[] output);

    [DllImport(Library, EntryPoint = "multiply_adds")]
    public static extern float MultiplyAdds(int count);

    [DllImport(Library, EntryPoint = "liquid_noise")]
    public static extern void LiquidNoise(float[] axes, int count);

    [DllImport(Library, EntryPoint = "fec_noise")]
    public static extern void FecNoise(float[] axes, int count);

    [DllImport(Library, EntryPoint = "peers_chain")]
    public static extern int Chain(nint viterbiKernel, int useFecNoise, float noisePower, int frames);

    [DllImport(Library, EntryPoint = "peers_init")]
    private static extern void Initialise();
}
