using TestBench.Engine.Coding;
using TestBench.Engine.Coding.Viterbi;

namespace TestBench.Engine.Systems.MultiresQam;

/// <summary>Unequal error protection: each packet is coded on its own, as strongly as its layer asks.</summary>
internal class LayerCodec
{
    private const int TrellisBits = 2 * ((8 * TransportPacket.CodedLength) + 6);

    private static readonly Puncturer Half = new("11"), TwoThirds = new("1101"), ThreeQuarters = new("110110");

    /// <param name="order">The frame's m, which sets the trellis rate of D2 ([0268]).</param>
    public static int BitsPerPacket(Layer layer, int order) => layer.Code switch
    {
        "raw" => 8 * TransportPacket.Length,
        "sub" => 8 * TransportPacket.CodedLength,
        _ => RateOf(layer, order).SentLength(TrellisBits),
    };

    public static byte[] Encode(byte[] packet, Layer layer, int order)
    {
        byte[] bits = Bits.FromBytes(layer.Code == "raw" ? packet : ReedSolomon.Dvb.Encode<byte>(packet));
        return layer.Code == "main"
            ? RateOf(layer, order).Puncture<byte>(ConvolutionalCode.K7.Encode(bits, terminated: true))
            : bits;
    }

    /// <summary>A raw packet has no check, so it is never flagged good.</summary>
    public virtual TransportPacket Decode(float[] soft, Layer layer, int order)
    {
        byte[] bytes = Bits.ToBytes(layer.Code == "main"
            ? SoftViterbi.Decode(ConvolutionalCode.K7, RateOf(layer, order).Depuncture(soft, TrellisBits), terminated: true)
            : Bits.FromSoft(soft));
        return layer.Code == "raw" ? new TransportPacket(bytes, Good: false) : TransportPacket.Correct(bytes);
    }

    private static Puncturer RateOf(Layer layer, int order) => (layer.Stream, order) switch
    {
        (2, 32) => TwoThirds,
        (2, 64) => ThreeQuarters,
        _ => Half,
    };
}
