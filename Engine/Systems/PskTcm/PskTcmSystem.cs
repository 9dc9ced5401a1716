using TestBench.Engine.Functions;

namespace TestBench.Engine.Systems.PskTcm;

/// <summary>The device functions of psk-tcm: trellis-coded 8-PSK and 16-PSK with no phase ambiguity.</summary>
internal static class PskTcmSystem
{
    private static readonly Parameter Order = Parameter.Choice("M", 8, 16);
    private static readonly Parameter Code = Parameter.Choice("code", "conv", "block");
    private static readonly Parameter Paths = Parameter.Choice("paths", 2, 1);
    private static readonly Parameter Auto = Parameter.Flag("auto", true);

    public static ModemSystem Definition { get; } = new(
        "psk-tcm",
        [
            new("psk-tcm/encode", "Data bits to one label a symbol", StreamType.Bits, StreamType.Symbols, Order, Code, Paths),
            new("psk-tcm/map", "Labels to points on the unit circle", StreamType.Symbols, StreamType.Iq(), Order),
            new(
                "psk-tcm/sector", "Each sample to the label of the point that starts its sector", StreamType.Iq(),
                StreamType.Symbols, Order),
            new("psk-tcm/resolve", "Trellis decisions 2·g(m) + d to data bits", StreamType.Symbols, StreamType.Bits, Order),
            new("psk-tcm/decode", "One sample a symbol to data bits, aligned with the input", StreamType.Iq(), StreamType.Bits,
                Order, Code, Paths, Parameter.Choice("select", "reencoded", "raw"), Parameter.Whole("depth", 63, 1, 1024), Auto),
            new(
                "psk-tcm/sync", "One sample a symbol to the detector's growth[] and the rotator's steps[]", StreamType.Iq(),
                StreamType.Message,
                Order, Auto),
        ],
        () => new PskTcmModem(),
        PskTcmFaults.All);
}
