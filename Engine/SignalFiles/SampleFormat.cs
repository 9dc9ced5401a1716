using System.Buffers.Binary;
using System.Globalization;
using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using System.Text.RegularExpressions;

namespace TestBench.Engine.SignalFiles;

internal enum NumberType
{
    Signed,
    Unsigned,
    Float,
}

/// <summary>How binary samples are stored. Integers are scaled by 2^(bits − 1), and unsigned ones centred on it.</summary>
internal sealed partial record SampleFormat(bool IsComplex, NumberType Type, int Bits, bool BigEndian = false)
{
    /// <summary>False where integers are plain numbers, and stay as they are.</summary>
    public bool IsScaled { get; init; } = true;

    public int ValueBytes => Bits / 8;

    public int Rails => IsComplex ? 2 : 1;

    /// <summary>The largest value that an integer format holds; null for floating point, which does not clip.</summary>
    public double? FullScale => Type == NumberType.Float || !IsScaled ? null : 1 - Math.ScaleB(1, 1 - Bits);

    /// <summary>
    /// Reads SigMF's names (<c>ci16_le</c>, <c>ru8</c>) and SDR programs' (<c>cs16</c>, <c>f32</c>). Null for others.
    /// </summary>
    public static SampleFormat? Parse(string name)
    {
        var match = Name().Match(name.ToLowerInvariant());
        if (!match.Success)
        {
            return null;
        }

        string number = match.Groups["number"].Value;
        var type = number[0] switch { 'f' => NumberType.Float, 'u' => NumberType.Unsigned, _ => NumberType.Signed };
        return new SampleFormat(name[0] is 'c' or 'C', type, int.Parse(number[1..], CultureInfo.InvariantCulture),
            match.Groups["big"].Success);
    }

    /// <summary>The format that a headerless file's extension stands for, if any.</summary>
    public static SampleFormat? OfExtension(string path) => Parse(Path.GetExtension(path).TrimStart('.').ToLowerInvariant() switch
    {
        "cfile" or "complex" or "fc32" => "cf32",
        "data" or "complex16u" => "cu8",
        "complex16s" or "sc8" => "cs8",
        "complex32s" or "sc16" => "cs16",
        "complex32u" => "cu16",
        "dis" => "s16",
        var extension => extension,
    });

    /// <summary>Converts whole values; <paramref name="values"/> has room for exactly that many.</summary>
    public void Decode(ReadOnlySpan<byte> bytes, Span<float> values)
    {
        if (BigEndian)
        {
            bytes = Swapped(bytes);
        }

        switch (Type, Bits)
        {
            case (NumberType.Float, 16): Convert<Half>(bytes, values); return;
            case (NumberType.Float, 32): Convert<float>(bytes, values); return;
            case (NumberType.Float, _): Convert<double>(bytes, values); return;
            case (NumberType.Signed, 8): Convert<sbyte>(bytes, values); break;
            case (NumberType.Signed, 16): Convert<short>(bytes, values); break;
            case (NumberType.Signed, 32): Convert<int>(bytes, values); break;
            case (NumberType.Signed, 64): Convert<long>(bytes, values); break;
            case (NumberType.Unsigned, 64): Convert<ulong>(bytes, values); break;
            case (NumberType.Unsigned, 8): Convert<byte>(bytes, values); break;
            case (NumberType.Unsigned, 16): Convert<ushort>(bytes, values); break;
            case (NumberType.Unsigned, 32): Convert<uint>(bytes, values); break;
            default:
                for (int n = 0; n < values.Length; n++)
                {
                    values[n] = ((sbyte)bytes[(3 * n) + 2] << 16) | BinaryPrimitives.ReadUInt16LittleEndian(bytes[(3 * n)..]);
                }

                break;
        }

        if (!IsScaled)
        {
            return;
        }

        TensorPrimitives.Multiply(values, MathF.ScaleB(1, 1 - Bits), values);
        if (Type == NumberType.Unsigned)
        {
            TensorPrimitives.Subtract(values, 1, values);
        }
    }

    /// <summary>One value, such as a rate, with all the digits that a 64-bit float has.</summary>
    public double DecodeOne(byte[] bytes)
    {
        if (Type == NumberType.Float && Bits == 64)
        {
            return BigEndian ? BinaryPrimitives.ReadDoubleBigEndian(bytes) : BinaryPrimitives.ReadDoubleLittleEndian(bytes);
        }

        if (Type != NumberType.Float)
        {
            return (double)new BigInteger(bytes, isUnsigned: Type == NumberType.Unsigned, BigEndian);
        }

        float[] value = new float[1];
        Decode(bytes, value);
        return value[0];
    }

    /// <summary>The reverse of <see cref="Decode"/>. Integer formats round, and clip at full scale.</summary>
    public byte[] Encode(ReadOnlySpan<float> values)
    {
        byte[] bytes = new byte[values.Length * ValueBytes];
        Span<byte> word = stackalloc byte[8];
        double half = Math.ScaleB(1, Bits - 1);
        for (int n = 0; n < values.Length; n++)
        {
            BinaryPrimitives.WriteInt64LittleEndian(word, (Type, Bits) switch
            {
                (NumberType.Float, 32) => BitConverter.SingleToInt32Bits(values[n]),
                (NumberType.Float, _) => BitConverter.DoubleToInt64Bits(values[n]),
                _ => (long)(Math.Clamp(Math.Round(values[n] * half), -half, half - 1) + (Type == NumberType.Unsigned ? half : 0)),
            });
            word[..ValueBytes].CopyTo(bytes.AsSpan(n * ValueBytes));
        }

        return BigEndian ? Swapped(bytes) : bytes;
    }

    public override string ToString() =>
        $"{(IsComplex ? "c" : "")}{char.ToLowerInvariant(Type.ToString()[0])}{Bits}{(BigEndian ? "_be" : "")}";

    private static void Convert<T>(ReadOnlySpan<byte> bytes, Span<float> values)
        where T : struct, INumberBase<T> => TensorPrimitives.ConvertTruncating(MemoryMarshal.Cast<byte, T>(bytes), values);

    [GeneratedRegex("^[cr]?(?<number>f32|f64|[is]24|[isu](8|16|32))(_?le|(?<big>_?be))?$")]
    private static partial Regex Name();

    private byte[] Swapped(ReadOnlySpan<byte> bytes)
    {
        byte[] swapped = bytes.ToArray();
        for (int start = 0; start < swapped.Length; start += ValueBytes)
        {
            swapped.AsSpan(start, ValueBytes).Reverse();
        }

        return swapped;
    }
}
