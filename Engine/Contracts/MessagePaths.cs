using System.Globalization;
using System.Text.Json.Nodes;
using TestBench.Engine.Functions;

namespace TestBench.Engine.Contracts;

/// <summary>Places in a message, named alike for all entries of a list: <c>channels[].width</c>.</summary>
internal static class MessagePaths
{
    public static double NumberOf(JsonNode number) => double.Parse(number.ToJsonString(), CultureInfo.InvariantCulture);

    /// <summary>The paths of all plain values.</summary>
    public static IEnumerable<string> LeavesOf(DataStream stream) =>
        Places(stream).Where(place => place.Node is JsonValue).Select(place => place.Path).Distinct();

    public static IEnumerable<JsonNode> At(DataStream stream, string path) =>
        Places(stream).Where(place => place.Path == path).Select(place => place.Node);

    /// <summary>A copy of a message in which <paramref name="change"/> has worked on all nodes at a path.</summary>
    public static DataStream Changed(DataStream stream, string path, Action<JsonNode[]> change)
    {
        if (stream is not MessageStream { Json: { } json })
        {
            return stream;
        }

        // Through the text, as a device would send it, so that a packed waveform becomes a list.
        var copy = new MessageStream(JsonNode.Parse(json.ToJsonString()));
        JsonNode[] nodes = [.. At(copy, path)];
        if (nodes.Length == 0)
        {
            return stream;
        }

        change(nodes);
        return copy;
    }

    private static IEnumerable<Place> Places(DataStream stream) => stream is MessageStream message ? Below(message.Json, "") : [];

    private static IEnumerable<Place> Below(JsonNode? node, string path) => node switch
    {
        null => [],
        JsonObject fields => fields.SelectMany(field => Below(field.Value, path.Length == 0 ? field.Key : $"{path}.{field.Key}"))
            .Prepend(new Place(path, node)),
        JsonArray items => items.SelectMany(item => Below(item, $"{path}[]")).Prepend(new Place(path, node)),
        _ => [new Place(Message.Unpacked(node) is null ? path : $"{path}[]", node)],
    };

    private sealed record Place(string Path, JsonNode Node);
}
