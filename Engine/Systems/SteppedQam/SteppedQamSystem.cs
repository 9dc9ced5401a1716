using TestBench.Engine.Functions;

namespace TestBench.Engine.Systems.SteppedQam;

/// <summary>The device functions of stepped-qam: gain and offset control for 256-point stepped-square QAM.</summary>
internal static class SteppedQamSystem
{
    private static readonly Parameter Mode = Parameter.Choice("mode", "ss", "square");
    private static readonly Parameter Equalize = Parameter.Flag("equalize", true);
    private static readonly Parameter Threshold = Parameter.Integer("threshold", 4, 0, 1_000_000);

    public static ModemSystem Definition { get; } = new(
        "stepped-qam",
        [
            new("stepped-qam/map", "Bytes to points on odd integers", StreamType.Bytes, StreamType.Iq(), Mode),
            new("stepped-qam/slice", "Each sample to D1, D2, E and T of I, then of Q",
                StreamType.Iq(), StreamType.Symbols, Mode, Equalize),
            new("stepped-qam/demap", "Each sample to a byte", StreamType.Iq(), StreamType.Bytes, Mode),
            new("stepped-qam/count", "One block to each rail's counts P, N and C and its commands dc and gain",
                StreamType.Iq(), StreamType.Message, Mode, Equalize, Threshold),
            new("stepped-qam/track", "Samples to bytes, and to each rail's gain and offset after each block",
                StreamType.Iq(), StreamType.Message, Mode, Equalize, Threshold, Parameter.Integer("block", 512, 1, 1_000_000),
                Parameter.Json("steps", "[2048,128]", "the divisors of the gain command and the DC command, as a list of two")),
        ],
        () => new SteppedQamModem(),
        SteppedQamFaults.All);
}
