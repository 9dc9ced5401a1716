using System.Text.Json.Nodes;
using TestBench.Engine.Coding;
using TestBench.Engine.Contracts;
using TestBench.Engine.Functions;
using static TestBench.Engine.Systems.C4fmCqpsk.C4fmCqpskSystem;

namespace TestBench.Engine.Systems.C4fmCqpsk;

/// <summary>What a device owes for each function of c4fm-cqpsk.</summary>
internal static class C4fmCqpskContracts
{
    private const string FreeRunning = "the receiver runs freely, and has the first 300 symbols of a signal to lock";
    private const string EitherIntegrator = "`integrate-dump` shows the band-limited filter; in `rx` the plain box does as well";

    public static Contract OfTx => new()
    {
        Values = [RollOff.Is(0.1), RollOff.Is(1)],

        // 2^16 symbols.
        InputLength = (2 << 16) + 2,
        Freedoms = [Freedom.Latency(), Freedom.Padding(), Freedom.Gain(), Freedom.Phase(), Freedom.WordLength(fullScale: 2)],
        Example = new(new BitStream(Bits.Parse("01 00 10 11")), [], "the levels +3, +1, −1 and −3"),
    };

    public static Contract OfTestPattern => new()
    {
        Demands = [Demand.FieldOf("name", TestPatterns.Names), Demand.FieldFrom("length", 1, 70_001, "bits")],
        Example = new(new MessageStream(new JsonObject { ["name"] = "v52", ["length"] = 32 }), []),
    };

    public static Contract OfShape => new()
    {
        Freedoms = [Freedom.Latency(), Freedom.Padding(), Freedom.WordLength(fullScale: 4, fewestBits: 16)],
        Example = new(new RealStream([100]), [], "an impulse"),
    };

    public static Contract OfChannelFilter => new()
    {
        Freedoms = [Freedom.Latency(most: 60), Freedom.Padding(), Freedom.WordLength(fullScale: 2, fewestBits: 16)],
        Example = new(new IqStream([new(1000, 0)]), [FilterWidth.Is(IfWidth.Wide)], "an impulse"),
    };

    public static Contract OfIntegrateDump => new()
    {
        Freedoms = [Freedom.Latency(), Freedom.Padding(), Freedom.WordLength(fullScale: 16, fewestBits: 16)],
        Example = new(new RealStream([1, 2, -1]), []),
    };

    public static Contract OfRx => new()
    {
        InputBits = 16,
        // 2^16 symbols.
        InputLength = (AirInterface.SamplesPerSymbol << 16) + 1,
        Demands =
        [
            Demand.Range(Circumstance.Level, -40, 20).ForEach(Widths),
            Demand.Each(Circumstance.LevelStep, -20),
            Demand.Range(Circumstance.Delay, 0, 20_000),
            Demand.Range(Circumstance.ClockError, -100, 100).ForEach(Widths),
            Demand.Range(Circumstance.CarrierOffset, -300, 300).ForEach(Widths),
        ],
        Freedoms = [Freedom.Latency(), Freedom.Padding(), Freedom.WordLength(fullScale: 4)],
        Exemptions =
        [
            new("*-256", FreeRunning),
            new("kept-state", FreeRunning),
            new("ignores-integrator", EitherIntegrator),
            new("mishandles-integrator=si", EitherIntegrator),
        ],
        Example = new(ExampleSignal(), [ReceiverWidth.Is(IfWidth.Wide)], "a part of `v52` in C4FM, behind the filter's start"),
    };

    private static Setting[] Widths => [ReceiverWidth.Is(IfWidth.Narrow), ReceiverWidth.Is(IfWidth.Wide)];

    private static IqStream ExampleSignal()
    {
        const int FirstSample = 100 * AirInterface.SamplesPerSymbol;
        var signal = new Transmitter().C4fm(TestPatterns.Generate("v52", 1000), AirInterface.UsualRollOff);
        return new IqStream(signal[FirstSample..(4 * FirstSample)]);
    }
}
