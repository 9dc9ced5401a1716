using TestBench.Engine.Coding;
using TestBench.Engine.Coding.Viterbi;

namespace TestBench.Engine.Systems.MultiresQam;

/// <summary>Unequal error protection: each packet is coded on its own, as strongly as its layer asks.</summary>
internal class LayerCodec
{
    private const int TailBits = 6;
    private const int TrellisBits = 2 * ((8 * TransportPacket.CodedLength) + TailBits);

    private static readonly Puncturer Half = new("11");
    private static readonly Puncturer TwoThirds = new("1101");
    private static readonly Puncturer ThreeQuarters = new("110110");

    /// <param name="order">The frame's m, which sets the trellis rate of D2 ([0268]).</param>
    public static int BitsPerPacket(Layer layer, int order) => layer.Code switch
    {
        LayerCode.Raw => 8 * TransportPacket.Length,
        LayerCode.Sub => 8 * TransportPacket.CodedLength,
        _ => RateOf(layer, order).SentLength(TrellisBits),
    };

    public static byte[] Encode(byte[] packet, Layer layer, int order)
    {
        byte[] bits = Bits.FromBytes(layer.Code == LayerCode.Raw ? packet : ReedSolomon.Dvb.Encode<byte>(packet));
        return layer.Code == LayerCode.Main
            ? RateOf(layer, order).Puncture<byte>(ConvolutionalCode.K7.Encode(bits, terminated: true))
            : bits;
    }

    /// <summary>A raw packet has no check, so it is never flagged good.</summary>
    public virtual TransportPacket Decode(float[] soft, Layer layer, int order)
    {
        byte[] bits = layer.Code == LayerCode.Main
            ? SoftViterbi.Decode(ConvolutionalCode.K7, RateOf(layer, order).Depuncture(soft, TrellisBits), terminated: true)
            : Bits.FromSoft(soft);
        byte[] bytes = Bits.ToBytes(bits);
        return layer.Code == LayerCode.Raw ? new TransportPacket(bytes, Good: false) : TransportPacket.Correct(bytes);
    }

    private static Puncturer RateOf(Layer layer, int order) => (layer.Stream, order) switch
    {
        (2, 32) => TwoThirds,
        (2, 64) => ThreeQuarters,
        _ => Half,
    };
}
