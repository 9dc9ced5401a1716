using TestBench.Engine.Contracts;
using TestBench.Engine.Functions;

namespace TestBench.Engine.Systems.MultilevelCoding;

/// <summary>What a device owes for each function of multilevel-coding.</summary>
internal static class MultilevelCodingContracts
{
    private const double FullScale = 2;

    // Beyond the wrap of a 12-bit count. 2^16 words would be 59 million samples.
    private const int LongestWaveformWords = 4097;

    /// <summary>Received symbols lie anywhere within this distance of zero, on each axis.</summary>
    public static Circumstance Spread { get; } = new("largest value of a symbol");

    public static Contract OfEncode => new()
    {
        Demands = [AnyWord],
        Freedoms = [Freedom.WordLength(FullScale)],
        Example = new(ExampleWords, []),
    };

    public static Contract OfDecode => new()
    {
        Demands = [Demand.Each(Spread, 2, 6)],
        Example = new(new RealStream([0.8f, -1.2f, 0.9f, -0.1f, 0.3f, -0.85f]), []),
    };

    public static Contract OfModulate => new()
    {
        InputLength = LongestWaveformWords,
        Demands = [AnyWord],
        Freedoms = [Freedom.WordLength(FullScale)],
        Example = new(ExampleWords, []),
    };

    public static Contract OfDemodulate => new()
    {
        InputLength = LongestWaveformWords * 3 * PulseModem.SamplesPerInterval,
        Demands = [Demand.Each(Spread, 2, 6)],
        Example = new(ExampleWaveform(), [], "the example of `modulate`"),
    };

    private static SymbolStream ExampleWords => new([11, 5]);

    private static Demand AnyWord => Demand.Range("word", "", 0, 255, call => [call.Symbols.Min(), call.Symbols.Max()]);

    private static RealStream ExampleWaveform()
    {
        var scheme = new SchemeTable().Create(Scheme.M3);
        return new RealStream(new PulseModem().Shape(scheme.Encode(ExampleWords.Symbols), scheme));
    }
}
