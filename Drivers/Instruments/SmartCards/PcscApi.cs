using System.Runtime.InteropServices;
using System.Text;

namespace TestBench.Drivers.Instruments.SmartCards;

/// <summary>The system's PC/SC library. Each call returns its status, which is 0 for success.</summary>
/// <remarks>
/// DWORD and LONG are C's long in pcsc-lite, and 32 bits on Windows and macOS; a handle has 32 bits on macOS, and is as wide as
/// a pointer elsewhere. An argument takes a whole register or stack slot on all three, and all are little-endian. So a native
/// integer serves for each, if it is cleared before the library writes to it. Only SCARD_IO_REQUEST needs the true width.
/// </remarks>
internal sealed unsafe class PcscApi
{
    public const int T0 = 1, T1 = 2;

    private const nint SystemScope = 2, Exclusive = 1, Direct = 3, Unpower = 2;
    private const int MostResponseBytes = 65536 + 2, MostNameBytes = 16384, MostAtrBytes = 64;

    private readonly nint _library;

    public PcscApi()
    {
        string name = OperatingSystem.IsWindows() ? "winscard.dll"
            : OperatingSystem.IsMacOS() ? "/System/Library/Frameworks/PCSC.framework/PCSC"
            : "libpcsclite.so.1";
        if (!NativeLibrary.TryLoad(name, out _library))
        {
            throw new BenchException($"{name} is not installed; on Debian, install pcscd");
        }
    }

    private static int WordBytes => OperatingSystem.IsWindows() || OperatingSystem.IsMacOS() ? sizeof(uint) : sizeof(nint);

    /// <summary>SCARD_IO_REQUEST: the protocol, and the structure's own length.</summary>
    public static byte[] IoRequest(int protocol, int wordBytes)
    {
        byte[] request = new byte[2 * wordBytes];
        request[0] = (byte)protocol;
        request[wordBytes] = (byte)request.Length;
        return request;
    }

    public uint EstablishContext(out nint context)
    {
        var establish = (delegate* unmanaged<nint, nint, nint, nint*, uint>)Find("SCardEstablishContext");
        nint handle = 0;
        uint status = establish(SystemScope, 0, 0, &handle);
        context = handle;
        return status;
    }

    public uint ReleaseContext(nint context) => ((delegate* unmanaged<nint, uint>)Find("SCardReleaseContext"))(context);

    public uint ListReaders(nint context, out byte[][] names)
    {
        var list = (delegate* unmanaged<nint, nint, byte*, nint*, uint>)FindWithText("SCardListReaders");
        byte[] buffer = new byte[MostNameBytes];
        nint length = buffer.Length;
        fixed (byte* start = buffer)
        {
            // The names stay bytes, since Windows gives them in its own code page and wants them back so.
            uint status = list(context, 0, start, &length);
            string all = Encoding.Latin1.GetString(buffer, 0, status == 0 ? (int)length : 0);
            names = [.. all.Split('\0', StringSplitOptions.RemoveEmptyEntries).Select(Encoding.Latin1.GetBytes)];
            return status;
        }
    }

    /// <param name="protocols">With none, the reader is reached whatever its card offers.</param>
    public uint Connect(nint context, byte[] reader, int protocols, out nint card)
    {
        var connect = (delegate* unmanaged<nint, byte*, nint, nint, nint*, nint*, uint>)FindWithText("SCardConnect");
        byte[] terminated = [.. reader, 0];
        nint handle = 0, protocol = 0;
        fixed (byte* name = terminated)
        {
            uint status = connect(context, name, protocols == 0 ? Direct : Exclusive, protocols, &handle, &protocol);
            card = handle;
            return status;
        }
    }

    /// <summary>Takes the card's supply away, and starts it again.</summary>
    public uint ColdReset(nint card, int protocols, out int protocol)
    {
        var reconnect = (delegate* unmanaged<nint, nint, nint, nint, nint*, uint>)Find("SCardReconnect");
        nint active = 0;
        uint status = reconnect(card, Exclusive, protocols, Unpower, &active);
        protocol = (int)active;
        return status;
    }

    public uint ReadAtr(nint card, out byte[] atr)
    {
        var ask = (delegate* unmanaged<nint, byte*, nint*, nint*, nint*, byte*, nint*, uint>)FindWithText("SCardStatus");
        byte[] name = new byte[MostNameBytes], buffer = new byte[MostAtrBytes];
        nint nameLength = name.Length, state = 0, protocol = 0, length = buffer.Length;
        fixed (byte* nameStart = name, start = buffer)
        {
            uint status = ask(card, nameStart, &nameLength, &state, &protocol, start, &length);
            atr = status == 0 ? buffer[..(int)length] : [];
            return status;
        }
    }

    public uint Transmit(nint card, int protocol, byte[] command, out byte[] response)
    {
        var transmit = (delegate* unmanaged<nint, byte*, byte*, nint, nint, byte*, nint*, uint>)Find("SCardTransmit");
        byte[] buffer = new byte[MostResponseBytes];
        nint length = buffer.Length;
        fixed (byte* request = IoRequest(protocol, WordBytes), sent = command, start = buffer)
        {
            uint status = transmit(card, request, sent, command.Length, 0, start, &length);
            response = status == 0 ? buffer[..(int)length] : [];
            return status;
        }
    }

    public uint Disconnect(nint card) => ((delegate* unmanaged<nint, nint, uint>)Find("SCardDisconnect"))(card, Unpower);

    private nint Find(string function) => NativeLibrary.GetExport(_library, function);

    private nint FindWithText(string function) => Find(OperatingSystem.IsWindows() ? $"{function}A" : function);
}
