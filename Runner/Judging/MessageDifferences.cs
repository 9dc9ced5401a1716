using System.Text.Json;
using System.Text.Json.Nodes;

namespace TestBench.Runner.Judging;

/// <summary>
/// Compares JSON messages. Everything expected must be there, and a device may add fields of its own to an object. An object
/// that is expected to be empty must be so, since it would otherwise match anything.
/// </summary>
internal static class MessageDifferences
{
    /// <summary>How many places differ, and the first of them. Numbers may differ by <paramref name="tolerance"/>.</summary>
    public static Reading Count(JsonNode? expected, JsonNode? actual, string place, double tolerance = 0)
    {
        string[] differences = [.. Find(expected, actual, place, tolerance)];
        return Reading.Exact(differences.Length, differences.FirstOrDefault());
    }

    private static IEnumerable<string> Find(JsonNode? expected, JsonNode? actual, string place, double tolerance) =>
        (expected, actual) switch
        {
            (JsonObject { Count: > 0 } wanted, JsonObject got) =>
                wanted.SelectMany(field => Find(field.Value, got[field.Key], $"{place}.{field.Key}", tolerance)),
            (JsonArray wanted, JsonArray got) when wanted.Count == got.Count =>
                wanted.SelectMany((item, i) => Find(item, got[i], $"{place}[{i}]", tolerance)),
            _ when Same(expected, actual, tolerance) => [],
            _ => [$"{place} should be {(expected is null ? "null" : View(expected))}, but is {View(actual)}"],
        };

    private static bool Same(JsonNode? expected, JsonNode? actual, double tolerance) =>
        expected?.GetValueKind() == JsonValueKind.Number && actual?.GetValueKind() == JsonValueKind.Number
            ? Math.Abs(View(expected).Number() - View(actual).Number()) <= tolerance
            : JsonNode.DeepEquals(expected, actual);

    private static Message View(JsonNode? node) => new(node, "a value", cause => new Drivers.WrongAnswerException(cause));
}
