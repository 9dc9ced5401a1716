using System.Text.Json.Nodes;
using TestBench.Engine.Contracts;
using TestBench.Engine.Functions;
using static TestBench.Engine.Systems.SteppedQam.SteppedQamSystem;

namespace TestBench.Engine.Systems.SteppedQam;

/// <summary>What a device owes for each function of stepped-qam.</summary>
internal static class SteppedQamContracts
{
    public static Contract OfMap => new()
    {
        Freedoms = [Freedom.WordLength(fullScale: 32)],
        Example = new(new ByteStream([0x00, 0x78, 0xDF, 0xFF]), []),
    };

    public static Contract OfSlice => new() { Demands = [Overload], Example = new(ExampleSamples, []) };

    public static Contract OfDemap => new() { Demands = [Overload], Example = new(ExampleSamples, []) };

    public static Contract OfCount => new()
    {
        Values = [Threshold.Is(0), Threshold.Is(1000)],
        Demands = [Overload],
        Example = new(ExampleSamples, [Threshold.Is(0)]),
    };

    public static Contract OfTrack => new()
    {
        InputBits = 16,
        Values =
        [
            Threshold.Is(0), Threshold.Is(1000), BlockSymbols.Is(1), BlockSymbols.Is(4096),
            StepDivisors.Is(new JsonArray(64, 16)), StepDivisors.Is(new JsonArray(4096, 1024)),
        ],
        Example = new(ExampleSamples, [Threshold.Is(0), BlockSymbols.Is(2)]),
    };

    private static IqStream ExampleSamples => new([new(17.25f, 0.75f), new(15.25f, -3.25f), new(-0.75f, 9.25f)]);

    private static Demand Overload =>
        Demand.Range("the value on a rail", "", -100, 100, call => call.Iq.Select(sample => (double)sample.Real))
            .ForEach(Mode.Is(QamMode.Stepped), Mode.Is(QamMode.Square));
}
