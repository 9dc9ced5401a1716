using System.Runtime.InteropServices;
using System.Text;

namespace TestBench.Drivers.Transports.Visa;

/// <summary>A session of an installed VISA library, for the buses that only its drivers reach.</summary>
internal sealed unsafe class VisaLibraryLine(nint library, string resource, TimeSpan timeout) : IMessageLine
{
    private const uint TimeoutAttribute = 0x3FFF_001A; // VI_ATTR_TMO_VALUE
    private const int MoreToRead = 0x3FFF_0006; // VI_SUCCESS_MAX_CNT
    private const int TimedOut = unchecked((int)0xBFFF_0015); // VI_ERROR_TMO
    private const int ReadBytes = 1 << 16;
    private const int DescriptionBytes = 256;
    private const double SlowestBytesPerSecond = 100e3;

    private static readonly string[] UsualNames =
    [
        "visa64.dll", "visa32.dll", "libvisa.so", "libvisa.so.0", "libivivisa.so.0", "librsvisa.so", "libiovisa.so",
        "/Library/Frameworks/VISA.framework/VISA",
    ];

    private uint _manager;
    private uint _session;

    /// <summary>The library in that file, or else the installed one; null if there is none.</summary>
    public static nint? Load(string? file)
    {
        foreach (string name in file is null ? UsualNames : [file])
        {
            if (NativeLibrary.TryLoad(name, out nint library))
            {
                return library;
            }
        }

        return null;
    }

    public static VisaLibraryLine Open(nint library, string resource, TimeSpan timeout, CancellationToken cancel) =>
        Messages.Started(new VisaLibraryLine(library, resource, timeout), line => line.Await(line.Start, timeout, cancel));

    public void Send(byte[] message, CancellationToken cancel)
    {
        // A bare line feed ends an unfinished command on a raw line. Here the device clear has done that.
        if (message is [(byte)'\n'])
        {
            return;
        }

        var patience = timeout + TimeSpan.FromSeconds(message.Length / SlowestBytesPerSecond);
        if (Await(() => Transfer("viWrite", message, patience), patience, cancel).Count != message.Length)
        {
            throw BenchException.Timeout($"{resource} takes no more data");
        }
    }

    public byte[] Receive(TimeSpan patience, CancellationToken cancel)
    {
        List<byte> reply = [];
        byte[] buffer = new byte[ReadBytes];
        Outcome read;
        do
        {
            read = Await(() => Transfer("viRead", buffer, patience), patience, cancel);
            Messages.Append(reply, buffer.AsSpan(0, read.Count));
        }
        while (read.Status == MoreToRead && read.Count > 0);
        return read.Status == TimedOut ? [] : Messages.Terminated(reply);
    }

    // Closing the resource manager closes its session, and ends a call that still waits.
    public void Dispose()
    {
        if (_manager != 0)
        {
            _ = ((delegate* unmanaged<uint, int>)Function("viClose"))(_manager);
            _manager = 0;
        }
    }

    private Outcome Await(Func<Outcome> call, TimeSpan patience, CancellationToken cancel) =>
        Messages.Await(call, Messages.WithMargin(patience), resource, cancel);

    private Outcome Start()
    {
        uint manager, session;
        Require(((delegate* unmanaged<uint*, int>)Function("viOpenDefaultRM"))(&manager));
        _manager = manager;
        var open = (delegate* unmanaged<uint, byte*, uint, uint, uint*, int>)Function("viOpen");
        fixed (byte* name = Encoding.ASCII.GetBytes(resource + '\0'))
        {
            Require(open(manager, name, 0, (uint)Messages.Milliseconds(timeout), &session));
        }

        _session = session;

        // Not every instrument takes a clear. The session gets into step without one too.
        return new Outcome(((delegate* unmanaged<uint, int>)Function("viClear"))(session), 0);
    }

    private Outcome Transfer(string function, byte[] buffer, TimeSpan patience)
    {
        var setAttribute = (delegate* unmanaged<uint, uint, nuint, int>)Function("viSetAttribute");
        Require(setAttribute(_session, TimeoutAttribute, (nuint)Messages.Milliseconds(patience)));
        var transfer = (delegate* unmanaged<uint, byte*, uint, uint*, int>)Function(function);
        uint count = 0;
        fixed (byte* bytes = buffer)
        {
            int status = transfer(_session, bytes, (uint)buffer.Length, &count);
            Require(status == TimedOut ? 0 : status);
            return new Outcome(status, (int)Math.Min(count, buffer.Length));
        }
    }

    private nint Function(string name) => NativeLibrary.TryGetExport(library, name, out nint address)
        ? address
        : throw new BenchException($"the VISA library has no {name}; check 'visa'");

    private void Require(int status)
    {
        if (status >= 0)
        {
            return;
        }

        byte[] description = new byte[DescriptionBytes];
        fixed (byte* text = description)
        {
            _ = ((delegate* unmanaged<uint, int, byte*, int>)Function("viStatusDesc"))(_manager, status, text);
        }

        string cause = Encoding.ASCII.GetString(description).Split('\0')[0];
        throw new BenchException($"VISA reports 0x{status:X8} for {resource}: {cause}");
    }

    private sealed record Outcome(int Status, int Count);
}
