using TestBench.Engine.Coding;
using TestBench.Engine.Text;

namespace TestBench.Engine.Systems.MultiresQam;

internal enum LayerCode
{
    Raw,

    /// <summary>Reed-Solomon.</summary>
    Sub,

    /// <summary>Reed-Solomon and the convolutional code.</summary>
    Main,
}

/// <summary>The packets of one frame that share a stream and a code.</summary>
/// <param name="Name">The stream and the layer's place in it, such as D1-2.</param>
/// <param name="Stream">1 or 2.</param>
internal sealed record Layer(string Name, int Stream, LayerCode Code, int Packets)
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
            string[] fields = part.Trim().Split('/');
            if (fields is not ["1" or "2", _, _]
                || !Words.TryParse(fields[1], out LayerCode code)
                || !int.TryParse(fields[2], out int packets)
                || packets is < 1 or > MostPackets)
            {
                throw new InputException($"layout: '{part}' is no layer. Write the stream (1 or 2), the code (raw, sub or main) "
                    + $"and 1 to {MostPackets} packets, as in 1/main/10");
            }

            int stream = fields[0] == "1" ? 1 : 2;
            layers.Add(new Layer($"D{stream}-{layers.Count(layer => layer.Stream == stream) + 1}", stream, code, packets));
        }

        return [.. layers];
    }
}
