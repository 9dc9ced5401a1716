using TestBench.Engine.Coding;
using static TestBench.Engine.Systems.DigitalLoop.BurstFormat;

namespace TestBench.Engine.Systems.DigitalLoop;

internal readonly record struct ReceivedFrame(LoopFrame Frame, bool ParityOk);

/// <summary>Turns a frame into the bits of a burst and back. Their order is words, signalling bits, parity.</summary>
internal class FrameCodec
{
    public BitOrder WordOrder { get; init; } = BitOrder.MsbFirst;

    public virtual byte[] Pack(LoopFrame frame, BurstFormat format)
    {
        int[] words = [frame.Word1, frame.Word2];
        byte[] signals = [(byte)frame.Signal1, (byte)frame.Signal2];
        byte[] fields = [.. Bits.FromWords(words.AsSpan(0, format.Words), WordBits, WordOrder), .. signals[..format.Signals]];
        return format.HasParity ? [.. fields, ParityBit(fields, format)] : fields;
    }

    public virtual ReceivedFrame Unpack(byte[] bits, BurstFormat format)
    {
        int signalsStart = WordBits * format.Words;
        int[] words = Bits.ToWords(bits.AsSpan(0, signalsStart), WordBits, WordOrder);
        var signals = bits.AsSpan(signalsStart, format.Signals);
        var frame = format.Carried(new LoopFrame(words[0], words[^1], signals[0], signals[^1]));
        return new ReceivedFrame(frame, ParityOk: !format.HasParity || bits[^1] == ParityBit(bits.AsSpan(..^1), format));
    }

    protected virtual byte ParityBit(ReadOnlySpan<byte> fields, BurstFormat format)
    {
        int evenParity = fields.Count((byte)1) % 2;
        return (byte)(format.Parity == BurstParity.Odd ? 1 - evenParity : evenParity);
    }
}
