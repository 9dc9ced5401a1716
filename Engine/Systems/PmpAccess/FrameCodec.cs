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
internal class FrameCodec
{
    private const int Cosets = 4;

    // A branch cost is a loss of correlation in steps of 1/64 for each point of the constellation, held in ten bits.
    private const int CostStepsPerPoint = 64;
    private const int HighestCost = 1023;

    private static readonly ConvolutionalCode Code = ConvolutionalCode.K7;
    private static readonly Constellation Qpsk = Constellation.FromPoints(
        Samples.Scaled([new(1, 1), new(1, -1), new(-1, 1), new Complex32(-1, -1)], Math.Sqrt(0.5)));

    public static Complex32[] Preamble { get; } = Constellation.Psk(2).MapBits(Bits.FromHex("FE041851"));

    public static int FrameSymbols => Preamble.Length + LinkType.DataSymbols;

    /// <summary>The points that a type sends, in any order.</summary>
    public static Constellation PointsOf(LinkType type) =>
        type.UncodedBits == 0 ? Qpsk : Constellation.Psk(Cosets << type.UncodedBits);

    /// <summary>Whole frames, each with its preamble.</summary>
    public virtual Complex32[] Encode(byte[] bits, LinkType type)
    {
        var points = type.UncodedBits == 0 ? [] : TrellisPoints(type);
        var puncturer = type.Puncturing is { } pattern ? new Puncturer(pattern) : null;
        var symbols = new Complex32[bits.Length / type.PayloadBits * FrameSymbols];
        foreach (var (frame, payload) in bits.Chunk(type.PayloadBits).Index())
        {
            var data = puncturer is null
                ? EncodeTrellis(payload, type.UncodedBits, points)
                : Qpsk.MapBits(puncturer.Puncture<byte>(Code.Encode(payload, terminated: true)));
            Preamble.CopyTo(symbols, frame * FrameSymbols);
            data.CopyTo(symbols, (frame * FrameSymbols) + Preamble.Length);
        }

        return symbols;
    }

    /// <param name="symbols">One frame's data symbols, at unit amplitude.</param>
    public virtual byte[] Decode(Complex32[] symbols, LinkType type)
    {
        if (type.Puncturing is not { } pattern)
        {
            return DecodeTrellis(symbols, type);
        }

        int codedBits = 2 * (type.PayloadBits + Code.Memory);
        float[] soft = new Puncturer(pattern).Depuncture(Samples.Interleaved(symbols), codedBits);
        return SoftViterbi.Decode(Code, soft, terminated: true);
    }

    // Indexed by the uncoded bits and then XY; each part is Gray-coded.
    private static Complex32[] TrellisPoints(LinkType type)
    {
        var points = new Complex32[Cosets << type.UncodedBits];
        for (int label = 0; label < points.Length; label++)
        {
            int place = (Cosets * Constellation.Gray(label / Cosets)) + Constellation.Gray(label % Cosets);
            points[label] = Phase.Phasor(Math.Tau * place / points.Length);
        }

        return points;
    }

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

        byte[] pairs = Code.EncodeToWords(coded);
        var symbols = new Complex32[pairs.Length];
        for (int k = 0; k < symbols.Length; k++)
        {
            symbols[k] = points[(Cosets * uncoded[k]) + pairs[k]];
        }

        return symbols;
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
                var match = NearestInCoset(symbols[k] * points[pair].Conjugate(), type.UncodedBits);
                best[pair] = match.Correlation;
                nearest[(Cosets * k) + pair] = match.UncodedBits;
            }

            float top = float.MaxNative(float.MaxNative(best[0], best[1]), float.MaxNative(best[2], best[3]));
            for (int pair = 0; pair < Cosets; pair++)
            {
                int cost = (int)((top - best[pair]) * CostStepsPerPoint * points.Length);
                costs[(Cosets * k) + pair] = (ushort)Math.Clamp(cost, 0, HighestCost);
            }
        }

        var decoder = new ViterbiDecoder(Code, symbols.Length, startsInZeroState: true);
        decoder.Advance(costs);
        byte[] coded = decoder.TraceBack(endState: 0);
        byte[] pairs = Code.EncodeToWords(coded);
        byte[] payload = new byte[type.PayloadBits];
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

    // A coset is one point, its opposite and, in 16PSK, the two at right angles to them. The first has been turned to 1.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static CosetMatch NearestInCoset(Complex32 turned, int uncodedBits)
    {
        float along = Math.Abs(turned.Real);
        bool isOpposite = float.IsNegative(turned.Real);
        if (uncodedBits == 1)
        {
            return new CosetMatch(along, isOpposite ? (byte)1 : (byte)0);
        }

        float across = Math.Abs(turned.Imaginary);
        if (along >= across)
        {
            return new CosetMatch(along, isOpposite ? (byte)0b11 : (byte)0b00);
        }

        return new CosetMatch(across, float.IsNegative(turned.Imaginary) ? (byte)0b10 : (byte)0b01);
    }

    private readonly record struct CosetMatch(float Correlation, byte UncodedBits);
}
