using TestBench.Engine.Coding;
using TestBench.Engine.Contracts;
using TestBench.Engine.Functions;
using static TestBench.Engine.Systems.DectMultimod.DectMultimodSystem;

namespace TestBench.Engine.Systems.DectMultimod;

/// <summary>What a device owes for each function of dect-multimod.</summary>
internal static class DectMultimodContracts
{
    private const string ExampleFormat = "gfsk 32, dqpsk 4";

    public static Contract OfMap => new()
    {
        Demands = [.. Junctions, FirstInterval, ShortestInterval],
        Freedoms = [Freedom.WordLength(fullScale: 1.25)],
        Example = new(new BitStream(Bits.Parse("110 00 01 101")), [Format.Is("gfsk 3, dqpsk 2, d8psk 1")]),
    };

    public static Contract OfTx => new()
    {
        OutputMayBeRounded = true,
        Demands = [.. Junctions, FirstInterval, ShortestInterval],
        Freedoms = [Freedom.Gain(mostDb: 0.5), Freedom.WordLength(fullScale: 2)],
        Example = new(new BitStream(ExampleBits), [Format.Is(ExampleFormat)], "the sync word and four dibits"),
    };

    public static Contract OfRx => OfReceiver with
    {
        Demands = [.. Junctions, .. OfReceiver.Demands, Demand.Range(Circumstance.ClockError, -25, 25)],
    };

    public static Contract OfRxSymbols => OfReceiver with { Freedoms = [Freedom.Phase(), Freedom.WordLength(fullScale: 4)] };

    private static Contract OfReceiver => new()
    {
        Values = [Gain.Is(0.25), Gain.Is(4)],
        Demands =
        [
            Demand.Range(Circumstance.Level, -30, 20),
            Demand.Range(Circumstance.Delay, 0, 66_000),
            Demand.Range(Circumstance.CarrierOffset, -50_000, 50_000),
        ],
        Example = new(ExampleBurst(), [Format.Is(ExampleFormat)], "the burst of the example of `tx`"),
    };

    private static Demand[] Junctions => [.. Enum.GetValues<Keying>().Select(JunctionsFrom)];

    private static Demand FirstInterval =>
        Demand.Each("bits in a symbol of the first interval", [1, 2, 3], call => [FormatOf(call).Intervals[0].BitsPerSymbol]);

    private static Demand ShortestInterval =>
        Demand.Where("an interval of one symbol", call => FormatOf(call).Intervals.Any(interval => interval.Symbols == 1));

    private static byte[] ExampleBits => [.. FrameFormat.SyncWord, .. Bits.Parse("00 01 11 10")];

    private static Demand JunctionsFrom(Keying before)
    {
        IEnumerable<double> Successors(FunctionCall call)
        {
            var intervals = FormatOf(call).Intervals;
            return
                from junction in intervals.Zip(intervals.Skip(1))
                where junction.First.Keying == before
                select (double)junction.Second.BitsPerSymbol;
        }

        return Demand.Each($"bits in a symbol of the interval after {Text.Words.Word(before)}", [1, 2, 3], Successors);
    }

    private static IqStream ExampleBurst() =>
        new(new Transmitter().SplitFilters(ExampleBits, new FrameFormat(ExampleFormat), index: 0.5));
}
