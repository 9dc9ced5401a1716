using MathNet.Numerics;
using TestBench.Engine.Dsp;
using TestBench.Engine.Functions;

namespace TestBench.Engine.Contracts;

/// <summary>Cuts and changes streams of any kind but messages. Each gives a new stream.</summary>
internal static class StreamEdits
{
    public static bool IsSamples(this StreamKind kind) => kind is StreamKind.Real or StreamKind.Iq;

    /// <summary>Where the stretch reaches beyond the stream, it holds zeros.</summary>
    public static DataStream Slice(this DataStream stream, int start, int count) => stream switch
    {
        BitStream s => new BitStream(Padding.Slice<byte>(s.Bits, start, count)),
        SymbolStream s => new SymbolStream(Padding.Slice<int>(s.Symbols, start, count)),
        ByteStream s => new ByteStream(Padding.Slice<byte>(s.Bytes, start, count)),
        RealStream s => s with { Samples = Padding.Slice<float>(s.Samples, start, count) },
        IqStream s => s with { Samples = Padding.Slice<Complex32>(s.Samples, start, count) },
        _ => new MessageStream(null),
    };

    public static DataStream From(this DataStream stream, int start) => stream.Slice(start, stream.Length - start);

    public static DataStream Then(this DataStream first, DataStream second) => (first, second) switch
    {
        (BitStream a, BitStream b) => new BitStream([.. a.Bits, .. b.Bits]),
        (SymbolStream a, SymbolStream b) => new SymbolStream([.. a.Symbols, .. b.Symbols]),
        (ByteStream a, ByteStream b) => new ByteStream([.. a.Bytes, .. b.Bytes]),
        (RealStream a, RealStream b) => a with { Samples = [.. a.Samples, .. b.Samples] },
        (IqStream a, IqStream b) => a with { Samples = [.. a.Samples, .. b.Samples] },
        _ => throw new ArgumentException("Only streams of one kind can be joined.", nameof(second)),
    };

    /// <summary>Maps each sample. A real sample goes in as I, and comes back from it.</summary>
    public static DataStream Mapped(this DataStream stream, Func<Complex32, int, Complex32> map) => stream switch
    {
        RealStream s => s with { Samples = [.. s.Samples.Select((sample, n) => map(sample, n).Real)] },
        IqStream s => s with { Samples = [.. s.Samples.Select(map)] },
        _ => stream,
    };

    /// <summary>The elements as numbers: I and Q, or the value as I.</summary>
    public static Complex32[] AsComplex(this DataStream stream) => stream switch
    {
        BitStream s => Array.ConvertAll(s.Bits, bit => new Complex32(bit, 0)),
        SymbolStream s => Array.ConvertAll(s.Symbols, symbol => new Complex32(symbol, 0)),
        ByteStream s => Array.ConvertAll(s.Bytes, value => new Complex32(value, 0)),
        RealStream s => Samples.ToComplex(s.Samples),
        IqStream s => s.Samples,
        _ => [],
    };

    public static double Rms(this DataStream stream) => stream.Length == 0 ? 0 : Math.Sqrt(Samples.MeanPower(stream.AsComplex()));

    /// <summary>An answer with nothing in it.</summary>
    public static DataStream Empty(StreamKind kind) => kind switch
    {
        StreamKind.Bits => new BitStream([]),
        StreamKind.Symbols => new SymbolStream([]),
        StreamKind.Bytes => new ByteStream([]),
        StreamKind.Real => new RealStream([]),
        StreamKind.Iq => new IqStream([]),
        _ => new MessageStream(null),
    };
}
