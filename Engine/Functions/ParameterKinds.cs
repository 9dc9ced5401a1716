using System.Globalization;
using System.Text.Json.Nodes;
using TestBench.Engine.Text;

namespace TestBench.Engine.Functions;

internal sealed class IntegerChoice(string name, int[] values) : Parameter<int>(name, string.Join(" or ", values))
{
    public override Setting Default => Is(values[0]);

    public override IEnumerable<Setting> Landmarks => values.Select(Is);

    public override bool IsChoice => true;

    protected override bool TryParse(string text, out int value)
    {
        double number = Numbers.Parse(text);
        value = (int)number;
        return value == number;
    }

    protected override bool Allows(int value) => values.Contains(value);

    protected override JsonNode ToJson(int value) => value;
}

internal sealed class WordChoice<TEnum>(string name, TEnum[] members)
    : Parameter<TEnum>(name, string.Join(" or ", members.Select(member => member.Word())))
    where TEnum : struct, Enum
{
    public override Setting Default => Is(members[0]);

    public override IEnumerable<Setting> Landmarks => members.Select(Is);

    public override bool IsChoice => true;

    protected override bool TryParse(string text, out TEnum value) => Words.TryParse(text, out value);

    protected override bool Allows(TEnum value) => members.Contains(value);

    protected override JsonNode ToJson(TEnum value) => value.Word();
}

/// <summary>The words that a lab declares in its own <c>suite.json</c>, for which there is no enum.</summary>
internal sealed class DeclaredChoice(string name, string[] words) : Parameter<string>(name, string.Join(" or ", words))
{
    public override Setting Default => Is(words[0]);

    public override IEnumerable<Setting> Landmarks => words.Select(Is);

    public override bool IsChoice => true;

    protected override bool TryParse(string text, out string value)
    {
        value = Array.Find(words, word => word.Equals(text, StringComparison.OrdinalIgnoreCase)) ?? text;
        return true;
    }

    protected override bool Allows(string value) => words.Contains(value);

    protected override JsonNode ToJson(string value) => value;
}

internal sealed class IntegerRange(string name, int? defaultValue, int min, int max)
    : Parameter<int>(name, string.Create(CultureInfo.InvariantCulture, $"a whole number from {min} to {max}"))
{
    public override Setting? Default => defaultValue is { } value ? Is(value) : null;

    public override IEnumerable<Setting> Landmarks => [Is(min), Is(max)];

    protected override bool TryParse(string text, out int value)
    {
        long number = Numbers.ParseInteger(text);
        value = (int)number;
        return value == number;
    }

    protected override bool Allows(int value) => value >= min && value <= max;

    protected override JsonNode ToJson(int value) => value;
}

internal sealed class RealRange(string name, double? defaultValue, double min, double max)
    : Parameter<double>(name, string.Create(CultureInfo.InvariantCulture, $"a number from {min} to {max}"))
{
    public double? DefaultValue => defaultValue;

    public override Setting? Default => defaultValue is { } value ? Is(value) : null;

    public override IEnumerable<Setting> Landmarks => [Is(min), Is(max)];

    public bool Contains(double value) => value >= min && value <= max;

    protected override bool TryParse(string text, out double value)
    {
        value = Numbers.Parse(text);
        return true;
    }

    protected override bool Allows(double value) => Contains(value);

    // JSON has no NaN, and the refusal must still be able to show one.
    protected override JsonNode ToJson(double value) =>
        double.IsFinite(value) ? (JsonNode)value : value.ToString(CultureInfo.InvariantCulture);
}

internal sealed class RealOrWord(string word, RealRange range) : Parameter<double?>(range.Name, $"{range.Accepts}, or {word}")
{
    public override Setting Default => Is(range.DefaultValue);

    public override IEnumerable<Setting> Landmarks => [.. range.Landmarks.Select(Adopt), Is(null)];

    protected override bool TryParse(string text, out double? value)
    {
        value = word.Equals(text, StringComparison.OrdinalIgnoreCase) ? null : Numbers.Parse(text);
        return true;
    }

    protected override bool Allows(double? value) => value is not { } number || range.Contains(number);

    protected override JsonNode ToJson(double? value) => value is { } number ? (JsonNode)number : word;
}

internal sealed class FlagParameter(string name, bool defaultValue) : Parameter<bool>(name, "true or false")
{
    public override Setting Default => Is(defaultValue);

    public override IEnumerable<Setting> Landmarks => [Is(defaultValue), Is(!defaultValue)];

    public override bool IsChoice => true;

    protected override bool TryParse(string text, out bool value)
    {
        string word = text.ToUpperInvariant();
        value = word is "TRUE" or "ON" or "YES" or "1";
        return value || word is "FALSE" or "OFF" or "NO" or "0";
    }

    protected override bool Allows(bool value) => true;

    protected override JsonNode ToJson(bool value) => value;
}

internal sealed class TextParameter(string name, string? defaultValue, string accepts) : Parameter<string>(name, accepts)
{
    public override Setting? Default => defaultValue is null ? null : Is(defaultValue);

    protected override bool TryParse(string text, out string value)
    {
        value = text;
        return true;
    }

    protected override bool Allows(string value) => true;

    protected override JsonNode ToJson(string value) => value;
}

internal sealed class JsonParameter(string name, string? defaultJson, string accepts) : Parameter<JsonNode>(name, accepts)
{
    public override Setting? Default => defaultJson is null ? null : Read(defaultJson);

    protected override bool TryParse(string text, out JsonNode value)
    {
        var parsed = JsonNode.Parse(text);
        value = parsed ?? new JsonObject();
        return parsed is not null;
    }

    protected override bool Allows(JsonNode value) => true;

    protected override JsonNode ToJson(JsonNode value) => value;
}
