using System.Text.Json;
using System.Text.Json.Nodes;

namespace TestBench.Engine.Functions;

/// <summary>A checked value for every parameter of one function, defaults included, in the order they are declared.</summary>
/// <param name="stated">The names of those that the caller gave.</param>
internal sealed class Arguments(Setting[] settings, string[] stated)
{
    private string? _text;

    public IReadOnlyList<Setting> Settings => settings;

    public IEnumerable<string> Names => settings.Select(setting => setting.Name);

    public static string TextOf(JsonNode value) =>
        value.GetValueKind() == JsonValueKind.String ? value.GetValue<string>() : value.ToJsonString();

    public bool Has(Parameter parameter) => Names.Contains(parameter.Name);

    /// <summary>Whether the parameter of that name has that value.</summary>
    public bool Holds(Setting setting) =>
        Array.Exists(settings, own => own.Name == setting.Name && JsonNode.DeepEquals(own.Json, setting.Json));

    public bool IsStated(Setting setting) => stated.Contains(setting.Name);

    public T Get<T>(Parameter<T> parameter) => ((Setting<T>)Named(parameter.Name)).Value;

    /// <summary>The value as a command line shows it: words bare, everything else as JSON.</summary>
    public string Text(string name) => TextOf(Json(name));

    public JsonNode Json(string name) => Named(name).Json;

    /// <summary>All values as one JSON object.</summary>
    public string ToJson() =>
        new JsonObject(settings.Select(setting => KeyValuePair.Create(setting.Name, (JsonNode?)setting.Json.DeepClone())))
            .ToJsonString();

    public override string ToString() => _text ??= string.Join<Setting>(", ", settings);

    private Setting Named(string name) =>
        Array.Find(settings, setting => setting.Name == name)
        ?? throw new ArgumentException($"No parameter {name} is declared.", nameof(name));
}
