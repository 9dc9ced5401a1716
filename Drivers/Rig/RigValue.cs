using System.Text.Json;
using TestBench.Engine;
using TestBench.Engine.Text;

namespace TestBench.Drivers.Rigs;

/// <summary>One JSON value of a rig file. It remembers its line, so that every complaint about it can name the place.</summary>
/// <param name="Key">The key that it, or the list it is in, stands under.</param>
/// <param name="Raw">A string's content, or a number's or literal's text.</param>
internal sealed record RigValue(
    string File, int Line, string Key, JsonValueKind Kind, string Raw, IReadOnlyList<RigValue> Children)
{
    public RigValue? this[string key] => Members().FirstOrDefault(member => member.Key == key);

    /// <summary>The folder that paths in the rig are relative to.</summary>
    public string Folder => Path.GetDirectoryName(Path.GetFullPath(File))!;

    public InputException Error(string cause) => InputException.At(File, Line, cause);

    public RigValue Required(string key) => this[key] ?? throw Error($"'{Key}' needs the key '{key}'");

    /// <summary>The value of the one key among <paramref name="keys"/> that is present.</summary>
    public RigValue OneOf(params string[] keys)
    {
        var present = Members().Where(member => keys.Contains(member.Key)).ToList();
        if (present.Count != 1)
        {
            throw Error($"'{Key}' needs exactly one of the keys {string.Join(", ", keys)}");
        }

        return present[0];
    }

    public IReadOnlyList<RigValue> Members() =>
        Kind == JsonValueKind.Object ? Children : throw Error($"'{Key}' must be an object, in {{ }}");

    /// <summary>The items of a list. A single value counts as a list of one.</summary>
    public IReadOnlyList<RigValue> Items() => Kind == JsonValueKind.Array ? Children : [this];

    public void AllowKeys(params IEnumerable<string> keys)
    {
        if (Members().FirstOrDefault(member => !keys.Contains(member.Key)) is { } unknown)
        {
            throw unknown.Error(Spelling.Unknown("key", unknown.Key, keys));
        }
    }

    public string Text() => Kind is JsonValueKind.Object or JsonValueKind.Array or JsonValueKind.Null
        ? throw Error($"'{Key}' must be a text or a number")
        : Raw;

    /// <summary>Reads the text with <paramref name="parse"/>, and adds the place to its complaint.</summary>
    public T Read<T>(Func<string, T> parse)
    {
        string text = Kind is JsonValueKind.Object or JsonValueKind.Array ? Raw : Text();
        try
        {
            return parse(text);
        }
        catch (InputException e)
        {
            throw Error($"{Key}: {e.Message}");
        }
    }

    public string Choice(params IEnumerable<string> words) =>
        words.FirstOrDefault(word => word.Equals(Text().Trim(), StringComparison.OrdinalIgnoreCase))
        ?? throw Error(Spelling.Unknown(Key, Text(), words));

    public bool Flag() => Choice("true", "false") == "true";

    public int Integer(int min, int max)
    {
        long value = Read(Numbers.ParseInteger);
        if (value < min || value > max)
        {
            throw Error($"'{Key}' must be from {min} to {max}, not {Raw}");
        }

        return (int)value;
    }

    /// <summary>A number in the first of <paramref name="units"/>, written with or without an SI prefix and a unit.</summary>
    public double Quantity(double min, double max, params string[] units)
    {
        double value = Read(text => Numbers.ParseQuantity(text, units));
        bool isInRange = value >= min && value <= max;
        if (!isInRange)
        {
            throw Error($"'{Key}' must be from {min} to {max} {units[0]}, not {Raw}");
        }

        return value;
    }

    public double Hertz() => Quantity(1, 1e12, "Hz", "S/s", "sps");

    public TimeSpan Duration() => TimeSpan.FromSeconds(Quantity(0, 86400, "s"));

    public string FullPath() => Text().Length > 0 && !Text().Contains('\0', StringComparison.Ordinal)
        ? Path.GetFullPath(Text(), Folder)
        : throw Error($"'{Key}' must name a file");
}
