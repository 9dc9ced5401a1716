using TestBench.Engine.Coding;
using TestBench.Engine.Functions;

namespace TestBench.Engine.Systems.PmpAccess;

/// <summary>One of the five coded modulations of Table I, from the most robust to the most efficient.</summary>
/// <param name="Puncturing">Of the K = 7 code's X and Y; null for the trellis codes, which send both.</param>
/// <param name="UncodedBits">In each symbol of a trellis code.</param>
internal sealed record LinkType(
    int Number, string Name, double CarrierToNoiseDb, double Efficiency, double RangeKm, double BitsPerSymbol,
    string? Puncturing, int UncodedBits = 0)
{
    public const int DataSymbols = 1024;

    public static IReadOnlyList<LinkType> All { get; } =
    [
        new(0, "QPSK 1/2", 6.5, 0.85, 10, 1, "11"),
        new(1, "QPSK 3/4", 9, 1.30, 7.5, 1.5, "11 01 10"),
        new(2, "QPSK 7/8", 11, 1.50, 6, 1.75, "11 01 01 01 10 01 10"),
        new(3, "8TCM 2/3", 11.5, 1.70, 5.5, 2, null, UncodedBits: 1),
        new(4, "16TCM 3/4", 18, 2.50, 2.6, 3, null, UncodedBits: 2),
    ];

    /// <summary>[0038]: noise and interference may be equally strong, so each needs 3 dB more.</summary>
    public double CarrierToInterferenceDb => CarrierToNoiseDb + 3;

    /// <summary>Δ: how much denser than QPSK 1/2 this type must arrive.</summary>
    public double ExtraDensityDb => CarrierToNoiseDb - All[0].CarrierToNoiseDb;

    /// <summary>What a frame carries besides the zeros that empty the encoder.</summary>
    public int PayloadBits => (int)(DataSymbols * BitsPerSymbol) - ConvolutionalCode.K7.Memory;

    public static LinkType Read(Message number) => All[number.Integer(0, All.Count - 1)];

    public static LinkType Numbered(int number) =>
        All.ElementAtOrDefault(number) ?? throw new InputException($"a type is 0 to {All.Count - 1}");
}
