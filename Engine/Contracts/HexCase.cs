using System.Text.Json;
using System.Text.Json.Nodes;
using TestBench.Engine.Functions;

namespace TestBench.Engine.Contracts;

/// <summary>Hexadecimal text in an answer, which a device may write in either case. The references write capitals.</summary>
internal static class HexCase
{
    public static Freedom IsFreeAt(string path) => Freedom.Of(
        "lower-case", $"`{path}` may be in either case", (_, good) => Respelt(good, path, text => text.ToLowerInvariant()));

    public static DataStream InCapitals(DataStream answer, string path) => Respelt(answer, path, text => text.ToUpperInvariant());

    private static DataStream Respelt(DataStream message, string path, Func<string, string> respell)
    {
        void RespellAll(JsonNode[] nodes)
        {
            foreach (var text in nodes.Where(node => node.GetValueKind() == JsonValueKind.String))
            {
                text.ReplaceWith(respell(text.GetValue<string>()));
            }
        }

        return MessagePaths.Changed(message, path, RespellAll);
    }
}
