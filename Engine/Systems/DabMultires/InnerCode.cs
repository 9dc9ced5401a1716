using System.Numerics.Tensors;
using TestBench.Engine.Coding;
using TestBench.Engine.Coding.Viterbi;

namespace TestBench.Engine.Systems.DabMultires;

/// <summary>The coding of DAB, from bytes to common interleaved frames (CIFs) whose start is one sub-channel.</summary>
internal class InnerCode
{
    public const int CifBits = 55296;

    private static readonly ConvolutionalCode Mother = new(7, "133", "171", "145", "133");

    /// <summary>The dispersal sequence, which also fills what no sub-channel uses.</summary>
    public static byte[] Prbs { get; } = Lfsr.Dab().Next(CifBits);

    /// <summary>One CIF for each whole logical frame; bytes left over are dropped.</summary>
    public byte[] Encode(byte[] bytes, ProtectionProfile profile)
    {
        byte[] bits = Bits.FromBytes(bytes);
        int frames = bits.Length / profile.DataBits;
        int size = profile.SentBits;
        byte[] subChannel = new byte[frames * size];
        byte[] cifs = new byte[frames * CifBits];
        for (int frame = 0; frame < frames; frame++)
        {
            byte[] dispersed = Disperse(bits.AsSpan(frame * profile.DataBits, profile.DataBits), frame);
            profile.Puncturer.Puncture<byte>(Mother.Encode(dispersed, terminated: true)).CopyTo(subChannel, frame * size);
        }

        subChannel = profile.TimeInterleaver.Interleave<byte>(subChannel);
        for (int frame = 0; frame < frames; frame++)
        {
            Prbs.CopyTo(cifs, frame * CifBits);
            subChannel.AsSpan(frame * size, size).CopyTo(cifs.AsSpan(frame * CifBits));
        }

        return cifs;
    }

    /// <summary>Every logical frame that has wholly left the deinterleaver: 15 fewer than there are CIFs.</summary>
    public byte[] Decode(float[] soft, ProtectionProfile profile)
    {
        Bits.RequireMultiple(soft.Length, CifBits, "CIF");
        int cifs = soft.Length / CifBits;
        int size = profile.SentBits;
        int startUp = profile.TimeInterleaver.Latency / size;
        float[] subChannel = new float[cifs * size];
        for (int cif = 0; cif < cifs; cif++)
        {
            soft.AsSpan(cif * CifBits, size).CopyTo(subChannel.AsSpan(cif * size));
        }

        subChannel = profile.TimeInterleaver.Deinterleave<float>(subChannel);
        List<byte> bytes = [];
        for (int cif = startUp; cif < cifs; cif++)
        {
            float[] coded = profile.Puncturer.Depuncture(subChannel.AsSpan(cif * size, size), profile.CodedBits);
            bytes.AddRange(Bits.ToBytes(Disperse(SoftViterbi.Decode(Mother, coded, terminated: true), cif - startUp)));
        }

        return [.. bytes];
    }

    /// <summary>The sequence starts afresh in every frame.</summary>
    protected virtual byte[] Disperse(ReadOnlySpan<byte> bits, int frame)
    {
        byte[] dispersed = new byte[bits.Length];
        TensorPrimitives.Xor<byte>(bits, Prbs.AsSpan(0, bits.Length), dispersed);
        return dispersed;
    }
}
