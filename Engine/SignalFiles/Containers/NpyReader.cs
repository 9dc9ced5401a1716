using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using static System.Buffers.Binary.BinaryPrimitives;

namespace TestBench.Engine.SignalFiles.Containers;

/// <summary>One NumPy array: a vector of samples, or a matrix whose shorter side counts the channels.</summary>
internal static partial class NpyReader
{
    private const int MostChannels = 64;
    private const int LongestHeader = 4096;

    public static bool Recognises(FileSource source) => source.StartsWith([0x93, .. "NUMPY"u8]);

    public static CapturedSignal Open(FileSource source, CaptureOptions options)
    {
        var (header, body) = Split(source);
        var format = FormatOf(source, header);
        long[] shape = ShapeOf(source, header);
        long samples = shape.Max();
        int channels = shape.Length == 1 ? 1 : (int)shape.Min();
        long channelBytes = samples * format.Rails * format.ValueBytes;
        var data = body.Part(0, Math.Min(body.Length, channelBytes * channels));

        // The last index runs fastest, except in Fortran's order.
        long fastest = FortranOrder().IsMatch(header) ? shape[0] : shape[^1];
        var capture = channels == 1 || fastest == channels
            ? BinarySamples.Open(source.Name, [data], format, channels, options, Pairing.Unstated)
            : OpenPlanes(data, new SamplePlane(data.Open, format, samples), channels, options);
        return capture.Promised(channelBytes * channels, data.Length) with { Format = $"NumPy {capture.Format}" };
    }

    private static CapturedSignal OpenPlanes(FileSource data, SamplePlane first, int channels, CaptureOptions options)
    {
        var format = first.Format;
        long planeBytes = first.Samples * format.Rails * format.ValueBytes;
        SamplePlane Plane(int channel) => first with { Open = data.From(channel * planeBytes).Open };
        var table = new SampleTable(
            data.Name, format.ToString(), channels, columns => PlanarSamples.Read(data.Name, Array.ConvertAll(columns, Plane)))
        {
            IsComplex = _ => format.IsComplex,
        };
        return table.Pick(options) with { FullScale = format.FullScale };
    }

    // After the mark come the version and the header's length, which has two bytes in version 1 and four in later ones.
    private static (string Header, FileSource Body) Split(FileSource source)
    {
        byte[] start = source.Read(0, 12);
        if (!Recognises(source) || start.Length < 12)
        {
            throw source.Refusal("it does not start like a NumPy array");
        }

        int headerAt = start[6] == 1 ? 10 : 12;
        long length = start[6] == 1 ? ReadUInt16LittleEndian(start.AsSpan(8)) : ReadUInt32LittleEndian(start.AsSpan(8));
        string header = Encoding.Latin1.GetString(source.Read(headerAt, (int)Math.Min(length, LongestHeader)));
        if (header.Length != length || !header.EndsWith('\n') || !header.TrimEnd().EndsWith('}'))
        {
            throw source.Refusal("its header is cut short or damaged");
        }

        return (header, source.From(headerAt + length));
    }

    private static SampleFormat FormatOf(FileSource source, string header)
    {
        var type = Type().Match(header);
        if (!type.Success)
        {
            throw source.Refusal("its dtype is not a plain number; save an array of integers, floats or complex numbers");
        }

        char kind = type.Groups["kind"].Value[0];
        int bytes = int.Parse(type.Groups["bytes"].Value, CultureInfo.InvariantCulture);
        var number = kind switch { 'i' => NumberType.Signed, 'u' => NumberType.Unsigned, _ => NumberType.Float };
        int bits = kind == 'c' ? 4 * bytes : 8 * bytes;

        // Wide integers are NumPy's default, and say nothing of a converter's range.
        return new SampleFormat(kind == 'c', number, bits, type.Groups["order"].Value == ">") { IsScaled = bits <= 16 };
    }

    private static long[] ShapeOf(FileSource source, string header)
    {
        long[] sides = [.. Shape().Match(header).Groups["side"].Captures
            .Select(side => long.Parse(side.Value, CultureInfo.InvariantCulture))];
        long[] shape = Array.FindAll(sides, side => side != 1);
        if (shape.Length is 0 or > 2 || shape.Contains(0) || (shape.Length == 2 && shape.Min() > MostChannels))
        {
            throw source.Refusal(
                $"its shape is ({string.Join(", ", sides)}); save a vector, or a matrix of up to {MostChannels} channels");
        }

        return shape;
    }

    [GeneratedRegex("'descr': *'(?<order>[<>|=])"
        + "((?<kind>[iu])(?<bytes>[1248])|(?<kind>f)(?<bytes>[248])|(?<kind>c)(?<bytes>8|16))'")]
    private static partial Regex Type();

    [GeneratedRegex(@"'shape': *\((?> *(?<side>[0-9]{1,14})L? *(,|(?=\))))* *\)")]
    private static partial Regex Shape();

    [GeneratedRegex("'fortran_order': *True")]
    private static partial Regex FortranOrder();
}
