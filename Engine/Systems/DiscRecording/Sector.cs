using System.Text.Json.Nodes;
using TestBench.Engine.Functions;

namespace TestBench.Engine.Systems.DiscRecording;

/// <param name="Payload">Null while the data field is blank.</param>
internal sealed record Sector(int Address, byte[]? Payload)
{
    public static JsonArray ToJson(IEnumerable<Sector> sectors) => Message.List(sectors.Select(sector => new JsonObject
    {
        ["address"] = sector.Address,
        ["payload"] = sector.Payload is null ? null : Convert.ToHexString(sector.Payload),
    }));

    public static Sector[] ListIn(Message list) => Array.ConvertAll(list.Items(), sector =>
    {
        var payload = sector["payload"];
        return new Sector(sector["address"].Integer(0, ushort.MaxValue), payload.IsNull ? null : payload.Bytes());
    });
}
