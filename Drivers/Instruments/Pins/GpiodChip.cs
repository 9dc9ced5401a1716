using System.Runtime.InteropServices;
using System.Text;

namespace TestBench.Drivers.Instruments.Pins;

/// <summary>A Linux gpiochip through libgpiod, whose two major versions share little beyond opening and closing.</summary>
/// <remarks>System.Device.Gpio cannot serve: on version 2, it drives each line low before it sets the first level.</remarks>
internal abstract unsafe class GpiodChip : IGpioController
{
    private const string Version1 = "libgpiod.so.2", Version2 = "libgpiod.so.3";

    private readonly nint _library;
    private readonly string _path;

    protected GpiodChip(nint library, string path)
    {
        _library = library;
        _path = path;
        var open = (delegate* unmanaged<byte*, nint>)Find("gpiod_chip_open");
        fixed (byte* name = Encoding.UTF8.GetBytes($"{path}\0"))
        {
            Chip = Made(open(name));
        }
    }

    public string Identity => $"{_path} ({Label})";

    /// <summary>The kernel's name for the controller, such as pinctrl-rp1.</summary>
    public abstract string Label { get; }

    /// <summary>The name under which gpioinfo shows our lines.</summary>
    protected static ReadOnlySpan<byte> Consumer => "testbench\0"u8;

    protected nint Chip { get; }

    public static GpiodChip Open(string path) =>
        NativeLibrary.TryLoad(Version2, out nint library) ? new Gpiod2Chip(library, path)
        : NativeLibrary.TryLoad(Version1, out library) ? new Gpiod1Chip(library, path)
        : throw new BenchException("libgpiod is not installed; install it (Debian: apt install gpiod)");

    public abstract void Claim(int offset, bool level);

    public abstract void Write(int offset, bool level);

    public abstract void ClaimInput(int offset);

    public abstract bool Read(int offset);

    public virtual void Dispose() => Release("gpiod_chip_close", Chip);

    protected static nint Made(nint handle) => handle != 0 ? handle : throw Refusal();

    protected static void Check(int status)
    {
        if (status < 0)
        {
            throw Refusal();
        }
    }

    protected static bool LevelOf(int status) => status >= 0 ? status == 1 : throw Refusal();

    protected nint Find(string function) => NativeLibrary.GetExport(_library, function);

    protected nint Ask(string function, nint handle) => Made(((delegate* unmanaged<nint, nint>)Find(function))(handle));

    protected void Release(string function, nint handle) => ((delegate* unmanaged<nint, void>)Find(function))(handle);

    private static IOException Refusal() => new(Marshal.GetPInvokeErrorMessage(Marshal.GetLastSystemError()));
}
