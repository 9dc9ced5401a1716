using TestBench.Engine.Coding;
using TestBench.Engine.Contracts;
using TestBench.Engine.Functions;
using static TestBench.Engine.Systems.PskTcm.PskTcmSystem;

namespace TestBench.Engine.Systems.PskTcm;

/// <summary>What a device owes for each function of psk-tcm.</summary>
internal static class PskTcmContracts
{
    private const string ExampleData = "10 11 01 00 11 10 00 01";

    public static Contract OfEncode => new()
    {
        Values = [Paths.Is(2)],

        // 2^16 symbols of 16-PSK.
        InputLength = (3 << 16) + 3,
        Example = new(new BitStream(Bits.Parse(ExampleData)), []),
    };

    public static Contract OfMap => new()
    {
        Demands = [Demand.Range("label", "", 0, 15, call => [call.Symbols.Min(), call.Symbols.Max()])],
        Freedoms = [Freedom.WordLength(fullScale: 1.25)],
        Example = new(new SymbolStream([0, 1, 3, 2, 4]), []),
    };

    public static Contract OfSector => new()
    {
        Demands = [Demand.Range(Circumstance.Level, -20, 20)],
        Example = new(new IqStream([new(1, 0.1f), new(0.1f, 1), new(-2, -0.1f)]), []),
    };

    public static Contract OfResolve => new() { Example = new(new SymbolStream([2, 1, 0, 2, 1, 3, 3, 0]), []) };

    public static Contract OfDecode => new()
    {
        InputBits = 8,
        Values = [Paths.Is(2), Select.Is(SelectSource.Reencoded), Depth.Is(35), Depth.Is(63)],
        Demands =
        [
            Demand.Range(Circumstance.Level, -20, 20).ForEach(Order.Is(8), Order.Is(16)),
            Demand.Each(Circumstance.LevelStep, -20),
            Demand.Each(Circumstance.Rotation, 0, 45, 90, 135, 180, 225, 270, 315),
        ],
        Exemptions = [new("*depth*", "the depth is what a device may spend, and a longer path memory only decodes better")],
        Example = new(ExampleSignal(), [], "the labels of the example of `encode`, mapped"),
    };

    public static Contract OfSync => new()
    {
        InputBits = 8,
        Demands = [Demand.Range(Circumstance.Level, -20, 20).ForEach(Order.Is(8), Order.Is(16))],
        Example = new(ExampleSignal(repeats: 96, degrees: 45), [], "768 symbols that are turned by one step"),
    };

    private static IqStream ExampleSignal(int repeats = 1, double degrees = 0)
    {
        var modem = new PskTcmModem();
        var format = new PskTcmFormat(8);
        byte[] data = Bits.Parse(string.Concat(Enumerable.Repeat(ExampleData, repeats)));
        var points = modem.Mapper.Map(modem.Encode(data, format, CosetCode.Convolutional, paths: 2), format);
        return new IqStream(Array.ConvertAll(points, point => point * PskTcmFormat.AtDegrees(degrees)));
    }
}
