using System.Text.Json.Nodes;
using TestBench.Engine.Coding;
using TestBench.Engine.Functions;

namespace TestBench.Engine.Systems.TdmaSubslots;

/// <summary>What one slave station sends in one slot.</summary>
/// <param name="Messages">One for each sub-area; null where it is idle.</param>
internal sealed record Burst(int Station, byte[]?[] Messages)
{
    public const int AreaKbps = 64;
    public const int SlotsPerFrame = 4;
    public const int SlotBits = 384;
    public const int FrameBits = SlotsPerFrame * SlotBits;
    public const int NominalStart = 12;
    public const int MostSubAreas = 8;
    public const int Stations = 1 << StationBits;

    // The control field: the station, log2 of the number of sub-areas, a flag for each sub-area in use, and a check.
    public const int StationBits = 6;
    public const int DivisionBits = 2;
    public const int CheckBits = 8;

    // Where each field starts, in bits from the start of the burst.
    public const int ControlStart = 16;
    public const int AreaStart = 40;
    public const int AreaBits = 256;
    public const int MonitorStart = AreaStart + AreaBits;
    public const int Length = MonitorStart + (CheckBits * MostSubAreas);

    public static IReadOnlyList<int> RatesKbps { get; } = [32, 16, 8];

    public static byte[] UniqueWord { get; } = Bits.FromHex("EB90");

    public static Crc Check { get; } = new(CheckBits, 0x07, initial: 0xFF);

    public int RateKbps => AreaKbps / Messages.Length;

    public int MessageBits => AreaBits / Messages.Length;

    /// <summary>The input of <c>build</c>.</summary>
    public JsonObject ToRequest() => ToJson(Messages.Select(bits => bits is null ? null : (JsonNode)Bits.Format(bits)));

    /// <summary>One slot of the answer of <c>receive</c>.</summary>
    /// <param name="intact">Whether the monitor byte of a sub-area matched.</param>
    public JsonObject ToDelivery(Func<int, bool> intact) => ToJson(Messages.Select((bits, subArea) =>
        bits is null ? null : new JsonObject { ["bits"] = Bits.Format(bits), ["ok"] = intact(subArea) }));

    private JsonObject ToJson(IEnumerable<JsonNode?> messages) =>
        new() { ["station"] = Station, ["rate"] = RateKbps, ["messages"] = Message.List(messages) };
}
