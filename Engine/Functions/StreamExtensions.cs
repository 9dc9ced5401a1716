namespace TestBench.Engine.Functions;

internal static class StreamExtensions
{
    public static string Describe(this StreamKind kind) => kind switch
    {
        StreamKind.Bits => "bits",
        StreamKind.Symbols => "symbols",
        StreamKind.Bytes => "bytes",
        StreamKind.Real => "real samples",
        StreamKind.Iq => "IQ samples",
        _ => "a JSON message",
    };

    /// <summary>Gives samples that carry no rate the one their function declares.</summary>
    public static DataStream WithDefaultRate(this DataStream stream, double? sampleRateHz) => stream switch
    {
        RealStream { SampleRateHz: null } real => real with { SampleRateHz = sampleRateHz },
        IqStream { SampleRateHz: null } iq => iq with { SampleRateHz = sampleRateHz },
        _ => stream,
    };
}
