using System.Runtime.CompilerServices;
using MathNet.Numerics;
using TestBench.Engine.Coding;

namespace TestBench.Engine.Systems.DabMultires;

/// <summary>DAB's DQPSK for stream 1, with the overlay of stream 2 on the symbols that carry CIFs.</summary>
internal class Modulator
{
    // The phase step of the bit pairs 00, 01, 10 and 11, in eighths of a turn.
    private static readonly int[] Steps = [1, 7, 3, 5];

    public OverlayMapper Mapper { get; init; } = new();

    /// <param name="bits">For each frame, four CIFs of stream 1 and then four of stream 2.</param>
    public Complex32[] Modulate(byte[] bits, byte[] fic, Overlay overlay)
    {
        Bits.RequireMultiple(bits.Length, ModeOne.FrameBits, "frame");
        int frames = bits.Length / ModeOne.FrameBits;
        var samples = new Complex32[frames * ModeOne.FrameSamples];
        var factors = Mapper.Factors(overlay);
        for (int frame = 0; frame < frames; frame++)
        {
            var streams = bits.AsSpan(frame * ModeOne.FrameBits, ModeOne.FrameBits);
            var afterNull = samples.AsSpan((frame * ModeOne.FrameSamples) + ModeOne.NullSamples);
            ModulateFrame([.. fic, .. streams[..ModeOne.StreamBits]], streams[ModeOne.StreamBits..], factors, afterNull);
        }

        return samples;
    }

    /// <summary>Moves the cells of a symbol that carries CIFs. The differential recursion never sees the result.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected virtual void AddOverlay(Complex32[] cells, int symbol, ReadOnlySpan<byte> secondStream, Complex32[] factors)
    {
        if (symbol < ModeOne.FirstCifSymbol)
        {
            return;
        }

        var bits = secondStream[((symbol - ModeOne.FirstCifSymbol) * ModeOne.BitsPerSymbol)..];
        for (int cell = 0; cell < cells.Length; cell++)
        {
            cells[cell] *= factors[PairOf(cell, bits)];
        }
    }

    private static int PairOf(int cell, ReadOnlySpan<byte> symbolBits) =>
        (2 * symbolBits[cell]) + symbolBits[cell + ModeOne.Carriers];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Advance(int[] eighths, ReadOnlySpan<byte> symbolBits)
    {
        for (int cell = 0; cell < eighths.Length; cell++)
        {
            eighths[cell] = (eighths[cell] + Steps[PairOf(cell, symbolBits)]) % 8;
        }
    }

    /// <param name="dabBits">What any DAB receiver reads: the FIC, and then stream 1.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ModulateFrame(byte[] dabBits, ReadOnlySpan<byte> secondStream, Complex32[] factors, Span<Complex32> samples)
    {
        int length = ModeOne.Ofdm.SymbolLength;
        var points = ModeOne.Eighths;
        int[] eighths = [.. ModeOne.ReferencePhases];
        var cells = new Complex32[ModeOne.Carriers];
        for (int symbol = 0; symbol < ModeOne.Symbols; symbol++)
        {
            if (symbol > 0)
            {
                Advance(eighths, dabBits.AsSpan((symbol - 1) * ModeOne.BitsPerSymbol));
            }

            for (int cell = 0; cell < cells.Length; cell++)
            {
                cells[cell] = points[eighths[cell]];
            }

            AddOverlay(cells, symbol, secondStream, factors);
            ModeOne.Ofdm.Modulate(cells, samples.Slice(symbol * length, length));
        }
    }
}
