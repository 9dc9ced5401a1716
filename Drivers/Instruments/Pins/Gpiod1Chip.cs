using System.Runtime.InteropServices;

namespace TestBench.Drivers.Instruments.Pins;

/// <summary>libgpiod 1, as in Debian 12. Its lines belong to the chip, and are released with it.</summary>
internal sealed unsafe class Gpiod1Chip(nint library, string path) : GpiodChip(library, path)
{
    private readonly Dictionary<int, nint> _lines = [];

    public override string Label => Marshal.PtrToStringUTF8(Ask("gpiod_chip_label", Chip))!;

    public override void Claim(int offset, bool level)
    {
        var getLine = (delegate* unmanaged<nint, int, nint>)Find("gpiod_chip_get_line");
        var request = (delegate* unmanaged<nint, byte*, int, int>)Find("gpiod_line_request_output");
        nint line = Made(getLine(Chip, offset));
        fixed (byte* consumer = Consumer)
        {
            Check(request(line, consumer, level ? 1 : 0));
        }

        _lines[offset] = line;
    }

    public override void Write(int offset, bool level)
    {
        var setValue = (delegate* unmanaged<nint, int, int>)Find("gpiod_line_set_value");
        Check(setValue(_lines[offset], level ? 1 : 0));
    }

    public override void ClaimInput(int offset)
    {
        var getLine = (delegate* unmanaged<nint, int, nint>)Find("gpiod_chip_get_line");
        var request = (delegate* unmanaged<nint, byte*, int>)Find("gpiod_line_request_input");
        nint line = Made(getLine(Chip, offset));
        fixed (byte* consumer = Consumer)
        {
            Check(request(line, consumer));
        }

        _lines[offset] = line;
    }

    public override bool Read(int offset)
    {
        var getValue = (delegate* unmanaged<nint, int>)Find("gpiod_line_get_value");
        return LevelOf(getValue(_lines[offset]));
    }
}
