using MathNet.Numerics;
using TestBench.Engine.Coding;
using TestBench.Engine.Dsp;
using TestBench.Engine.Modulation;

namespace TestBench.Engine.Systems.MultiresQam;

/// <summary>Deals the coded layers of a frame out to the streams D1 and D2 of its symbols, and collects them again.</summary>
internal class Payload
{
    public LayerCodec Codec { get; init; } = new();

    /// <param name="bytes">The packets of all layers. With m = 4 those of D2 are not sent.</param>
    public Complex32[] Map(byte[] bytes, Layer[] layout, FrameHeader header)
    {
        List<byte>[] streams = [[], []];
        int next = 0;
        foreach (var layer in layout)
        {
            foreach (byte[] packet in bytes[next..(next += layer.Bytes)].Chunk(TransportPacket.Length))
            {
                streams[layer.Stream - 1].AddRange(LayerCodec.Encode(packet, layer, header.Order));
            }
        }

        int count = header.PayloadSymbols, fineBits = header.FineBitsPerSymbol;
        int[] coarse = Words(streams[0], 2, count), fine = fineBits > 0 ? Words(streams[1], fineBits, count) : new int[count];
        var set = new ShiftedQam(header.Order, header.Shift);
        Complex32[] syncPoints = [.. Enumerable.Range(0, 4).Select(set.SyncPoint)], symbols = new Complex32[count];
        for (int k = 0, taken = 0; k < count; taken += TakesFineBits(header, k++) ? 1 : 0)
        {
            symbols[k] = header.IsSlot(k) ? syncPoints[coarse[k]] : set.Points[(coarse[k] << fineBits) | fine[taken]];
        }

        return symbols;
    }

    /// <summary>The packets of each layer; null for one that the mode does not carry.</summary>
    public TransportPacket[]?[] Demap(ReceivedFrame frame, Layer[] layout)
    {
        var header = frame.Header;
        float[] soft = new ShiftedQam(header.Order, header.Shift).SoftBits(frame.Symbols);
        if (frame.Weights is { } weights)
        {
            SoftDemapper.Weigh(soft, weights);
        }

        int fineBits = header.FineBitsPerSymbol;
        float[][] streams = [new float[2 * header.PayloadSymbols], new float[fineBits * header.PayloadSymbols]];
        for (int k = 0, taken = 0; k < header.PayloadSymbols; taken += TakesFineBits(header, k++) ? 1 : 0)
        {
            var symbol = soft.AsSpan(k * (2 + fineBits), 2 + fineBits);
            symbol[..2].CopyTo(streams[0].AsSpan(2 * k));
            symbol[2..].CopyTo(streams[1].AsSpan(fineBits * taken));
        }

        int[] read = [0, 0];
        TransportPacket NextPacket(Layer layer)
        {
            int length = LayerCodec.BitsPerPacket(layer, header.Order), stream = layer.Stream - 1;
            read[stream] += length;
            return Codec.Decode(Padding.Slice<float>(streams[stream], read[stream] - length, length), layer, header.Order);
        }

        // A packet beyond the frame's end would be all zeros, which is a codeword.
        bool Carries(Layer layer) => read[layer.Stream - 1] + (layer.Packets * LayerCodec.BitsPerPacket(layer, header.Order))
            <= streams[layer.Stream - 1].Length;
        return Array.ConvertAll(layout, layer =>
            Carries(layer) ? Enumerable.Repeat(layer, layer.Packets).Select(NextPacket).ToArray() : null);
    }

    protected virtual bool TakesFineBits(FrameHeader header, int symbol) => !header.IsSlot(symbol);

    private static int[] Words(List<byte> stream, int width, int count)
    {
        while (stream.Count < width * count)
        {
            stream.AddRange(Overhead.PnBits);
        }

        return Bits.ToWords(stream.ToArray(), width);
    }
}
