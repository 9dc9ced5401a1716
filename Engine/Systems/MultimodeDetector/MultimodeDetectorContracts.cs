using System.Text.Json.Nodes;
using TestBench.Engine.Contracts;
using TestBench.Engine.Dsp;
using TestBench.Engine.Functions;
using static TestBench.Engine.Systems.MultimodeDetector.MultimodeDetectorSystem;

namespace TestBench.Engine.Systems.MultimodeDetector;

/// <summary>What a device owes for each function of multimode-detector.</summary>
internal static class MultimodeDetectorContracts
{
    private static readonly Mode ExampleMode = new(Keying.Qpsk, SymbolRateHz: 8000, CarrierHz: 80_300);

    public static Contract OfInterpolate => new()
    {
        Freedoms = [ScaledWords.Of(16)],
        Example = new(new RealStream([0, 1, 0, -1]), [Factor.Is(2), Method.Is(InterpolationMethod.Quadratic)]),
    };

    public static Contract OfDemodulate => new()
    {
        Values = [Amplitude.Is(0.5), Amplitude.Is(8), PhaseRadians.Is(-7), PhaseRadians.Is(7)],
        Freedoms = [ScaledWords.Of(16)],
        Example = new(new RealStream([1, 0.5f, -1, 0.5f]), [CarrierHz.Is(128_000)]),
    };

    public static Contract OfSmooth => new()
    {
        Freedoms = [ScaledWords.Of(16)],
        Example = new(new IqStream([1, 2, 3, 4, 5]), [BlockLength.Is(2)]),
    };

    public static Contract OfSync => new()
    {
        Values = [CarrierHz.Is(8000), CarrierHz.Is(248_000)],
        Demands =
        [
            Demand.Range(Circumstance.Level, -40, 20),
            Demand.Range("samples", "", 256, 66_000, call => [call.Input.Length]),
        ],
        Example = new(ExampleCarrier(), [Auto.Is(true)], "a carrier at 80 kHz with a phase of 28.125°"),
    };

    public static Contract OfControl => new()
    {
        Demands =
        [
            Demand.FieldOf("modulation", "bpsk", "qpsk", "16qam"),
            Demand.FieldOf("service", "audio", "image"),
            Demand.FieldOf("B", "8000", "16000", "32000"),
            Demand.FieldOf("f", "6000", "6001", "128000", "128001", "249999", "250000"),
        ],
        Exemptions = [new("wrong:error", "the words of a refusal are free")],
        Example = new(new MessageStream(JsonNode.Parse("""{"service": "image", "B": 16000, "f": 80300}""")), []),
    };

    public static Contract OfDetect => new()
    {
        Values = [CarrierHz.Is(32_100), CarrierHz.Is(223_900), FrameCount.Is(1), FrameCount.Is(260)],
        Demands = [Demand.Range(Circumstance.Level, -60, 29.5), Demand.Each(Circumstance.LevelStep, -12, 12)],
        Freedoms = [Freedom.WordLength(fullScale: 2)],
        Example = new(ExampleSignal(), [Schedule.Is(new JsonArray(ExampleMode.ToJson())), FrameCount.Is(1)], "one segment"),
    };

    private static RealStream ExampleCarrier() =>
        new(Samples.RealParts(Oscillator.Tone(1024, 80_000 / Mode.SampleRateHz, double.DegreesToRadians(28.125))));

    private static RealStream ExampleSignal() => new(Source.Send([new Segment(ExampleMode, Coding.Bits.FromHex("B4E1D27"))]));
}
