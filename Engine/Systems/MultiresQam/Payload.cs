using MathNet.Numerics;
using TestBench.Engine.Coding;
using TestBench.Engine.Modulation;

namespace TestBench.Engine.Systems.MultiresQam;

/// <summary>Deals the coded layers of a frame out to the streams D1 and D2 of its symbols, and collects them again.</summary>
internal class Payload
{
    /// <summary>D1 picks the quadrant.</summary>
    public const int CoarseBitsPerSymbol = 2;

    private const int Quadrants = 1 << CoarseBitsPerSymbol;

    public LayerCodec Codec { get; init; } = new();

    /// <param name="bytes">The packets of all layers. With m = 4 those of D2 are not sent.</param>
    public Complex32[] Map(byte[] bytes, Layer[] layout, FrameHeader header)
    {
        int count = header.PayloadSymbols;
        int fineBits = header.FineBitsPerSymbol;
        var streams = CodedStreams(bytes, layout, header.Order);
        int[] coarse = Words(streams[0], CoarseBitsPerSymbol, count);
        int[] fine = fineBits > 0 ? Words(streams[1], fineBits, count) : new int[count];

        var set = new ShiftedQam(header.Order, header.Shift);
        Complex32[] syncPoints = [.. Enumerable.Range(0, Quadrants).Select(set.SyncPoint)];
        var symbols = new Complex32[count];
        int fineWords = 0;
        for (int k = 0; k < count; k++)
        {
            symbols[k] = header.IsSlot(k) ? syncPoints[coarse[k]] : set.Points[(coarse[k] << fineBits) | fine[fineWords]];
            fineWords += TakesFineBits(header, k) ? 1 : 0;
        }

        return symbols;
    }

    /// <summary>The packets of each layer; null for one that the mode does not carry.</summary>
    public TransportPacket[]?[] Demap(ReceivedFrame frame, Layer[] layout)
    {
        int order = frame.Header.Order;
        var unread = SoftStreams(frame);
        var layers = new TransportPacket[]?[layout.Length];
        foreach (var (index, layer) in layout.Index())
        {
            ref var stream = ref unread[layer.Stream - 1];
            int packetBits = LayerCodec.BitsPerPacket(layer, order);
            int layerBits = layer.Packets * packetBits;

            // A packet beyond the frame's end would be all zeros, which is a codeword.
            if (layerBits <= stream.Length)
            {
                layers[index] = [.. stream[..layerBits].Chunk(packetBits).Select(soft => Codec.Decode(soft, layer, order))];
                stream = stream[layerBits..];
            }
        }

        return layers;
    }

    protected virtual bool TakesFineBits(FrameHeader header, int symbol) => !header.IsSlot(symbol);

    // The bits of D1 and those of D2.
    private static List<byte>[] CodedStreams(byte[] bytes, Layer[] layout, int order)
    {
        List<byte>[] streams = [[], []];
        int start = 0;
        foreach (var layer in layout)
        {
            foreach (byte[] packet in bytes[start..(start + layer.Bytes)].Chunk(TransportPacket.Length))
            {
                streams[layer.Stream - 1].AddRange(LayerCodec.Encode(packet, layer, order));
            }

            start += layer.Bytes;
        }

        return streams;
    }

    private static int[] Words(List<byte> stream, int width, int count)
    {
        while (stream.Count < width * count)
        {
            stream.AddRange(Overhead.PnBits);
        }

        return Bits.ToWords(stream.ToArray(), width);
    }

    // The soft bits of D1 and those of D2.
    private float[][] SoftStreams(ReceivedFrame frame)
    {
        var header = frame.Header;
        float[] soft = new ShiftedQam(header.Order, header.Shift).SoftBits(frame.Symbols);
        if (frame.Weights is { } weights)
        {
            SoftDemapper.Weigh(soft, weights);
        }

        int fineBits = header.FineBitsPerSymbol;
        int symbolBits = CoarseBitsPerSymbol + fineBits;
        float[] coarse = new float[CoarseBitsPerSymbol * header.PayloadSymbols];
        float[] fine = new float[fineBits * header.PayloadSymbols];
        int fineWords = 0;
        for (int k = 0; k < header.PayloadSymbols; k++)
        {
            var symbol = soft.AsSpan(k * symbolBits, symbolBits);
            symbol[..CoarseBitsPerSymbol].CopyTo(coarse.AsSpan(CoarseBitsPerSymbol * k));
            symbol[CoarseBitsPerSymbol..].CopyTo(fine.AsSpan(fineBits * fineWords));
            fineWords += TakesFineBits(header, k) ? 1 : 0;
        }

        return [coarse, fine];
    }
}
