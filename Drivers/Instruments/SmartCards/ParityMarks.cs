using System.Runtime.InteropServices;

namespace TestBench.Drivers.Instruments.SmartCards;

/// <summary>
/// Linux's way to report a parity or framing error: FF 00 before the damaged byte, and FF FF for a true FF. SerialPort switches
/// it off at every change of the format, and has no member to switch it on.
/// </summary>
internal static partial class ParityMarks
{
    public const byte Escape = 0xFF;

    private const uint MarkErrors = 0x08, CheckParity = 0x10; // PARMRK and INPCK
    private const int AtOnce = 0, TermiosWords = 64;

    /// <summary>For a port that this process has open.</summary>
    public static void SwitchOn(string port)
    {
        // The input flags are the first word of struct termios.
        uint[] termios = new uint[TermiosWords];
        if (DescriptorOf(port) is not { } descriptor || GetAttributes(descriptor, termios) != 0)
        {
            throw new IOException("its settings cannot be read");
        }

        termios[0] |= MarkErrors | CheckParity;
        if (SetAttributes(descriptor, AtOnce, termios) != 0)
        {
            throw new IOException("it does not check parity");
        }
    }

    // SerialPort keeps its descriptor to itself, and forbids a second opening.
    private static int? DescriptorOf(string port)
    {
        string device = File.ResolveLinkTarget(port, returnFinalTarget: true)?.FullName ?? Path.GetFullPath(port);
        var entry = new DirectoryInfo("/proc/self/fd").EnumerateFileSystemInfos().FirstOrDefault(fd => fd.LinkTarget == device);
        return entry is null ? null : Convert.ToInt32(entry.Name, 10);
    }

    [LibraryImport("libc", EntryPoint = "tcgetattr")]
    private static partial int GetAttributes(int descriptor, [Out] uint[] termios);

    [LibraryImport("libc", EntryPoint = "tcsetattr")]
    private static partial int SetAttributes(int descriptor, int when, [In] uint[] termios);
}
