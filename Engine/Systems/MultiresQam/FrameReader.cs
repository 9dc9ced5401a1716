using System.Text.Json.Nodes;
using TestBench.Engine.Coding;
using TestBench.Engine.Functions;

namespace TestBench.Engine.Systems.MultiresQam;

/// <summary>Sets the demapper to the mode that each frame's own header names, and reports that mode and the packets.</summary>
internal class FrameReader
{
    public virtual JsonObject Report(ReceivedFrame[] frames, Layer[] layout, Payload payload)
    {
        JsonNode ReportOf(ReceivedFrame frame) => new JsonObject
        {
            ["m"] = frame.Header.Order,
            ["n"] = frame.Header.Shift,
            ["layers"] = Message.List(payload.Demap(frame, layout).Select(LayerReport)),
        };

        return new JsonObject { ["frames"] = Message.List(frames.Select(ReportOf)) };
    }

    private static JsonNode LayerReport(TransportPacket[]? packets) =>
        packets is null ? (JsonNode)"absent" : Message.List(packets.Select(packet => packet.ToJson()));
}
