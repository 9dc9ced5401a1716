using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace TestBench.Engine.Functions;

/// <summary>A value for the parameter of a given name. Code makes one with <see cref="Parameter{T}.Is"/>.</summary>
/// <param name="Json">The value as a device sees it.</param>
internal partial record Setting(string Name, JsonNode Json)
{
    /// <summary>A setting as a user typed it. It is checked when it meets the parameter of a function.</summary>
    public static Setting Typed(string name, string text) => new(name, text);

    /// <summary>Reads <c>M=8, code=block and auto=off</c>. A value runs to the next name, so it may hold commas itself.</summary>
    public static Setting[] ParseList(string text)
    {
        Setting[] settings = string.IsNullOrWhiteSpace(text) ? [] : Array.ConvertAll(Separator().Split(text), ParseOne);
        var byName = settings.DistinctBy(setting => $"{setting}").GroupBy(setting => setting.Name);
        if (byName.FirstOrDefault(values => values.Count() > 1) is { } twice)
        {
            throw new InputException($"{twice.First()} and {twice.Last()} cannot both hold; give {twice.Key} once");
        }

        return settings;
    }

    public sealed override string ToString() => $"{Name}={Arguments.TextOf(Json)}";

    private static Setting ParseOne(string text)
    {
        string[] parts = text.Split('=', 2, StringSplitOptions.TrimEntries);
        if (parts.Length != 2)
        {
            throw new InputException($"'{text}' is no setting; write name=value");
        }

        return Typed(parts[0], parts[1]);
    }

    [GeneratedRegex(@"(?:[,;]\s*|\s+)(?:and\s+)?(?=[A-Za-z]\w*\s*=)")]
    private static partial Regex Separator();
}

/// <summary>A setting that its parameter has checked.</summary>
internal sealed record Setting<T>(string Name, T Value, JsonNode Json) : Setting(Name, Json);
