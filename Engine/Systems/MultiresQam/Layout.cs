using TestBench.Engine.Coding;

namespace TestBench.Engine.Systems.MultiresQam;

/// <summary>The packets of one frame that share a stream and a code.</summary>
/// <param name="Name">The stream and the layer's place in it, such as D1-2.</param>
/// <param name="Stream">1 or 2.</param>
/// <param name="Code">raw, sub (Reed-Solomon) or main (that and the convolutional code).</param>
internal sealed record Layer(string Name, int Stream, string Code, int Packets)
{
    public int Bytes => Packets * TransportPacket.Length;
}

/// <summary>The layers of a frame, in the order of the transmitter's input.</summary>
internal static class Layout
{
    public const string Accepts = "FOUR, THREE, or layers as stream/code/packets, such as 1/main/10+2/raw/18";

    private const int MostPackets = 255;

    public static Layer[] Parse(string text)
    {
        List<Layer> layers = [];
        string spelled = text.ToUpperInvariant() switch
        {
            "FOUR" => "1/main/10+1/sub/20+2/main/10+2/sub/20",
            "THREE" => "1/main/5+1/sub/10+2/main/10",
            _ => text,
        };
        foreach (string part in spelled.Split('+'))
        {
            if (part.Trim().Split('/') is not [("1" or "2") and var digit, ("raw" or "sub" or "main") and var code, var count]
                || !int.TryParse(count, out int packets) || packets is < 1 or > MostPackets)
            {
                throw new InputException($"layout: '{part}' is no layer. Write the stream (1 or 2), the code (raw, sub or main) "
                    + $"and 1 to {MostPackets} packets, as in 1/main/10");
            }

            int stream = digit[0] - '0';
            layers.Add(new Layer($"D{stream}-{layers.Count(layer => layer.Stream == stream) + 1}", stream, code, packets));
        }

        return [.. layers];
    }
}
