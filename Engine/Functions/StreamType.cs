namespace TestBench.Engine.Functions;

/// <summary>The type of a function's input or output.</summary>
/// <param name="SampleRateHz">The rate that the specification fixes for these samples, if it fixes one.</param>
internal readonly record struct StreamType(StreamKind Kind, double? SampleRateHz = null)
{
    public static StreamType Bits => new(StreamKind.Bits);

    public static StreamType Symbols => new(StreamKind.Symbols);

    public static StreamType Bytes => new(StreamKind.Bytes);

    public static StreamType Message => new(StreamKind.Message);

    public static StreamType Real(double? sampleRateHz = null) => new(StreamKind.Real, sampleRateHz);

    public static StreamType Iq(double? sampleRateHz = null) => new(StreamKind.Iq, sampleRateHz);
}
