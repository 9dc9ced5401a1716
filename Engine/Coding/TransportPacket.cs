using System.Text.Json.Nodes;
using TestBench.Engine.Functions;

namespace TestBench.Engine.Coding;

/// <summary>A packet of 188 bytes as a receiver hands it on.</summary>
/// <param name="Good">The Reed-Solomon decoder accepted it.</param>
internal sealed record TransportPacket(byte[] Data, bool Good)
{
    public const int Length = 188;
    public const int CodedLength = 204;

    /// <summary>Decodes a word of RS(204,188). One with too many errors is handed on as it came.</summary>
    public static TransportPacket Correct(byte[] word)
    {
        byte[] corrected = [.. word];
        bool good = ReedSolomon.Dvb.Correct<byte>(corrected) is not null;
        return new TransportPacket(corrected[..Length], good);
    }

    public static TransportPacket Read(Message packet) => packet["data"].Bytes() is { Length: Length } data
        ? new TransportPacket(data, packet["good"].Flag())
        : throw packet["data"].Mismatch($"{Length} bytes");

    public JsonNode ToJson() => new JsonObject { ["data"] = Convert.ToHexString(Data), ["good"] = Good };
}
