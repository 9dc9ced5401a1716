using System.Runtime.CompilerServices;
using MathNet.Numerics;
using TestBench.Engine.Coding;

namespace TestBench.Engine.Systems.DabMultires;

/// <summary>DAB's DQPSK for stream 1, with the overlay of stream 2 on the symbols that carry CIFs.</summary>
internal class Modulator
{
    // The phase step of the bit pairs 00, 01, 10 and 11, in eighths of a turn.
    private static readonly int[] Steps = [1, 7, 3, 5];

    /// <param name="bits">For each frame, four CIFs of stream 1 and then four of stream 2.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Complex32[] Modulate(byte[] bits, byte[] fic, Overlay overlay)
    {
        Bits.RequireMultiple(bits.Length, 2 * ModeOne.StreamBits, "frame");
        int frames = bits.Length / (2 * ModeOne.StreamBits), length = ModeOne.Ofdm.SymbolLength;
        Complex32[] samples = new Complex32[frames * ModeOne.FrameSamples], cells = new Complex32[ModeOne.Carriers];
        Complex32[] factors = FactorsOf(overlay), eighths = ModeOne.Eighths;
        for (int frame = 0; frame < frames; frame++)
        {
            // Stream 1 follows the FIC, and stream 2 lies one stream's length further on.
            byte[] sent = [.. fic, .. bits.AsSpan(2 * frame * ModeOne.StreamBits, 2 * ModeOne.StreamBits)];
            int[] phases = [.. ModeOne.ReferencePhases];
            for (int symbol = 0; symbol < ModeOne.Symbols; symbol++)
            {
                for (int cell = 0, bit = (symbol - 1) * ModeOne.BitsPerSymbol; cell < cells.Length; cell++, bit++)
                {
                    phases[cell] = symbol == 0 ? phases[cell] : (phases[cell] + Steps[PairAt(sent, bit)]) & 7;
                    cells[cell] = symbol < ModeOne.FirstCifSymbol
                        ? eighths[phases[cell]]
                        : eighths[phases[cell]] * factors[PairAt(sent, bit + ModeOne.StreamBits)];
                }

                int start = (frame * ModeOne.FrameSamples) + ModeOne.NullSamples + (symbol * length);
                Send(cells, phases, symbol, samples.AsSpan(start, length));
            }
        }

        return samples;
    }

    protected virtual Complex32[] FactorsOf(Overlay overlay) => overlay.Factors();

    /// <param name="phases">Of the cells without their overlay, which the differential recursion never sees.</param>
    protected virtual void Send(Complex32[] cells, int[] phases, int symbol, Span<Complex32> samples) =>
        ModeOne.Ofdm.Modulate(cells, samples);

    private static int PairAt(byte[] bits, int first) => (2 * bits[first]) + bits[first + ModeOne.Carriers];
}
