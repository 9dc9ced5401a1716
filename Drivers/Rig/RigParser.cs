using System.Text;
using System.Text.Json;
using TestBench.Engine;

namespace TestBench.Drivers.Rigs;

/// <summary>Reads JSON with comments and trailing commas into values that know their lines.</summary>
internal sealed class RigParser
{
    private static readonly JsonReaderOptions Options =
        new() { CommentHandling = JsonCommentHandling.Skip, AllowTrailingCommas = true };

    private readonly string _file;
    private readonly byte[] _utf8;
    private readonly int[] _lineEnds;

    private RigParser(string file, string text)
    {
        _file = file;
        _utf8 = Encoding.UTF8.GetBytes(text);
        _lineEnds = [.. Enumerable.Range(0, _utf8.Length).Where(index => _utf8[index] == '\n')];
    }

    public static RigValue Parse(string text, string file)
    {
        if (string.IsNullOrWhiteSpace(text))
        {
            throw InputException.At(file, 1, "the file is empty; 'testbench init' writes a rig to start from");
        }

        var parser = new RigParser(file, text);
        var reader = new Utf8JsonReader(parser._utf8, Options);
        try
        {
            reader.Read();
            var root = parser.ReadValue(ref reader, "the rig");
            reader.Read(); // throws if anything but comments follows
            return root;
        }
        catch (JsonException e)
        {
            throw InputException.At(file, (int)(e.LineNumber ?? 0) + 1, $"not valid JSON: {Explain(e, text)}");
        }
        catch (InvalidOperationException)
        {
            throw InputException.At(file, parser.LineAt(reader.TokenStartIndex), "a \\u escape gives half a character");
        }
    }

    private static string Explain(JsonException e, string text)
    {
        string cause = e.Message.Split(" LineNumber:")[0];
        string line = text.Split('\n').ElementAtOrDefault((int)(e.LineNumber ?? 0)) ?? "";
        return cause switch
        {
            _ when cause.Contains("escapable", StringComparison.Ordinal) => "write a backslash as \\\\, or use / in paths",
            _ when cause.Contains("'0xE2'", StringComparison.Ordinal) && line.AsSpan().ContainsAny('“', '”') =>
                "use straight quotes (\")",
            _ when cause.Contains("Expected either ','", StringComparison.Ordinal) => $"{cause} Is a comma missing before it?",
            _ => cause,
        };
    }

    private int LineAt(long index)
    {
        int found = Array.BinarySearch(_lineEnds, (int)index);
        return 1 + (found < 0 ? ~found : found);
    }

    private RigValue ReadValue(ref Utf8JsonReader reader, string key)
    {
        int start = (int)reader.TokenStartIndex;
        var children = new List<RigValue>();
        var kind = reader.TokenType switch
        {
            JsonTokenType.StartObject => JsonValueKind.Object,
            JsonTokenType.StartArray => JsonValueKind.Array,
            JsonTokenType.String => JsonValueKind.String,
            JsonTokenType.Number => JsonValueKind.Number,
            JsonTokenType.True => JsonValueKind.True,
            JsonTokenType.False => JsonValueKind.False,
            _ => JsonValueKind.Null,
        };
        while (kind == JsonValueKind.Array && reader.Read() && reader.TokenType != JsonTokenType.EndArray)
        {
            children.Add(ReadValue(ref reader, key));
        }

        Dictionary<string, int> lineOfKey = [];
        while (kind == JsonValueKind.Object && reader.Read() && reader.TokenType != JsonTokenType.EndObject)
        {
            string name = reader.GetString()!;
            int line = LineAt(reader.TokenStartIndex);
            if (!lineOfKey.TryAdd(name, line))
            {
                throw InputException.At(_file, line, $"the key '{name}' already stands on line {lineOfKey[name]}; keep one");
            }

            reader.Read();
            children.Add(ReadValue(ref reader, name) with { Line = line });
        }

        string raw = kind == JsonValueKind.String
            ? reader.GetString()!
            : Encoding.UTF8.GetString(_utf8, start, (int)reader.BytesConsumed - start);
        return new RigValue(_file, LineAt(start), key, kind, raw, children);
    }
}
