using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MathNet.Numerics;

namespace TestBench.Drivers.Instruments.Radio;

/// <summary>The part of the SoapySDR 0.8 C API that the bench uses (SoapySDR/Device.h).</summary>
internal static unsafe partial class SoapyApi
{
    public const int Tx = 0, Rx = 1;
    public const int EndBurst = 1 << 1, HasTime = 1 << 2;
    public const int Timeout = -1, Overflow = -4, NotSupported = -5, TimeError = -6, Underflow = -7;

    /// <summary>The environment variable that names the library's file, where the system does not find it.</summary>
    public const string LibraryVariable = "TESTBENCH_SOAPY_LIBRARY";

    private const string Library = "SoapySDR";

    private static readonly string[] FileNames =
        ["libSoapySDR.so.0.8", "libSoapySDR.so.0.8-3", "libSoapySDR.0.8.dylib", "SoapySDR"];

    static SoapyApi() =>
        NativeLibrary.SetDllImportResolver(typeof(SoapyApi).Assembly, (name, _, _) => name == Library ? Find() : 0);

    /// <summary>Throws unless a library of the right version is installed.</summary>
    public static void Require()
    {
        if (Find() == 0)
        {
            throw new BenchException("libSoapySDR 0.8 is not installed; install it with your radio's module (Debian: apt install "
                + $"libsoapysdr0.8 soapysdr0.8-module-all; Windows: PothosSDR), or name its file in {LibraryVariable}");
        }

        // setupStream had another signature before 0.8.
        if (Marshal.PtrToStringUTF8(AbiVersion()) is { } version && !version.StartsWith("0.8", StringComparison.Ordinal))
        {
            throw new BenchException($"libSoapySDR has the ABI {version}; install version 0.8");
        }

        RegisterLogHandler(&Log);
    }

    public static string LastError() => Marshal.PtrToStringUTF8(LastErrorText()) ?? "";

    public static string ErrorName(int code) => Marshal.PtrToStringUTF8(ErrorText(code)) ?? $"{code}";

    public static string Describe(nint device)
    {
        var info = HardwareInfo(device);
        var fields = new List<string> { TakeText(DriverKey(device)), TakeText(HardwareKey(device)) };
        for (int i = 0; i < (int)info.Size; i++)
        {
            fields.Add($"{Marshal.PtrToStringUTF8(info.Keys[i])}={Marshal.PtrToStringUTF8(info.Values[i])}");
        }

        ClearKeywords(&info);
        return string.Join(", ", fields);
    }

    public static string ModuleName(nint device) => TakeText(DriverKey(device));

    public static string NativeFormat(nint device, int direction, nuint channel) =>
        TakeText(NativeStreamFormat(device, direction, channel, out _));

    public static int Read(nint device, nint stream, Span<Complex32> samples, out long? timeNs, TimeSpan wait)
    {
        fixed (Complex32* first = samples)
        {
            int flags = 0;
            void* buffer = first;
            int result = ReadStream(device, stream, &buffer, (nuint)samples.Length, ref flags, out long time, Microseconds(wait));
            timeNs = (flags & HasTime) != 0 ? time : null;
            return result;
        }
    }

    /// <summary>Takes the next full buffer and gives it back at once. It stays until the module needs its place.</summary>
    public static int PeekBuffer(nint device, nint stream, out nint address, TimeSpan wait)
    {
        int flags = 0;
        int result = AcquireReadBuffer(device, stream, out nuint handle, out address, ref flags, out _, Microseconds(wait));
        if (result > 0)
        {
            ReleaseReadBuffer(device, stream, handle);
        }

        return result;
    }

    public static int Write<T>(nint device, nint stream, ReadOnlySpan<T> samples, int flags, TimeSpan wait)
        where T : unmanaged
    {
        fixed (T* first = samples)
        {
            void* buffer = first;
            return WriteStream(device, stream, &buffer, (nuint)samples.Length, ref flags, 0, Microseconds(wait));
        }
    }

    public static int ReadStatus(nint device, nint stream, out int flags, TimeSpan wait)
    {
        flags = 0; // some modules leave them as they are
        return ReadStreamStatus(device, stream, out _, ref flags, out _, Microseconds(wait));
    }

    [LibraryImport(Library, EntryPoint = "SoapySDRDevice_makeStrArgs", StringMarshalling = StringMarshalling.Utf8)]
    public static partial nint Make(string args);

    [LibraryImport(Library, EntryPoint = "SoapySDRDevice_unmake")]
    public static partial int Unmake(nint device);

    [LibraryImport(Library, EntryPoint = "SoapySDRDevice_setSampleRate")]
    public static partial int SetSampleRate(nint device, int direction, nuint channel, double rateHz);

    [LibraryImport(Library, EntryPoint = "SoapySDRDevice_getSampleRate")]
    public static partial double GetSampleRate(nint device, int direction, nuint channel);

    [LibraryImport(Library, EntryPoint = "SoapySDRDevice_setFrequency")]
    public static partial int SetFrequency(nint device, int direction, nuint channel, double frequencyHz, nint args);

    [LibraryImport(Library, EntryPoint = "SoapySDRDevice_getFrequency")]
    public static partial double GetFrequency(nint device, int direction, nuint channel);

    [LibraryImport(Library, EntryPoint = "SoapySDRDevice_hasGainMode")]
    [return: MarshalAs(UnmanagedType.U1)]
    public static partial bool HasGainMode(nint device, int direction, nuint channel);

    [LibraryImport(Library, EntryPoint = "SoapySDRDevice_setGainMode")]
    public static partial int SetGainMode(
        nint device, int direction, nuint channel, [MarshalAs(UnmanagedType.U1)] bool automatic);

    [LibraryImport(Library, EntryPoint = "SoapySDRDevice_setGain")]
    public static partial int SetGain(nint device, int direction, nuint channel, double gainDb);

    [LibraryImport(Library, EntryPoint = "SoapySDRDevice_getGain")]
    public static partial double GetGain(nint device, int direction, nuint channel);

    [LibraryImport(Library, EntryPoint = "SoapySDRDevice_setAntenna", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int SetAntenna(nint device, int direction, nuint channel, string name);

    [LibraryImport(Library, EntryPoint = "SoapySDRDevice_setupStream", StringMarshalling = StringMarshalling.Utf8)]
    public static partial nint SetupStream(
        nint device, int direction, string format, in nuint channels, nuint channelCount, nint args);

    [LibraryImport(Library, EntryPoint = "SoapySDRDevice_getStreamMTU")]
    public static partial nuint GetStreamMtu(nint device, nint stream);

    [LibraryImport(Library, EntryPoint = "SoapySDRDevice_getNumDirectAccessBuffers")]
    public static partial nuint GetBufferCount(nint device, nint stream);

    [LibraryImport(Library, EntryPoint = "SoapySDRDevice_getDirectAccessBufferAddrs")]
    public static partial int GetBufferAddress(nint device, nint stream, nuint handle, out nint address);

    [LibraryImport(Library, EntryPoint = "SoapySDRDevice_activateStream")]
    public static partial int ActivateStream(nint device, nint stream, int flags, long timeNs, nuint count);

    [LibraryImport(Library, EntryPoint = "SoapySDRDevice_deactivateStream")]
    public static partial int DeactivateStream(nint device, nint stream, int flags, long timeNs);

    [LibraryImport(Library, EntryPoint = "SoapySDRDevice_closeStream")]
    public static partial int CloseStream(nint device, nint stream);

    private static nint Find() =>
        (Environment.GetEnvironmentVariable(LibraryVariable) is { Length: > 0 } file ? [file] : FileNames)
        .Select(name => NativeLibrary.TryLoad(name, typeof(SoapyApi).Assembly, null, out nint handle) ? handle : 0)
        .FirstOrDefault(handle => handle != 0);

    // Modules print a "U" for the empty queue round each sound burst, and a line at each opening. Only warnings are news.
    [UnmanagedCallersOnly(CallConvs = [typeof(CallConvCdecl)])]
    private static void Log(int level, nint text)
    {
        const int Warning = 4;
        if (level <= Warning)
        {
            Console.Error.WriteLine($"SoapySDR: {Marshal.PtrToStringUTF8(text)}");
        }
    }

    // A C long, which has 32 bits on Windows.
    private static CLong Microseconds(TimeSpan wait) => new((int)wait.TotalMicroseconds);

    private static string TakeText(nint owned)
    {
        string text = Marshal.PtrToStringUTF8(owned) ?? "";
        Free(owned);
        return text;
    }

    [LibraryImport(Library, EntryPoint = "SoapySDRDevice_readStream")]
    private static partial int ReadStream(
        nint device, nint stream, void** buffers, nuint count, ref int flags, out long timeNs, CLong timeoutUs);

    [LibraryImport(Library, EntryPoint = "SoapySDRDevice_acquireReadBuffer")]
    private static partial int AcquireReadBuffer(
        nint device, nint stream, out nuint handle, out nint address, ref int flags, out long timeNs, CLong timeoutUs);

    [LibraryImport(Library, EntryPoint = "SoapySDRDevice_releaseReadBuffer")]
    private static partial void ReleaseReadBuffer(nint device, nint stream, nuint handle);

    [LibraryImport(Library, EntryPoint = "SoapySDRDevice_writeStream")]
    private static partial int WriteStream(
        nint device, nint stream, void** buffers, nuint count, ref int flags, long timeNs, CLong timeoutUs);

    [LibraryImport(Library, EntryPoint = "SoapySDRDevice_readStreamStatus")]
    private static partial int ReadStreamStatus(
        nint device, nint stream, out nuint channels, ref int flags, out long timeNs, CLong timeoutUs);

    [LibraryImport(Library, EntryPoint = "SoapySDRDevice_getNativeStreamFormat")]
    private static partial nint NativeStreamFormat(nint device, int direction, nuint channel, out double fullScale);

    [LibraryImport(Library, EntryPoint = "SoapySDRDevice_getDriverKey")]
    private static partial nint DriverKey(nint device);

    [LibraryImport(Library, EntryPoint = "SoapySDRDevice_getHardwareKey")]
    private static partial nint HardwareKey(nint device);

    [LibraryImport(Library, EntryPoint = "SoapySDRDevice_getHardwareInfo")]
    private static partial Keywords HardwareInfo(nint device);

    [LibraryImport(Library, EntryPoint = "SoapySDRKwargs_clear")]
    private static partial void ClearKeywords(Keywords* keywords);

    [LibraryImport(Library, EntryPoint = "SoapySDRDevice_lastError")]
    private static partial nint LastErrorText();

    [LibraryImport(Library, EntryPoint = "SoapySDR_errToStr")]
    private static partial nint ErrorText(int code);

    [LibraryImport(Library, EntryPoint = "SoapySDR_getABIVersion")]
    private static partial nint AbiVersion();

    [LibraryImport(Library, EntryPoint = "SoapySDR_registerLogHandler")]
    private static partial void RegisterLogHandler(delegate* unmanaged[Cdecl]<int, nint, void> handler);

    [LibraryImport(Library, EntryPoint = "SoapySDR_free")]
    private static partial void Free(nint memory);

    [StructLayout(LayoutKind.Sequential)]
    private struct Keywords
    {
        public nuint Size;
        public nint* Keys;
        public nint* Values;
    }
}
