using TestBench.Engine.Coding;
using TestBench.Engine.Contracts;
using TestBench.Engine.Functions;
using static TestBench.Engine.Systems.QamTcm.LetterConstellation;
using static TestBench.Engine.Systems.QamTcm.QamTcmSystem;

namespace TestBench.Engine.Systems.QamTcm;

/// <summary>What a device owes for each function of qam-tcm.</summary>
internal static class QamTcmContracts
{
    private const double FullScale = 16;

    public static Contract OfEncode => new()
    {
        InputLength = BitsPerSymbol * Contract.UsualInputLength,
        Example = new(new BitStream(ExampleData), []),
    };

    public static Contract OfMap => new()
    {
        Demands =
        [
            Demand.Range("label", "", 0, 127, call => [call.Symbols.Min(), call.Symbols.Max()])
                .ForEach(AtPassband.Is(false), AtPassband.Is(true)),
        ],
        Freedoms = [Freedom.WordLength(FullScale)],
        Example = new(new SymbolStream(ExampleLabels), []),
    };

    public static Contract OfMetrics => new()
    {
        Demands = [Overload.ForEach(MetricBits.Is(0), MetricBits.Is(3), MetricBits.Is(4))],
        Example = new(new IqStream([new(-4.6f, -5.7f)]), [MetricBits.Is(4)]),
    };

    public static Contract OfSector => new()
    {
        Demands = [Overload],
        Example = new(new IqStream([new(-10, 8.5f), new(0.2f, 0.3f), new(-4.6f, -5.7f)]), []),
    };

    public static Contract OfDecide => new() { Example = new(new SymbolStream([1, 0, 53, 5, 105, 15]), []) };

    public static Contract OfDecode => new()
    {
        Demands = [Demand.Range(Circumstance.Rotation, -1, 1)],
        Example = new(new IqStream(Points.Map(ExampleLabels)), [], "the points of the example of `map`"),
    };

    private static byte[] ExampleData => Bits.FromHex("B4E19D");

    private static int[] ExampleLabels => new QamTcmModem().Encode(ExampleData);

    private static Demand Overload => Demand.Range(
        "the value on a rail", "", 1 - FullScale, FullScale - 1, call => call.Iq.Select(sample => (double)sample.Real));
}
