using System.Buffers;
using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using TestBench.Engine.Text;

namespace TestBench.Engine.Functions;

/// <summary>
/// A place in a JSON message, read with errors that name it. Reference modems read their input through it, and steps the
/// device's answer; <paramref name="complain"/> decides whose fault a mismatch is.
/// </summary>
internal sealed class Message(JsonNode? node, string place, Func<string, Exception> complain)
{
    private static readonly SearchValues<char> HexDigits = SearchValues.Create("0123456789ABCDEFabcdef");

    /// <summary>True for JSON null and for a missing field.</summary>
    public bool IsNull => node is null;

    /// <summary>True for a missing field alone.</summary>
    public bool IsAbsent { get; private init; }

    public JsonNode? Json => node;

    public Message this[string field] => node is JsonObject fields
        ? new(fields[field], $"{place}.{field}", complain) { IsAbsent = !fields.ContainsKey(field) }
        : throw Mismatch("an object");

    public Message this[int index] => node is JsonArray items && index < items.Count
        ? new(items[index], $"{place}[{index}]", complain)
        : throw Mismatch($"a list of {index + 1} or more");

    public static JsonArray List(IEnumerable<int> values) => List(values.Select(value => (JsonNode?)value));

    public static JsonArray List(IEnumerable<double> values) => List(values.Select(value => (JsonNode?)value));

    public static JsonArray List(IEnumerable<JsonNode?> items) => new([.. items]);

    /// <summary>
    /// A waveform as one node, not one for each sample. In JSON text it is a plain list; read it with <see cref="Samples"/>.
    /// </summary>
    public static JsonNode Packed(float[] samples) => JsonValue.Create(samples)!;

    /// <summary>The samples of a node made by <see cref="Packed"/>; null for any other.</summary>
    public static float[]? Unpacked(JsonNode? node) =>
        node is JsonValue value && value.TryGetValue(out float[]? samples) ? samples : null;

    public Message[] Items() =>
        [.. Enumerable.Range(0, (node as JsonArray ?? throw Mismatch("a list")).Count).Select(i => this[i])];

    /// <summary>The fields of an object that may be left out.</summary>
    public KeyValuePair<string, Message>[] Members()
    {
        var fields = (node ?? new JsonObject()) as JsonObject ?? throw Mismatch("an object");
        return [.. fields.Select(field => KeyValuePair.Create(field.Key, this[field.Key]))];
    }

    /// <summary>Refuses an object with any other key, which is most likely mistyped.</summary>
    public void AllowKeys(params string[] keys)
    {
        var fields = node as JsonObject ?? throw Mismatch("an object");
        if (fields.Select(pair => pair.Key).Except(keys).FirstOrDefault() is { } unknown)
        {
            throw this[unknown].Mismatch($"left out ({Spelling.Unknown("key", unknown, keys)})");
        }
    }

    /// <summary>Allows keys of the user's own, but none so near to one of ours that it is most likely mistyped.</summary>
    public void RefuseNearMisses(params string[] keys)
    {
        bool IsNearMiss(string typed) => keys.Any(key => Spelling.Distance(typed, key) <= key.Length / 5);
        var otherKeys = Members().Select(member => member.Key).Except(keys);
        AllowKeys([.. keys, .. otherKeys.Where(key => !IsNearMiss(key))]);
    }

    /// <summary>A list that may be left out.</summary>
    public Message[] ItemsIfAny() => IsNull ? [] : Items();

    public double Number()
    {
        bool isNumber = node?.GetValueKind() == JsonValueKind.Number;
        double value = isNumber ? NumberIn(node!.AsValue()) : double.NaN;
        if (!double.IsFinite(value))
        {
            throw Mismatch("a number");
        }

        InstrumentMarkers.Refuse(value, place);
        return value;
    }

    public int Integer(int min = int.MinValue, int max = int.MaxValue)
    {
        double value = Number();
        if (!double.IsInteger(value) || value < min || value > max)
        {
            throw Mismatch(min == int.MinValue ? "a whole number" : $"a whole number from {min} to {max}");
        }

        return (int)value;
    }

    public double[] Numbers() => Array.ConvertAll(Items(), item => item.Number());

    /// <summary>A list of numbers, however it was made. A packed one is returned as it is, and must not be changed.</summary>
    public float[] Samples() => Unpacked(node) is { } packed && packed.All(float.IsFinite)
        ? packed
        : Array.ConvertAll(Numbers(), number => (float)number);

    public int[] Integers(int min = int.MinValue, int max = int.MaxValue) =>
        Array.ConvertAll(Items(), item => item.Integer(min, max));

    public string Text() => node?.GetValueKind() == JsonValueKind.String ? node.GetValue<string>() : throw Mismatch("a string");

    public string OneOf(params string[] words) => words.Contains(Text()) ? Text() : throw Mismatch(string.Join(" or ", words));

    /// <summary>The member of an enum whose word stands here.</summary>
    public TEnum OneOf<TEnum>()
        where TEnum : struct, Enum => Words.Parse<TEnum>(OneOf([.. Enum.GetValues<TEnum>().Select(member => member.Word())]));

    public bool Flag() => node?.GetValueKind() switch
    {
        JsonValueKind.True => true,
        JsonValueKind.False => false,
        _ => throw Mismatch("true or false"),
    };

    /// <summary>Bits travel in messages as a string of zeros and ones.</summary>
    public byte[] Bits()
    {
        string text = Text();
        if (text.AsSpan().ContainsAnyExcept('0', '1'))
        {
            throw Mismatch("a string of 0 and 1");
        }

        return Coding.Bits.Parse(text);
    }

    /// <summary>Bytes travel in messages as a string of hexadecimal digits.</summary>
    public byte[] Bytes()
    {
        string text = Text();
        if (text.Length % 2 != 0 || text.AsSpan().ContainsAnyExcept(HexDigits))
        {
            throw Mismatch("bytes in hexadecimal");
        }

        return Convert.FromHexString(text);
    }

    /// <summary>The exception to throw when this place does not hold what is <paramref name="expected"/>.</summary>
    public Exception Mismatch(string expected) => complain($"{place} must be {expected}, but is {this}");

    public override string ToString() => node?.ToJsonString() switch
    {
        null => "missing",
        { Length: > 60 } text => $"{text[..60]}…",
        var text => text,
    };

    // A node built in memory only gives back the very type it was made from, so the rare types go through their text.
    private static double NumberIn(JsonValue number)
    {
        if (number.TryGetValue(out double real))
        {
            return real;
        }

        return number.TryGetValue(out int whole) ? whole : double.Parse(number.ToJsonString(), CultureInfo.InvariantCulture);
    }
}
