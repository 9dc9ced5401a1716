using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace TestBench.Reports.Record;

/// <summary>
/// How the record is spelt in JSON. Readers skip keys they do not know, so a later release may add optional ones.
/// </summary>
internal static class RecordJson
{
    public static JsonSerializerOptions OneLine { get; } = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        RespectNullableAnnotations = true,
        NewLine = "\n",
        Converters =
            { new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower, allowIntegerValues: false), new PointsConverter() },
    };

    public static JsonSerializerOptions Indented { get; } = new(OneLine) { WriteIndented = true };

    /// <summary>For reading many runs: it skips what is large and has no bearing on a verdict.</summary>
    public static JsonSerializerOptions WithoutPlots { get; } = new(OneLine)
    {
        TypeInfoResolver = new DefaultJsonTypeInfoResolver().WithAddedModifier(DropPlots),
    };

    /// <summary>As with <see cref="Indented"/>, which would reflect on every type of the record a second time.</summary>
    public static byte[] ToIndentedBytes<T>(T value)
    {
        using var bytes = new MemoryStream();
        var layout = new JsonWriterOptions { Indented = true, Encoder = OneLine.Encoder, NewLine = OneLine.NewLine };
        using var writer = new Utf8JsonWriter(bytes, layout);
        JsonSerializer.Serialize(writer, value, OneLine);
        return bytes.ToArray();
    }

    private static void DropPlots(JsonTypeInfo type)
    {
        string[] dropped = type.Type == typeof(ScenarioRecord) ? ["plots", "evidence", "comparisons", "conditions"] : [];
        foreach (var property in type.Properties.Where(property => dropped.Contains(property.Name)).ToList())
        {
            type.Properties.Remove(property);
        }
    }

    /// <summary>Keeps the points of a plot on one line. A gap in a curve is null.</summary>
    private sealed class PointsConverter : JsonConverter<float[]>
    {
        public override float[] Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
        {
            if (reader.TokenType != JsonTokenType.StartArray)
            {
                throw new JsonException("expected a list of numbers");
            }

            var points = new List<float>();
            while (reader.Read() && reader.TokenType != JsonTokenType.EndArray)
            {
                points.Add(reader.TokenType == JsonTokenType.Null ? float.NaN : reader.GetSingle());
            }

            return [.. points];
        }

        public override void Write(Utf8JsonWriter writer, float[] value, JsonSerializerOptions options)
        {
            var points = value.Select(point => float.IsFinite(point) ? point.ToString(CultureInfo.InvariantCulture) : "null");
            writer.WriteRawValue($"[{string.Join(',', points)}]", skipInputValidation: true);
        }
    }
}
