using System.Runtime.InteropServices;

namespace TestBench.Drivers.Instruments.Pins;

/// <summary>libgpiod 2, as in Debian 13. Each line has a request of its own, which outlives the chip unless released.</summary>
internal sealed unsafe class Gpiod2Chip(nint library, string path) : GpiodChip(library, path)
{
    private const int DirectionInput = 2, DirectionOutput = 3;

    private readonly Dictionary<int, nint> _requests = [];

    public override string Label
    {
        get
        {
            nint info = Ask("gpiod_chip_get_info", Chip);
            string label = Marshal.PtrToStringUTF8(Ask("gpiod_chip_info_get_label", info))!;
            Release("gpiod_chip_info_free", info);
            return label;
        }
    }

    public override void Claim(int offset, bool level) => Request(offset, DirectionOutput, level);

    public override void ClaimInput(int offset) => Request(offset, DirectionInput, level: false);

    public override bool Read(int offset)
    {
        var getValue = (delegate* unmanaged<nint, int, int>)Find("gpiod_line_request_get_value");
        return LevelOf(getValue(_requests[offset], offset));
    }

    public override void Write(int offset, bool level)
    {
        var setValue = (delegate* unmanaged<nint, int, int, int>)Find("gpiod_line_request_set_value");
        Check(setValue(_requests[offset], offset, level ? 1 : 0));
    }

    public override void Dispose()
    {
        foreach (nint request in _requests.Values)
        {
            Release("gpiod_line_request_release", request);
        }

        base.Dispose();
    }

    private void Request(int offset, int direction, bool level)
    {
        var setDirection = (delegate* unmanaged<nint, int, int>)Find("gpiod_line_settings_set_direction");
        var setLevel = (delegate* unmanaged<nint, int, int>)Find("gpiod_line_settings_set_output_value");
        var addLines = (delegate* unmanaged<nint, int*, nuint, nint, int>)Find("gpiod_line_config_add_line_settings");
        var setConsumer = (delegate* unmanaged<nint, byte*, void>)Find("gpiod_request_config_set_consumer");
        var request = (delegate* unmanaged<nint, nint, nint, nint>)Find("gpiod_chip_request_lines");
        nint settings = New("gpiod_line_settings_new");
        nint lineConfig = New("gpiod_line_config_new");
        nint requestConfig = New("gpiod_request_config_new");
        try
        {
            Check(setDirection(settings, direction));
            Check(setLevel(settings, level ? 1 : 0));
            Check(addLines(lineConfig, &offset, 1, settings));
            fixed (byte* consumer = Consumer)
            {
                setConsumer(requestConfig, consumer);
            }

            _requests[offset] = Made(request(Chip, requestConfig, lineConfig));
        }
        finally
        {
            Release("gpiod_request_config_free", requestConfig);
            Release("gpiod_line_config_free", lineConfig);
            Release("gpiod_line_settings_free", settings);
        }
    }

    private nint New(string function) => Made(((delegate* unmanaged<nint>)Find(function))());
}
