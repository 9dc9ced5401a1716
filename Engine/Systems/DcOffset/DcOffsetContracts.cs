using TestBench.Engine.Coding;
using TestBench.Engine.Contracts;
using TestBench.Engine.Functions;
using static TestBench.Engine.Systems.DcOffset.DcOffsetSystem;

namespace TestBench.Engine.Systems.DcOffset;

/// <summary>What a device owes for each function of dc-offset.</summary>
internal static class DcOffsetContracts
{
    private const string ExampleAbout = "the example of `frame` with an offset of 0.5";

    public static Contract OfFrame => new()
    {
        Values = OfWord,
        Freedoms = [Freedom.WordLength(fullScale: 2)],
        Example = new(new BitStream(ExampleData), [SamplesPerSymbol.Is(1)], "the bits 1101, 54 times"),
    };

    public static Contract OfEstimate => OfEstimator with { Example = ShortExample };

    public static Contract OfCompensate => OfEstimator with { Example = ShortExample };

    public static Contract OfReceive => new()
    {
        Values =
        [
            .. OfWord, .. OfSmoother,
            FirstSyncSample.Is(104), FirstSyncSample.Is(5504), PeriodSymbols.Is(240), PeriodSymbols.Is(480),
        ],
        Demands = [Demand.Range(Circumstance.DcOffset, -2, 2).ForEach(Levels.Is(2), Levels.Is(4))],
        Example = new(ExampleSignal(), [SamplesPerSymbol.Is(1), FirstSyncSample.Is(HalfFrame.SyncStart)], ExampleAbout),
    };

    private static Setting[] OfWord =>
    [
        SamplesPerSymbol.Is(1), SamplesPerSymbol.Is(16),
        SyncWord.Is("0000100111010111"), SyncWord.Is("0000111111111111"), SyncWord.Is("1000000000000110"),
    ];

    private static Setting[] OfSmoother => [Alpha.Is(1.0 / 64), Alpha.Is(1), Gain.Is(0.25), Gain.Is(4)];

    private static Contract OfEstimator => new()
    {
        Values =
        [
            .. OfWord, .. OfSmoother,
            FirstSyncSample.Is(0), FirstSyncSample.Is(70_000), PeriodSymbols.Is(16), PeriodSymbols.Is(5000),
        ],
        Demands = [Demand.Range(Circumstance.DcOffset, -2, 2)],
        Freedoms = [Freedom.WordLength(fullScale: 8, fewestBits: 16)],
    };

    private static Example ShortExample => new(
        new RealStream([1.5f, -0.5f, 1.5f, 2, 0, 2]),
        [SamplesPerSymbol.Is(1), SyncWord.Is("10"), FirstSyncSample.Is(0), PeriodSymbols.Is(3), Alpha.Is(0.5)]);

    private static byte[] ExampleData => Bits.Parse(string.Concat(Enumerable.Repeat("1101", 54)));

    private static RealStream ExampleSignal()
    {
        float[] levels = new HalfFrame(voiceLevels: 2).Build(ExampleData, Bits.FromHex("09D7"));
        return new RealStream(Array.ConvertAll(levels, level => level + 0.5f));
    }
}
