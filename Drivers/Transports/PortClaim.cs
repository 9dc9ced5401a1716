using System.Runtime.InteropServices;

namespace TestBench.Drivers.Transports;

/// <summary>
/// Linux lets two programs read one serial port, and each then gets some of the bytes. This keeps us off a port that another
/// has, before any setting is changed, and holds the lock that terminal programs respect.
/// </summary>
internal sealed partial class PortClaim : IDisposable
{
    private const int OpenFlags = 0x100 | 0x800 | 0x80000; // O_RDONLY, O_NOCTTY, O_NONBLOCK, O_CLOEXEC
    private const int LockAtOnce = 2 | 4, Unlock = 8; // LOCK_EX | LOCK_NB, LOCK_UN
    private const int WouldBlock = 11;

    private int _file;

    private PortClaim(int file) => _file = file;

    /// <summary>Null where the system needs no such care, or the port cannot be opened at all.</summary>
    public static PortClaim? Take(string port)
    {
        if (!OperatingSystem.IsLinux() || !File.Exists(port))
        {
            return null;
        }

        if (OpenFiles.ReaderOf(port) is { } reader)
        {
            throw InUse(port, reader);
        }

        int file = Open(port, OpenFlags);
        if (file < 0)
        {
            return null;
        }

        if (Lock(file, LockAtOnce) != 0 && Marshal.GetLastPInvokeError() == WouldBlock)
        {
            _ = Close(file);
            throw InUse(port, "a program that has locked it");
        }

        return new PortClaim(file);
    }

    public void Dispose()
    {
        int file = Interlocked.Exchange(ref _file, -1);
        if (file >= 0)
        {
            _ = Lock(file, Unlock);
            _ = Close(file);
        }
    }

    private static BenchException InUse(string port, string holder) =>
        new($"cannot open {port}: the port is in use by {holder}; close that terminal or modem manager");

    [LibraryImport("libc", EntryPoint = "open", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Open(string path, int flags);

    [LibraryImport("libc", EntryPoint = "flock", SetLastError = true)]
    private static partial int Lock(int file, int operation);

    [LibraryImport("libc", EntryPoint = "close")]
    private static partial int Close(int file);
}
