using System.Buffers.Binary;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using TestBench.Engine;
using TestBench.Engine.Contracts;
using TestBench.Engine.Functions;

namespace TestBench.Drivers.Instruments.Link;

/// <summary>
/// Streams in short words behind a header (docs/link.md). Nothing is lost here: whoever rounds samples has done so before.
/// </summary>
internal static class CompactStreams
{
    private const int HeaderBytes = 8;
    private const uint CountNotStated = uint.MaxValue;
    private const long MostValues = 256 << 20;

    private static readonly LinkWord[] UnsignedWords = [LinkWord.U1, LinkWord.U2, LinkWord.U4, LinkWord.U8, LinkWord.U16];

    /// <summary>The stream in the shortest word that holds it exactly. Null for samples that none of those given holds.</summary>
    /// <param name="knownStep">That to which samples have been rounded, if they have.</param>
    public static byte[]? Encode(DataStream stream, IReadOnlyList<LinkWord> sampleWords, float? knownStep = null)
    {
        if (!stream.Kind.IsSamples())
        {
            return stream switch
            {
                BitStream bits => EncodeIntegers(Array.ConvertAll(bits.Bits, bit => (int)bit)),
                SymbolStream symbols => EncodeIntegers(symbols.Symbols),
                _ => LinkStreams.Encode(stream),
            };
        }

        foreach (var word in sampleWords)
        {
            if (SampleWords.ExactStep(stream, word, knownStep) is { } step)
            {
                return EncodeSamples(SampleWords.ValuesOf(stream), word, step);
            }
        }

        return null;
    }

    /// <summary>A device's output in the shortest words, rounded to 16 bits where that is allowed and needed.</summary>
    public static byte[] EncodeOutput(DataStream output, bool mayRound)
    {
        bool rounds = mayRound && output.Kind.IsSamples() && SampleWords.ExactStep(output, LinkWord.S16) is null;
        return rounds && SampleWords.StepFor(output, LinkWord.S16) is { } step
            ? Encode(SampleWords.Rounded(output, step), LinkWords.ForSamples, step)!
            : Encode(output, LinkWords.ForSamples)!;
    }

    /// <summary>The word of an encoded stream of samples; null for any other stream.</summary>
    public static LinkWord? SampleWordOf(ReadOnlySpan<byte> bytes, StreamKind kind) =>
        kind.IsSamples() && !bytes.IsEmpty ? (LinkWord)bytes[0] : null;

    public static DataStream Decode(ReadOnlySpan<byte> bytes, StreamKind kind, string name)
    {
        if (kind is StreamKind.Bytes or StreamKind.Message || bytes.IsEmpty)
        {
            return LinkStreams.Decode(bytes, kind, name);
        }

        var word = (LinkWord)bytes[0];
        bool hasHeader = bytes.Length >= HeaderBytes && !bytes[1..4].ContainsAnyExcept((byte)0);
        if (!hasHeader || !Enum.IsDefined(word) || word.HoldsSamples() != kind.IsSamples())
        {
            throw new InputException($"{name}: it does not start with the header of a compact stream of {kind.Describe()}");
        }

        var body = bytes[HeaderBytes..];
        if (kind.IsSamples())
        {
            float step = BinaryPrimitives.ReadSingleLittleEndian(bytes[4..]);
            return LinkStreams.Decode(word == LinkWord.F32 ? body : DecodeSamples(body, word, step, name), kind, name);
        }

        int[] values = DecodeIntegers(body, word, BinaryPrimitives.ReadUInt32LittleEndian(bytes[4..]), name);
        if (kind == StreamKind.Symbols)
        {
            return new SymbolStream(values);
        }

        int wrong = values.AsSpan().IndexOfAnyExceptInRange(0, 1);
        return wrong < 0
            ? new BitStream(Array.ConvertAll(values, value => (byte)value))
            : throw new InputException($"{name}: bit {wrong} has the value {values[wrong]}");
    }

    private static long BytesFor(long count, LinkWord word) => ((count * word.Bits()) + 7) / 8;

    private static byte[] WithHeader(LinkWord word, int count, int field)
    {
        byte[] bytes = new byte[HeaderBytes + BytesFor(count, word)];
        bytes[0] = (byte)word;
        BinaryPrimitives.WriteInt32LittleEndian(bytes.AsSpan(4), field);
        return bytes;
    }

    private static byte[] EncodeIntegers(int[] values)
    {
        uint largest = values.Length == 0 ? 0 : TensorPrimitives.Max<uint>(MemoryMarshal.Cast<int, uint>(values));
        var word = UnsignedWords.FirstOrDefault(each => largest >> each.Bits() == 0, LinkWord.I32);
        byte[] bytes = WithHeader(word, values.Length, field: values.Length);
        int bits = word.Bits(), heldBits = 0, at = HeaderBytes;
        ulong held = 0;
        foreach (int value in values)
        {
            held |= (ulong)(uint)value << heldBits;
            for (heldBits += bits; heldBits >= 8; heldBits -= 8, held >>= 8)
            {
                bytes[at++] = (byte)held;
            }
        }

        if (heldBits > 0)
        {
            bytes[at] = (byte)held;
        }

        return bytes;
    }

    private static byte[] EncodeSamples(ReadOnlySpan<float> values, LinkWord word, float step)
    {
        byte[] bytes = WithHeader(word, values.Length, field: BitConverter.SingleToInt32Bits(step));
        var body = bytes.AsSpan(HeaderBytes);
        if (word == LinkWord.F32)
        {
            MemoryMarshal.AsBytes(values).CopyTo(body);
            return bytes;
        }

        float[] numbers = new float[values.Length];
        TensorPrimitives.Divide(values, step, numbers);
        TensorPrimitives.Round<float>(numbers, numbers);
        if (word == LinkWord.S8)
        {
            TensorPrimitives.ConvertSaturating<float, sbyte>(numbers, MemoryMarshal.Cast<byte, sbyte>(body));
        }
        else
        {
            TensorPrimitives.ConvertSaturating<float, short>(numbers, MemoryMarshal.Cast<byte, short>(body));
        }

        return bytes;
    }

    // Gives the bytes of the plain stream.
    private static ReadOnlySpan<byte> DecodeSamples(ReadOnlySpan<byte> body, LinkWord word, float step, string name)
    {
        int valueBytes = word.Bits() / 8;
        if (!float.IsFinite(step) || step <= 0)
        {
            throw new InputException($"{name}: its step is {step}, and must be a number above 0");
        }

        if (body.Length % valueBytes != 0)
        {
            throw new InputException($"{name}: {body.Length} bytes are not a whole number of {word.Bits()}-bit values");
        }

        float[] values = new float[body.Length / valueBytes];
        if (word == LinkWord.S8)
        {
            TensorPrimitives.ConvertChecked<sbyte, float>(MemoryMarshal.Cast<byte, sbyte>(body), values);
        }
        else
        {
            TensorPrimitives.ConvertChecked<short, float>(MemoryMarshal.Cast<byte, short>(body), values);
        }

        TensorPrimitives.Multiply(values, step, values);
        return MemoryMarshal.AsBytes(values.AsSpan());
    }

    private static int[] DecodeIntegers(ReadOnlySpan<byte> body, LinkWord word, uint statedCount, string name)
    {
        int bits = word.Bits();
        long count = statedCount;
        if (statedCount == CountNotStated && !body.IsEmpty)
        {
            int spareValues = body[^1];
            body = body[..^1];
            count = (8L * body.Length / bits) - spareValues;
        }

        if (count < 0 || BytesFor(count, word) != body.Length)
        {
            throw new InputException($"{name}: {body.Length} bytes are not the {count} values of {bits} bits that it states");
        }

        if (count > MostValues)
        {
            throw new InputException($"{name}: {count} values are more than a stream may have");
        }

        int[] values = new int[count];
        int heldBits = 0, at = 0;
        ulong held = 0, mask = (1UL << bits) - 1;
        for (int n = 0; n < values.Length; n++, heldBits -= bits, held >>= bits)
        {
            for (; heldBits < bits; heldBits += 8)
            {
                held |= (ulong)body[at++] << heldBits;
            }

            values[n] = (int)(held & mask);
        }

        return values;
    }
}
