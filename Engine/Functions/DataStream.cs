using System.Text.Json.Nodes;
using MathNet.Numerics;

namespace TestBench.Engine.Functions;

public enum StreamKind
{
    Bits,
    Symbols,
    Bytes,
    Real,
    Iq,
    Message,
}

/// <summary>What goes into or comes out of a device function. Its array is never changed once it is handed on.</summary>
public abstract record DataStream
{
    public abstract StreamKind Kind { get; }

    /// <summary>The number of bits, symbols, bytes or samples. A message counts as one.</summary>
    public abstract int Length { get; }

    /// <summary>What <see cref="Length"/> counts, in the singular.</summary>
    public string Element => Kind switch
    {
        StreamKind.Bits => "bit",
        StreamKind.Symbols => "symbol",
        StreamKind.Bytes => "byte",
        StreamKind.Message => "message",
        _ => "sample",
    };
}

/// <param name="Bits">One bit to a byte, each 0 or 1.</param>
public sealed record BitStream(byte[] Bits) : DataStream
{
    public override StreamKind Kind => StreamKind.Bits;

    public override int Length => Bits.Length;
}

public sealed record SymbolStream(int[] Symbols) : DataStream
{
    public override StreamKind Kind => StreamKind.Symbols;

    public override int Length => Symbols.Length;
}

public sealed record ByteStream(byte[] Bytes) : DataStream
{
    public override StreamKind Kind => StreamKind.Bytes;

    public override int Length => Bytes.Length;
}

/// <param name="SampleRateHz">Null for samples with no time base, such as one value a symbol.</param>
public sealed record RealStream(float[] Samples, double? SampleRateHz = null) : DataStream
{
    public override StreamKind Kind => StreamKind.Real;

    public override int Length => Samples.Length;
}

/// <param name="SampleRateHz">Null for samples with no time base, such as one point a symbol.</param>
public sealed record IqStream(Complex32[] Samples, double? SampleRateHz = null) : DataStream
{
    public override StreamKind Kind => StreamKind.Iq;

    public override int Length => Samples.Length;
}

/// <param name="Json">Null where the device said nothing.</param>
public sealed record MessageStream(JsonNode? Json) : DataStream
{
    public override StreamKind Kind => StreamKind.Message;

    public override int Length => Json is null ? 0 : 1;
}
