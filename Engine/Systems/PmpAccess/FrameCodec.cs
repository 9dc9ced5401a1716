using System.Runtime.CompilerServices;
using MathNet.Numerics;
using TestBench.Engine.Channels;
using TestBench.Engine.Coding;
using TestBench.Engine.Coding.Viterbi;
using TestBench.Engine.Dsp;
using TestBench.Engine.Modulation;

namespace TestBench.Engine.Systems.PmpAccess;

/// <summary>
/// One K = 7 encoder and decoder for all five types: punctured onto QPSK, or as a pragmatic trellis code on PSK.
/// </summary>
internal sealed record FrameCodec
{
    private const int Cosets = 4;

    private static readonly ConvolutionalCode Code = ConvolutionalCode.K7;
    private static readonly Constellation Qpsk = Constellation.FromPoints(
        Samples.Scaled([new(1, 1), new(1, -1), new(-1, 1), new Complex32(-1, -1)], Math.Sqrt(0.5)));

    public static Complex32[] Preamble { get; } = Constellation.Psk(2).MapBits(Bits.FromHex("FE041851"));

    public static int FrameSymbols => Preamble.Length + LinkType.DataSymbols;

    public Func<LinkType, string?> Puncturing { get; init; } = type => type.Puncturing;

    /// <summary>What the decoder is given of the symbols.</summary>
    public Func<Complex32[], LinkType, Complex32[]> Quantiser { get; init; } = (symbols, _) => symbols;

    /// <summary>The points that a type sends, in any order.</summary>
    public static Constellation PointsOf(LinkType type) =>
        type.UncodedBits == 0 ? Qpsk : Constellation.Psk(Cosets << type.UncodedBits);

    /// <summary>Whole frames, each with its preamble.</summary>
    public Complex32[] Encode(byte[] bits, LinkType type)
    {
        var points = type.UncodedBits == 0 ? [] : TrellisPoints(type);
        List<Complex32> symbols = new(bits.Length / type.PayloadBits * FrameSymbols);
        foreach (byte[] payload in bits.Chunk(type.PayloadBits))
        {
            symbols.AddRange(Preamble);
            symbols.AddRange(Puncturing(type) is { } pattern
                ? Qpsk.MapBits(new Puncturer(pattern).Puncture<byte>(Code.Encode(payload, terminated: true)))
                : EncodeTrellis(payload, type.UncodedBits, points));
        }

        return [.. symbols];
    }

    /// <param name="symbols">One frame's data symbols, at unit amplitude.</param>
    public byte[] Decode(Complex32[] symbols, LinkType type)
    {
        symbols = Quantiser(symbols, type);
        return Puncturing(type) is { } pattern
            ? SoftViterbi.Decode(
                Code, new Puncturer(pattern).Depuncture(Samples.Interleaved(symbols), 2 * (type.PayloadBits + Code.Memory)),
                terminated: true)
            : DecodeTrellis(symbols, type);
    }

    // Indexed by the uncoded bits and then XY; each part is Gray-coded.
    private static Complex32[] TrellisPoints(LinkType type) =>
        [.. Enumerable.Range(0, Cosets << type.UncodedBits).Select(label => Phase.Phasor(
        Math.Tau * ((Cosets * Constellation.Gray(label / Cosets)) + Constellation.Gray(label % Cosets))
            / (Cosets << type.UncodedBits)))];

    // Each symbol takes its uncoded bits and then one bit for the encoder, which in the tail is a zero.
    private static Complex32[] EncodeTrellis(byte[] payload, int uncodedBits, Complex32[] points)
    {
        int[] uncoded = new int[LinkType.DataSymbols];
        byte[] coded = new byte[LinkType.DataSymbols];
        for (int k = 0, next = 0; k < coded.Length; k++)
        {
            uncoded[k] = (int)Bits.Read(payload.AsSpan(next, uncodedBits));
            next += uncodedBits;
            coded[k] = k < coded.Length - Code.Memory ? payload[next++] : (byte)0;
        }

        return [.. Code.EncodeToWords(coded).Zip(uncoded, (pair, high) => points[(Cosets * high) + pair])];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static byte[] DecodeTrellis(Complex32[] symbols, LinkType type)
    {
        var points = TrellisPoints(type);
        ushort[] costs = new ushort[Cosets * symbols.Length];
        byte[] nearest = new byte[costs.Length];
        Span<float> best = stackalloc float[Cosets];
        for (int k = 0; k < symbols.Length; k++)
        {
            for (int pair = 0; pair < Cosets; pair++)
            {
                // A coset is one point, its opposite and, in 16PSK, the two at right angles to them.
                var turned = symbols[k] * points[pair].Conjugate();
                float along = Math.Abs(turned.Real), across = type.UncodedBits == 2 ? Math.Abs(turned.Imaginary) : 0;
                int behind = float.IsNegative(turned.Real) ? 1 : 0, below = float.IsNegative(turned.Imaginary) ? 1 : 0;
                best[pair] = float.MaxNative(along, across);
                nearest[(Cosets * k) + pair] = (byte)(type.UncodedBits == 1 ? behind : along >= across ? 3 * behind : 1 + below);
            }

            float top = float.MaxNative(float.MaxNative(best[0], best[1]), float.MaxNative(best[2], best[3]));
            for (int pair = 0; pair < Cosets; pair++)
            {
                costs[(Cosets * k) + pair] = (ushort)Math.Clamp((int)((top - best[pair]) * 64 * points.Length), 0, 1023);
            }
        }

        var decoder = new ViterbiDecoder(Code, symbols.Length, startsInZeroState: true);
        decoder.Advance(costs);
        byte[] coded = decoder.TraceBack(endState: 0), pairs = Code.EncodeToWords(coded), payload = new byte[type.PayloadBits];
        for (int k = 0, next = 0; k < symbols.Length; k++)
        {
            Bits.Write(payload.AsSpan(next, type.UncodedBits), nearest[(Cosets * k) + pairs[k]]);
            next += type.UncodedBits;
            if (k < symbols.Length - Code.Memory)
            {
                payload[next++] = coded[k];
            }
        }

        return payload;
    }
}
