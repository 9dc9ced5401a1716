using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace TestBench.Drivers.Transports.Visa;

/// <summary>Linux's usbtmc device. Each write is one message, and each read asks the instrument to speak.</summary>
internal sealed partial class UsbtmcLine(SafeFileHandle device, string path, TimeSpan timeout) : IMessageLine
{
    public const string NamePrefix = "usbtmc";

    private const nuint Clear = 0x5B02; // USBTMC_IOCTL_CLEAR
    private const nuint SetTimeout = 0x4004_5B0A; // USBTMC_IOCTL_SET_TIMEOUT
    private const int ShortestTimeoutMs = 100;
    private const int TimedOut = 110;
    private const int ReadBytes = 1 << 16;
    private const double SlowestBytesPerSecond = 100e3;

    public bool HasHungUp => !File.Exists(path);

    public static UsbtmcLine Open(string path, TimeSpan timeout, CancellationToken cancel)
    {
        DeviceNode.Require(path, "plug the instrument in, and load the kernel's usbtmc module", group: "plugdev");
        if (OpenFiles.ReaderOf(path) is { } reader)
        {
            throw new BenchException($"{path} is in use by {reader}; close that program");
        }

        try
        {
            var device = File.OpenHandle(path, FileMode.Open, FileAccess.ReadWrite, FileShare.ReadWrite);
            return Messages.Started(new UsbtmcLine(device, path, timeout), line => line.Start(cancel));
        }
        catch (IOException e)
        {
            throw new BenchException($"cannot open {path}: {e.Message}", e);
        }
    }

    public void Send(byte[] message, CancellationToken cancel)
    {
        // A bare line feed ends an unfinished command on a raw line. Here the device clear has done that.
        if (message is [(byte)'\n'])
        {
            return;
        }

        var patience = timeout + TimeSpan.FromSeconds(message.Length / SlowestBytesPerSecond);
        if (Transfer(() => Write(device, message, (nuint)message.Length), patience, cancel) != message.Length)
        {
            throw BenchException.Timeout($"{path} takes no more data");
        }
    }

    public byte[] Receive(TimeSpan patience, CancellationToken cancel)
    {
        byte[] buffer = new byte[ReadBytes];
        return buffer[..Transfer(() => Read(device, buffer, ReadBytes), patience, cancel)];
    }

    public void Dispose() => device.Dispose();

    [LibraryImport("libc", EntryPoint = "ioctl")]
    private static partial int Control(SafeFileHandle file, nuint request, in int value);

    [LibraryImport("libc", EntryPoint = "read", SetLastError = true)]
    private static partial nint Read(SafeFileHandle file, Span<byte> buffer, nuint size);

    [LibraryImport("libc", EntryPoint = "write", SetLastError = true)]
    private static partial nint Write(SafeFileHandle file, ReadOnlySpan<byte> bytes, nuint size);

    // Not every instrument takes a clear. The session gets into step without one too.
    private void Start(CancellationToken cancel) =>
        Messages.Await(() => Control(device, Clear, 0), Messages.WithMargin(timeout), path, cancel);

    /// <summary>Returns the count of bytes, which is 0 after a time-out.</summary>
    private int Transfer(Func<nint> call, TimeSpan patience, CancellationToken cancel)
    {
        int Run()
        {
            // A kernel before 4.19 refuses this, and keeps its 5 s.
            _ = Control(device, SetTimeout, Math.Max(ShortestTimeoutMs, Messages.Milliseconds(patience)));
            nint count = call();
            int error = Marshal.GetLastPInvokeError();
            return count >= 0 || error == TimedOut
                ? (int)Math.Max(0, count)
                : throw new BenchException($"{path} has failed: {Marshal.GetPInvokeErrorMessage(error)}; check the cable");
        }

        return Messages.Await(Run, Messages.WithMargin(patience), path, cancel);
    }
}
