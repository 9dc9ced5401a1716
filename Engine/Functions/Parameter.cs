using System.Text.Json;
using System.Text.Json.Nodes;

namespace TestBench.Engine.Functions;

/// <summary>A setting of a device function: its name, the values it takes and its default.</summary>
internal abstract class Parameter(string name, string accepts)
{
    public string Name => name;

    /// <summary>The accepted values in words, such as "8 or 16".</summary>
    public string Accepts => accepts;

    /// <summary>Null where the caller must give a value.</summary>
    public abstract Setting? Default { get; }

    /// <summary>Its choices, or the ends of its range. Text and JSON have none.</summary>
    public virtual IEnumerable<Setting> Landmarks => [];

    public virtual bool IsChoice => false;

    public string? DefaultText => Default is null ? null : Arguments.TextOf(Default.Json);

    /// <summary>One of a few integers; the first is the default.</summary>
    public static Parameter<int> Choice(string name, params int[] values) => new IntegerChoice(name, values);

    /// <summary>One of the given members of an enum, or of all if none is given. The first is the default.</summary>
    public static Parameter<TEnum> Choice<TEnum>(string name, params TEnum[] members)
        where TEnum : struct, Enum => new WordChoice<TEnum>(name, members.Length > 0 ? members : Enum.GetValues<TEnum>());

    public static Parameter<int> Integer(string name, int? defaultValue, int min, int max) =>
        new IntegerRange(name, defaultValue, min, max);

    public static Parameter<double> Real(string name, double? defaultValue, double min, double max) =>
        new RealRange(name, defaultValue, min, max);

    /// <summary>A number, or one word in its place, such as "auto". The word stands for null.</summary>
    public static Parameter<double?> RealOr(string word, string name, double defaultValue, double min, double max) =>
        new RealOrWord(word, new RealRange(name, defaultValue, min, max));

    public static Parameter<bool> Flag(string name, bool defaultValue) => new FlagParameter(name, defaultValue);

    /// <summary>Text that the function reads itself, such as a sync word.</summary>
    public static Parameter<string> Text(string name, string? defaultValue, string accepts) =>
        new TextParameter(name, defaultValue, accepts);

    /// <summary>A list or object in JSON, such as a channel plan.</summary>
    public static Parameter<JsonNode> Json(string name, string? defaultJson, string accepts) =>
        new JsonParameter(name, defaultJson, accepts);

    /// <summary>Reads a value as a user typed it, in a feature file, a rig or a command line.</summary>
    public abstract Setting Read(string text);

    /// <summary>Takes over a value that was given for a parameter of the same name, perhaps in another function.</summary>
    public abstract Setting Adopt(Setting setting);

    /// <summary>For a range: the value a quarter of the way in from one of its ends. Null for any other parameter.</summary>
    public Setting? Inside(Setting end, Setting[] ends)
    {
        static double? NumberOf(Setting setting) =>
            setting.Json.GetValueKind() == JsonValueKind.Number ? Contracts.MessagePaths.NumberOf(setting.Json) : null;

        double? inside = NumberOf(end) + ((ends.Average(NumberOf) - NumberOf(end)) / 2);
        if (inside is not { } value)
        {
            return null;
        }

        double whole = value > NumberOf(end) ? Math.Ceiling(value) : Math.Floor(value);
        return Adopt(new Setting(Name, this is Parameter<int> ? whole : value));
    }

    protected InputException Refusal(string text) => new($"parameter {Name} takes {Accepts}, not '{text}'");
}

/// <summary>A parameter whose values have the type <typeparamref name="T"/>.</summary>
internal abstract class Parameter<T>(string name, string accepts) : Parameter(name, accepts)
{
    /// <summary>This parameter with a value, which is checked now.</summary>
    public Setting<T> Is(T value)
    {
        var setting = new Setting<T>(Name, value, ToJson(value));
        if (!Allows(value))
        {
            throw Refusal(Arguments.TextOf(setting.Json));
        }

        return setting;
    }

    public override Setting<T> Read(string text)
    {
        T value;
        bool understood;
        try
        {
            understood = TryParse(text.Trim(), out value);
        }
        catch (Exception e) when (e is JsonException or InputException)
        {
            throw new InputException($"parameter {Name} takes {Accepts}: {e.Message}", e);
        }

        if (!understood || !Allows(value))
        {
            throw Refusal(text);
        }

        return Is(value);
    }

    public override Setting Adopt(Setting setting) =>
        setting is Setting<T> typed ? Is(typed.Value) : Read(Arguments.TextOf(setting.Json));

    protected abstract bool TryParse(string text, out T value);

    protected abstract bool Allows(T value);

    /// <summary>The one form that devices see and that rigs compare, whichever way the value was typed.</summary>
    protected abstract JsonNode ToJson(T value);
}
