using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using TestBench.Engine.Text;

namespace TestBench.Engine.Functions;

/// <summary>A setting of a device function: its name, the values it takes and its default.</summary>
internal sealed class Parameter
{
    private readonly Func<string, JsonNode?> _read;

    private Parameter(string name, string accepts, string? defaultText, Func<string, JsonNode?> read)
    {
        Name = name;
        Accepts = accepts;
        DefaultText = defaultText;
        _read = read;
    }

    public string Name { get; }

    /// <summary>The accepted values in words, such as "8 or 16".</summary>
    public string Accepts { get; }

    /// <summary>Null where the caller must give a value.</summary>
    public string? DefaultText { get; }

    /// <summary>One of a few words; the first is the default.</summary>
    public static Parameter Choice(string name, params string[] words) =>
        new(name, string.Join(" or ", words), words[0],
            text => words.FirstOrDefault(word => word.Equals(text, StringComparison.OrdinalIgnoreCase)));

    /// <summary>One of a few integers; the first is the default.</summary>
    public static Parameter Choice(string name, params int[] values) =>
        new(name, string.Join(" or ", values), Format(values[0]),
            text => Numbers.Parse(text) is var value && values.Any(known => known == value) ? (int)value : null);

    public static Parameter Whole(string name, int? defaultValue, int min, int max) =>
        new(name, $"a whole number from {Format(min)} to {Format(max)}", Format(defaultValue),
            text => Numbers.ParseWhole(text) is var value && value >= min && value <= max ? (int)value : null);

    public static Parameter Real(string name, double? defaultValue, double min, double max) =>
        new(name, $"a number from {Format(min)} to {Format(max)}", Format(defaultValue),
            text => Numbers.Parse(text) is var value && value >= min && value <= max ? value : null);

    /// <summary>A number, or one word in its place, such as "auto".</summary>
    public static Parameter RealOr(string word, string name, double? defaultValue, double min, double max)
    {
        var number = Real(name, defaultValue, min, max);
        return new(name, $"{number.Accepts}, or {word}", number.DefaultText,
            text => word.Equals(text, StringComparison.OrdinalIgnoreCase) ? word : number._read(text));
    }

    public static Parameter Flag(string name, bool defaultValue) =>
        new(name, "true or false", defaultValue ? "true" : "false", text => text.ToUpperInvariant() switch
        {
            "TRUE" or "ON" or "YES" or "1" => true,
            "FALSE" or "OFF" or "NO" or "0" => false,
            _ => null,
        });

    /// <summary>Free text that the function reads itself, such as a sync word.</summary>
    public static Parameter Text(string name, string? defaultValue, string accepts) =>
        new(name, accepts, defaultValue, text => text);

    /// <summary>A list or object in JSON, such as a channel plan.</summary>
    public static Parameter Json(string name, string? defaultJson, string accepts) =>
        new(name, accepts, defaultJson, text => JsonNode.Parse(text));

    /// <summary>The value in the one form that devices see and that rigs compare, whichever way it was typed.</summary>
    public JsonNode Read(string text)
    {
        string refusal = $"parameter {Name} takes {Accepts}, not '{text}'";
        try
        {
            return _read(text.Trim()) ?? throw new InputException(refusal);
        }
        catch (Exception e) when (e is JsonException || (e is InputException && e.Message != refusal))
        {
            throw new InputException($"parameter {Name} takes {Accepts}: {e.Message}", e);
        }
    }

    private static string? Format(double? value) => value?.ToString(CultureInfo.InvariantCulture);
}
