using System.IO.Compression;
using System.Text;

namespace TestBench.Engine.SignalFiles.Containers;

/// <summary>Where the numbers of one part of an array lie in its variable.</summary>
internal sealed record MatPart(long Offset, SampleFormat Format);

/// <summary>A numeric array of a MATLAB file. A struct's field is named <c>struct.field</c>.</summary>
/// <param name="Parts">The real part, and the imaginary part if there is one.</param>
/// <param name="Value">The value, if it is a real scalar.</param>
internal sealed record MatArray(string Name, long Rows, long Length, Func<MatCursor> OpenVariable, MatPart[] Parts, double? Value)
{
    public SamplePlane[] Planes(long first, long count) => Array.ConvertAll(Parts, part =>
        new SamplePlane(() => OpenVariable().StreamAt(part.Offset + (first * part.Format.ValueBytes)), part.Format, count));
}

/// <summary>Lists the arrays of a level 5 MAT-file, compressed or not, and holds none of them in memory.</summary>
internal sealed class MatFile
{
    private const int HeaderBytes = 128;
    private const int MostArrays = 4096;
    private const int DeepestStruct = 4;
    private const int Matrix = 14, Compressed = 15;
    private const int StructClass = 2, FirstNumericClass = 6, LastNumericClass = 15;
    private const int ComplexFlag = 0x800;

    private readonly FileSource _source;
    private readonly bool _bigEndian;
    private readonly List<MatArray> _arrays = [];

    private MatFile(FileSource source)
    {
        _source = source;
        _bigEndian = source.From(HeaderBytes - 2).StartsWith("MI"u8);
    }

    // The header's text is free. It ends in the version, 0x0100, and two letters that show the byte order.
    public static bool Recognises(FileSource source) =>
        source.From(HeaderBytes - 4).StartsWith([0, 1, .. "IM"u8]) || source.From(HeaderBytes - 4).StartsWith([1, 0, .. "MI"u8]);

    public static List<MatArray> Read(FileSource source)
    {
        if (!Recognises(source))
        {
            throw source.Refusal("it is not a MATLAB 5 file; save it with -v7");
        }

        var file = new MatFile(source);
        long position = HeaderBytes;
        try
        {
            for (int count = 0; count < MostArrays && position < source.Length; count++)
            {
                position += file.ReadVariable(source.From(position));
            }
        }
        catch (Exception e) when (e is IOException or InvalidDataException)
        {
            throw new InputException($"{source.Name}: the variable at byte {position} is cut short or damaged", e);
        }

        return file._arrays;
    }

    /// <returns>The bytes that the variable takes in the file.</returns>
    private long ReadVariable(FileSource rest)
    {
        using var outer = new MatCursor(rest.Open(), _bigEndian);
        var tag = outer.ReadTag();
        if (tag.Type is not (Matrix or Compressed) || outer.Position + tag.Bytes > rest.Length)
        {
            throw new InvalidDataException();
        }

        var content = rest.Part(outer.Position, tag.Bytes);
        Func<MatCursor> open = tag.Type == Compressed
            ? () => new MatCursor(new ZLibStream(content.Open(), CompressionMode.Decompress), _bigEndian)
            : () => new MatCursor(rest.Part(0, tag.End).Open(), _bigEndian);
        using var cursor = open();
        ReadArray(cursor, open, field: null, depth: 0);

        // zlib compares its checksum only at the end.
        cursor.Drain();
        return tag.Type == Compressed ? outer.Position + tag.Bytes : tag.End;
    }

    private void ReadArray(MatCursor cursor, Func<MatCursor> open, string? field, int depth)
    {
        var tag = cursor.ReadTag();
        long end = cursor.Position + tag.Bytes;
        if (tag.Type != Matrix || _arrays.Count > MostArrays)
        {
            throw new InvalidDataException();
        }

        int flags = tag.Bytes == 0 ? 0 : cursor.ReadIntegers().FirstOrDefault();
        int arrayClass = flags & 0xFF;
        bool isNumeric = arrayClass is >= FirstNumericClass and <= LastNumericClass;
        if (isNumeric || arrayClass == StructClass)
        {
            int[] sides = cursor.ReadIntegers();
            string ownName = Encoding.ASCII.GetString(cursor.ReadElement());
            string name = field ?? ownName;
            if (isNumeric && sides is [> 0, > 0] && name.Length > 0)
            {
                _arrays.Add(ReadNumbers(cursor, open, name, sides, (flags & ComplexFlag) != 0));
            }
            else if (!isNumeric && sides is [1, 1] && depth < DeepestStruct)
            {
                ReadFields(cursor, open, name, depth);
            }
        }

        cursor.SkipTo(Math.Max(end, Math.Min(cursor.Position, tag.End)));
    }

    private void ReadFields(MatCursor cursor, Func<MatCursor> open, string owner, int depth)
    {
        int nameBytes = cursor.ReadIntegers() is [> 0 and <= 256 and int bytes] ? bytes : throw new InvalidDataException();
        foreach (byte[] name in cursor.ReadElement().Chunk(nameBytes))
        {
            ReadArray(cursor, open, $"{owner}.{Encoding.ASCII.GetString(name).Split('\0')[0]}", depth + 1);
        }
    }

    private MatArray ReadNumbers(MatCursor cursor, Func<MatCursor> open, string name, int[] sides, bool isComplex)
    {
        long length = (long)sides[0] * sides[1];
        var parts = new MatPart[isComplex ? 2 : 1];
        double? value = null;
        long next = cursor.Position;
        for (int part = 0; part < parts.Length; part++)
        {
            cursor.SkipTo(next);
            var tag = cursor.ReadTag();
            var format = StoredAs(tag.Type);
            if (tag.Bytes % format.ValueBytes != 0 || tag.Bytes / format.ValueBytes != length)
            {
                throw _source.Refusal($"it is damaged: {name} has {tag.Bytes} bytes for {sides[0]} × {sides[1]} numbers");
            }

            parts[part] = new MatPart(cursor.Position, format);
            value = length == 1 && !isComplex ? format.DecodeOne(cursor.Read(format.ValueBytes)) : null;
            next = tag.End;
        }

        return new MatArray(name, sides[0], length, open, parts, value);
    }

    // MATLAB stores whole numbers in the narrowest type that holds them, so the type says nothing of a full scale.
    private SampleFormat StoredAs(int type)
    {
        var (number, bits) = type switch
        {
            1 => (NumberType.Signed, 8),
            2 => (NumberType.Unsigned, 8),
            3 => (NumberType.Signed, 16),
            4 => (NumberType.Unsigned, 16),
            5 => (NumberType.Signed, 32),
            6 => (NumberType.Unsigned, 32),
            7 => (NumberType.Float, 32),
            9 => (NumberType.Float, 64),
            12 => (NumberType.Signed, 64),
            13 => (NumberType.Unsigned, 64),
            _ => throw new InvalidDataException(),
        };
        return new SampleFormat(false, number, bits, _bigEndian) { IsScaled = false };
    }
}
