using TestBench.Engine.Functions;

namespace TestBench.Engine.Systems.DcOffset;

/// <summary>The device functions of dc-offset: DC offset compensation from a balanced sync word.</summary>
internal static class DcOffsetSystem
{
    private static readonly Parameter Levels = Parameter.Choice("levels", 2, 4);
    private static readonly Parameter SamplesPerSymbol = Parameter.Integer("sps", 4, 1, 256);
    private static readonly Parameter Sync = Parameter.Text("sync", "0000100111010111", "a string of 0 and 1");

    private static readonly Parameter[] Estimator =
    [
        SamplesPerSymbol,
        Sync,
        Parameter.Integer("first", 416, 0, 1_000_000_000),
        Parameter.Integer("period", HalfFrame.Symbols, 1, 1_000_000),
        Parameter.Real("alpha", 0.125, 0, 1),
        Parameter.Real("gain", 1, 1e-6, 1e6),
    ];

    public static ModemSystem Definition { get; } = new(
        "dc-offset",
        [
            new("dc-offset/frame", "Command and voice bits to half frames of baseband samples",
                StreamType.Bits, StreamType.Real(), Levels, SamplesPerSymbol, Sync),
            new("dc-offset/estimate", "Samples to one smoothed offset estimate for each sync word",
                StreamType.Real(), StreamType.Real(), Estimator),
            new("dc-offset/compensate", "Samples to the same samples less the latest estimate",
                StreamType.Real(), StreamType.Real(), Estimator),
            new("dc-offset/receive", "Samples to command and voice bits",
                StreamType.Real(), StreamType.Bits, [.. Estimator, Levels]),
        ],
        () => new DcOffsetModem(),
        DcOffsetFaults.All);
}
