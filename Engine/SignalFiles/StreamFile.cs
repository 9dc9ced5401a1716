using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using MathNet.Numerics;
using TestBench.Engine.Functions;
using TestBench.Engine.Text;

namespace TestBench.Engine.SignalFiles;

/// <summary>
/// The streams of device functions as files. The extension chooses the form; any other gets the kind's first form.
/// </summary>
internal static class StreamFile
{
    private static readonly JsonDocumentOptions HandWrittenJson =
        new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip, AllowDuplicateProperties = false };

    /// <summary>The extension of the kind's first form, with its dot.</summary>
    public static string Extension(StreamKind kind) => kind switch
    {
        StreamKind.Bits => ".bits",
        StreamKind.Symbols => ".sym",
        StreamKind.Bytes => ".bin",
        StreamKind.Real => ".f32",
        StreamKind.Iq => ".cf32",
        _ => ".json",
    };

    /// <summary>The kind that a file's extension stands for, or null where the extension does not tell.</summary>
    public static StreamKind? KindOf(string path) => SampleFormat.OfExtension(path) is { } format
        ? format.IsComplex ? StreamKind.Iq : StreamKind.Real
        : Enum.GetValues<StreamKind>().Cast<StreamKind?>()
            .FirstOrDefault(kind => path.EndsWith(Extension(kind!.Value), StringComparison.OrdinalIgnoreCase));

    public static DataStream Read(string path, StreamKind kind) =>
        IsCapture(path, kind) ? ReadCapture(FileSource.OnDisk(path), kind) : Decode(TextFile.ReadBytes(path), kind, path);

    public static void Write(string path, DataStream stream)
    {
        CheckExtension(path, stream.Kind);
        if (IsCapture(path, stream.Kind))
        {
            CaptureWriter.Write(path, stream);
        }
        else
        {
            OutputFile.Write(path, file => file.Write(Encode(stream)));
        }
    }

    /// <param name="name">Stands in messages, and chooses the form if it has an extension.</param>
    public static DataStream Decode(ReadOnlySpan<byte> content, StreamKind kind, string name)
    {
        CheckExtension(name, kind);
        return kind switch
        {
            _ when IsCapture(name, kind) => ReadCapture(FileSource.InMemory(name, content.ToArray()), kind),
            StreamKind.Bits => new BitStream(DigitalText.ParseBits(TextFile.Decode(content, name), name)),
            StreamKind.Symbols => new SymbolStream(DigitalText.ParseSymbols(TextFile.Decode(content, name), name)),
            StreamKind.Bytes => new ByteStream(content.ToArray()),
            StreamKind.Real => new RealStream(Samples<float>(content, 4, name)),
            StreamKind.Iq => new IqStream(Samples<Complex32>(content, 8, name)),
            _ => new MessageStream(ParseJson(TextFile.Decode(content, name), name)),
        };
    }

    /// <summary>The stream in its kind's first form.</summary>
    public static byte[] Encode(DataStream stream) => stream switch
    {
        BitStream s => DigitalText.FormatBits(s.Bits),
        SymbolStream s => DigitalText.FormatSymbols(s.Symbols),
        ByteStream s => s.Bytes,
        RealStream s => MemoryMarshal.AsBytes(s.Samples.AsSpan()).ToArray(),
        IqStream s => MemoryMarshal.AsBytes(s.Samples.AsSpan()).ToArray(),
        _ => ((MessageStream)stream).Json is { } json ? Encoding.UTF8.GetBytes(json.ToJsonString() + "\n") : [],
    };

    /// <summary>Reads JSON as people write it, with comments and trailing commas. Null for an empty text.</summary>
    public static JsonNode? ParseJson(string text, string name)
    {
        try
        {
            var json = string.IsNullOrWhiteSpace(text) ? null : JsonNode.Parse(text, documentOptions: HandWrittenJson);

            // Escapes are decoded only when a string is used, and a bad one must be found now.
            _ = text.Contains("\\u", StringComparison.Ordinal) ? json?.ToJsonString() : null;
            return json;
        }
        catch (InvalidOperationException e)
        {
            throw new InputException($"{name}: not valid JSON: {e.Message}", e);
        }
        catch (JsonException e)
        {
            throw InputException.At(name, (int)(e.LineNumber ?? 0) + 1, $"not valid JSON: {e.Message.Split(" LineNumber:")[0]}");
        }
    }

    // The first forms, .f32 and .cf32, are read as they are: only a recorder's name for one gives it a rate.
    private static bool IsCapture(string name, StreamKind kind) => kind is StreamKind.Real or StreamKind.Iq
        && CaptureFile.FormatOf(name) is not null
        && (!name.EndsWith(Extension(kind), StringComparison.OrdinalIgnoreCase) || HasRecordersName(name));

    private static bool HasRecordersName(string name) => CaptureName.Declared(name).CentreHz is not null;

    // A capture with a flaw may still be worth a look with `measure`, but it is no evidence for a verdict.
    private static DataStream ReadCapture(FileSource source, StreamKind kind)
    {
        CheckExtension(source.Name, kind);
        var capture = CaptureFile.Open(source, new CaptureOptions { Complex = kind == StreamKind.Iq });
        return capture.Warnings.FirstOrDefault(warning => warning.SamplesLost) is { } flaw
            ? throw new InputException($"{source.Name}: {flaw.Text}")
            : capture.ReadAll();
    }

    // People call any binary file .bin, and any file can be taken as bytes.
    private static void CheckExtension(string name, StreamKind kind)
    {
        if (kind != StreamKind.Bytes && KindOf(name) is { } named && named != kind && named != StreamKind.Bytes)
        {
            throw new InputException(
                $"{name}: a {Path.GetExtension(name)} file holds {named.Describe()}, not {kind.Describe()} ({Extension(kind)})");
        }
    }

    private static T[] Samples<T>(ReadOnlySpan<byte> content, int sampleBytes, string name)
        where T : struct => content.Length % sampleBytes == 0
            ? MemoryMarshal.Cast<byte, T>(content).ToArray()
            : throw new InputException($"{name}: {content.Length} bytes are not a whole number of {sampleBytes}-byte samples");
}
