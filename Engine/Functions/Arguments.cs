using System.Text.Json;
using System.Text.Json.Nodes;

namespace TestBench.Engine.Functions;

/// <summary>A checked value for every parameter of one function, defaults included, in the order they are declared.</summary>
internal sealed class Arguments(JsonObject values)
{
    public IEnumerable<string> Names => values.Select(pair => pair.Key);

    public int Whole(string name) => Json(name).GetValue<int>();

    public double Real(string name) => Json(name).GetValue<double>();

    public bool Flag(string name) => Json(name).GetValue<bool>();

    /// <summary>The value as a command line shows it: words bare, everything else as JSON.</summary>
    public string Text(string name) => TextOf(Json(name));

    public JsonNode Json(string name) =>
        values[name] ?? throw new ArgumentException($"No parameter {name} is declared.", nameof(name));

    public static string TextOf(JsonNode value) =>
        value.GetValueKind() == JsonValueKind.String ? value.GetValue<string>() : value.ToJsonString();

    /// <summary>All values as one JSON object.</summary>
    public string ToJson() => values.ToJsonString();

    public override string ToString() => string.Join(", ", Names.Select(name => $"{name}={Text(name)}"));
}
