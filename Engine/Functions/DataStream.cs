using System.Text.Json.Nodes;
using MathNet.Numerics;

namespace TestBench.Engine.Functions;

/// <summary>The six kinds of stream that a device function takes and gives.</summary>
public enum StreamKind
{
    /// <summary>See <see cref="BitStream"/>.</summary>
    Bits,

    /// <summary>See <see cref="SymbolStream"/>.</summary>
    Symbols,

    /// <summary>See <see cref="ByteStream"/>.</summary>
    Bytes,

    /// <summary>See <see cref="RealStream"/>.</summary>
    Real,

    /// <summary>See <see cref="IqStream"/>.</summary>
    Iq,

    /// <summary>See <see cref="MessageStream"/>.</summary>
    Message,
}

/// <summary>What goes into or comes out of a device function. Its array is never changed once it is handed on.</summary>
public abstract record DataStream
{
    /// <summary>Which of the derived types this is.</summary>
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

/// <summary>Data bits.</summary>
/// <param name="Bits">One bit to a byte, each 0 or 1.</param>
public sealed record BitStream(byte[] Bits) : DataStream
{
    /// <inheritdoc/>
    public override StreamKind Kind => StreamKind.Bits;

    /// <inheritdoc/>
    public override int Length => Bits.Length;
}

/// <summary>Symbols or labels, as integers.</summary>
public sealed record SymbolStream(int[] Symbols) : DataStream
{
    /// <inheritdoc/>
    public override StreamKind Kind => StreamKind.Symbols;

    /// <inheritdoc/>
    public override int Length => Symbols.Length;
}

/// <summary>Bytes.</summary>
public sealed record ByteStream(byte[] Bytes) : DataStream
{
    /// <inheritdoc/>
    public override StreamKind Kind => StreamKind.Bytes;

    /// <inheritdoc/>
    public override int Length => Bytes.Length;
}

/// <summary>Real samples.</summary>
/// <param name="SampleRateHz">Null for samples with no time base, such as one value a symbol.</param>
public sealed record RealStream(float[] Samples, double? SampleRateHz = null) : DataStream
{
    /// <inheritdoc/>
    public override StreamKind Kind => StreamKind.Real;

    /// <inheritdoc/>
    public override int Length => Samples.Length;
}

/// <summary>Complex baseband samples.</summary>
/// <param name="SampleRateHz">Null for samples with no time base, such as one point a symbol.</param>
public sealed record IqStream(Complex32[] Samples, double? SampleRateHz = null) : DataStream
{
    /// <inheritdoc/>
    public override StreamKind Kind => StreamKind.Iq;

    /// <inheritdoc/>
    public override int Length => Samples.Length;

    /// <summary>For an instrument that plays it: the signal's power without added noise and interferers, if known.</summary>
    internal double? WantedPower { get; init; }
}

/// <summary>One JSON value.</summary>
/// <param name="Json">Null where the device said nothing.</param>
public sealed record MessageStream(JsonNode? Json) : DataStream
{
    /// <inheritdoc/>
    public override StreamKind Kind => StreamKind.Message;

    /// <inheritdoc/>
    public override int Length => Json is null ? 0 : 1;
}
