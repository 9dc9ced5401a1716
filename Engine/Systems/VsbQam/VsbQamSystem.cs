using TestBench.Engine.Functions;

namespace TestBench.Engine.Systems.VsbQam;

/// <summary>The device functions of vsb-qam: QAM sent with a vestigial sideband, and its table decoder.</summary>
internal static class VsbQamSystem
{
    private const int MostTrainingSymbols = 65_536;

    private static readonly Parameter Order = Parameter.Choice("M", 16, 4);

    public static ModemSystem Definition { get; } = new(
        "vsb-qam",
        [
            new("vsb-qam/modulate", "Payload bits to a burst with most of its upper sideband removed",
                StreamType.Bits, StreamType.Iq(),
                Order, Parameter.Choice("sps", 4, 1), Parameter.Integer("train", 0, 0, MostTrainingSymbols)),
            new("vsb-qam/lookup", "One entry of the decoder's estimate table or correction table",
                StreamType.Message, StreamType.Message, Parameter.Choice("table", "estimate", "correct")),
            new("vsb-qam/decode", "N equalised samples to i and q of the first N − 1 symbols",
                StreamType.Iq(), StreamType.Symbols, Order,
                Parameter.Json("state", "[1,1,1,1]", "[i(−1), q(−1), i(0), q(0)]")),
            new("vsb-qam/receive", "A burst to its payload bits, through the adaptive equaliser",
                StreamType.Iq(), StreamType.Bits,
                Order, Parameter.Choice("sps", 4), Parameter.Integer("train", 256, 32, MostTrainingSymbols)),
        ],
        () => new VsbQamModem(),
        VsbQamFaults.All);
}
