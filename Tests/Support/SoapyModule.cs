using System.Runtime.InteropServices;

namespace TestBench.Tests.Support;

/// <summary>The SoapySDR module of examples/soapy-module, built and loaded once for all tests.</summary>
internal static class SoapyModule
{
    private static readonly Lazy<ScratchFolder> Built = new(() =>
    {
        var folder = new ScratchFolder();
        AppDomain.CurrentDomain.ProcessExit += (_, _) => folder.Dispose();
        folder.CopyExample("soapy-module");
        folder.Make();
        NativeLibrary.Load(folder.PathOf("libtestbenchSupport.so")); // a module registers itself as it loads
        return folder;
    });

    /// <summary>Returns the folder that holds it.</summary>
    public static ScratchFolder Load() => Built.Value;
}
