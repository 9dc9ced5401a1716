using System.Runtime.InteropServices;
using System.Text;
using TestBench.Drivers.Transports;

namespace TestBench.Drivers.Simulators;

/// <summary>The far end of a Linux pty. A driver opens <see cref="Path"/> as it would a serial port.</summary>
internal sealed partial class PseudoTerminal : IByteChannel
{
    private const int OpenFlags = 0x2 | 0x100 | 0x800 | 0x80000; // O_RDWR, O_NOCTTY, O_NONBLOCK, O_CLOEXEC
    private const short Readable = 1, Writable = 4;
    private const nuint ClearExclusive = 0x540D; // TIOCNXCL
    private const int WritePatienceMs = 2000;

    private readonly int _master;

    // Held open, or the line would hang up between two runs.
    private readonly int _slave;
    private bool _closed;

    public PseudoTerminal()
    {
        byte[] name = new byte[64], settings = new byte[256];
        if (!OperatingSystem.IsLinux() || (_master = Open("/dev/ptmx", OpenFlags)) < 0 || Unlock(_master) != 0
            || SlaveName(_master, name, (nuint)name.Length) != 0
            || (_slave = Open(Path = Encoding.ASCII.GetString(name).TrimEnd('\0'), OpenFlags)) < 0)
        {
            throw new BenchException("this system gives no pty; serve the equipment on loopback ports instead");
        }

        _ = GetAttributes(_slave, settings);
        MakeRaw(settings);
        _ = SetAttributes(_slave, 0, settings);
    }

    public string Path { get; }

    public int Read(Span<byte> buffer, TimeSpan wait)
    {
        if (Wait(Readable, (int)wait.TotalMilliseconds))
        {
            return (int)Math.Max(0, Read(_master, buffer, (nuint)buffer.Length));
        }

        // A real port forgets a killed owner's exclusive claim. A pty would keep it for as long as we hold it.
        _ = Control(_slave, ClearExclusive);
        return 0;
    }

    /// <summary>As on a wire, what nobody reads is lost.</summary>
    public void Write(ReadOnlySpan<byte> bytes)
    {
        while (!bytes.IsEmpty && Wait(Writable, WritePatienceMs))
        {
            bytes = bytes[(int)Math.Max(0, Write(_master, bytes, (nuint)bytes.Length))..];
        }
    }

    public void Dispose()
    {
        if (!_closed)
        {
            _closed = true;
            _ = Close(_slave);
            _ = Close(_master);
        }
    }

    [LibraryImport("libc", EntryPoint = "open", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Open(string path, int flags);

    [LibraryImport("libc", EntryPoint = "unlockpt")]
    private static partial int Unlock(int file);

    [LibraryImport("libc", EntryPoint = "ptsname_r")]
    private static partial int SlaveName(int file, Span<byte> name, nuint size);

    [LibraryImport("libc", EntryPoint = "tcgetattr")]
    private static partial int GetAttributes(int file, Span<byte> termios);

    [LibraryImport("libc", EntryPoint = "cfmakeraw")]
    private static partial void MakeRaw(Span<byte> termios);

    [LibraryImport("libc", EntryPoint = "tcsetattr")]
    private static partial int SetAttributes(int file, int when, ReadOnlySpan<byte> termios);

    [LibraryImport("libc", EntryPoint = "ioctl")]
    private static partial int Control(int file, nuint request);

    [LibraryImport("libc", EntryPoint = "poll")]
    private static partial int Poll(Span<int> pollFd, nuint count, int timeoutMs);

    [LibraryImport("libc", EntryPoint = "read")]
    private static partial nint Read(int file, Span<byte> buffer, nuint size);

    [LibraryImport("libc", EntryPoint = "write")]
    private static partial nint Write(int file, ReadOnlySpan<byte> bytes, nuint size);

    [LibraryImport("libc", EntryPoint = "close")]
    private static partial int Close(int file);

    // struct pollfd is the descriptor, then the wanted and the returned events in 16 bits each.
    private bool Wait(short events, int timeoutMs) => Poll([_master, events], 1, timeoutMs) > 0;
}
