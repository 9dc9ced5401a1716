using System.Runtime.CompilerServices;
using MathNet.Numerics;
using TestBench.Engine.Dsp;
using TestBench.Engine.Modulation;

namespace TestBench.Engine.Systems.DabMultires;

/// <summary>Soft bits of both streams, where positive means 0. Stream 1 is read as any DAB receiver reads it.</summary>
internal class Demodulator
{
    // The common phase is followed on this many cells of each symbol, which the interleaver spreads over the band.
    private const int TrackedCells = 384;

    /// <summary>For each frame, four CIFs of stream 1 and then four of stream 2.</summary>
    public float[] Demodulate(Complex32[] samples, FrameLock[] frames, Overlay overlay)
    {
        float[] soft = new float[frames.Length * 2 * ModeOne.StreamBits];
        foreach (var (index, frame) in frames.Index())
        {
            Complex32[] Cells(int symbol) =>
                ModeOne.Ofdm.Demodulate(samples, frame.Start + (symbol * ModeOne.Ofdm.SymbolLength), frame.OffsetCarriers);

            var branch = new OverlayBranch(ChannelOf(Cells(0)), overlay);
            var previous = Cells(ModeOne.FirstCifSymbol - 1);
            for (int symbol = ModeOne.FirstCifSymbol; symbol < ModeOne.Symbols; symbol++)
            {
                int first = (2 * index * ModeOne.StreamBits) + ((symbol - ModeOne.FirstCifSymbol) * ModeOne.BitsPerSymbol);
                var cells = Cells(symbol);
                DetectDifferentially(cells, previous, soft.AsSpan(first, ModeOne.BitsPerSymbol));

                // The second branch takes the cells themselves: their product would mix the amplitudes of two symbols.
                branch.Read(cells, symbol, soft.AsSpan(first + ModeOne.StreamBits, ModeOne.BitsPerSymbol));
                previous = cells;
            }
        }

        return soft;
    }

    /// <summary>What each cell of stream 2 is measured against: the same carrier of the reference symbol ([0014]).</summary>
    protected virtual Complex32[] ChannelOf(Complex32[] reference) => reference;

    private static void DetectDifferentially(Complex32[] cells, Complex32[] previous, Span<float> soft)
    {
        for (int cell = 0; cell < cells.Length; cell++)
        {
            var step = cells[cell] * previous[cell].Conjugate();
            (soft[cell], soft[ModeOne.Carriers + cell]) = (step.Real, step.Imaginary);
        }
    }

    private sealed class OverlayBranch(Complex32[] channel, Overlay overlay)
    {
        private readonly float[] _weights = Samples.Powers(channel);
        private readonly Complex32[] _inverse =
            Array.ConvertAll(channel, gain => gain.MagnitudeSquared > 0 ? gain.Conjugate() / gain.MagnitudeSquared : 0);

        private readonly Constellation _factors = Constellation.FromPoints(overlay.Factors());
        private readonly Complex32[] _received = new Complex32[channel.Length];
        private double _commonRadians;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Read(Complex32[] cells, int symbol, Span<float> soft)
        {
            if (overlay.Type == "am")
            {
                for (int cell = 0; cell < cells.Length; cell++)
                {
                    _received[cell] = new Complex32(MathF.Sqrt((cells[cell] * _inverse[cell]).MagnitudeSquared), 0);
                }
            }
            else
            {
                RemoveDqpsk(cells, symbol);
            }

            // Max-log metrics: the nearest factor whose label has a 1 there, against the nearest with a 0.
            var points = _factors.Points;
            for (int cell = 0; cell < cells.Length; cell++)
            {
                var value = _received[cell];
                float to00 = (value - points[0]).MagnitudeSquared, to01 = (value - points[1]).MagnitudeSquared;
                float to10 = (value - points[2]).MagnitudeSquared, to11 = (value - points[3]).MagnitudeSquared;
                soft[cell] = _weights[cell] * (float.MinNative(to10, to11) - float.MinNative(to00, to01));
                soft[ModeOne.Carriers + cell] = _weights[cell] * (float.MinNative(to01, to11) - float.MinNative(to00, to10));
            }
        }

        // Each symbol turns the four valid phases by an eighth. What the synchroniser left of the carrier offset turns
        // them further, by too much for a phase overlay; a decision-directed loop takes that out.
        private void RemoveDqpsk(Complex32[] cells, int symbol)
        {
            Complex32 turn = Phase.Phasor((-Math.Tau * symbol / 8) - _commonRadians), error = Complex32.Zero;
            for (int cell = 0; cell < cells.Length; cell++)
            {
                var value = cells[cell] * _inverse[cell] * turn;
                value = Math.Abs(value.Real) >= Math.Abs(value.Imaginary) ? value : new Complex32(value.Imaginary, -value.Real);
                _received[cell] = value *= MathF.CopySign(1, value.Real);
                if (cell < TrackedCells)
                {
                    error += _weights[cell] * value * _factors[_factors.Slice(value)].Conjugate();
                }
            }

            _commonRadians += error.Phase / 2;
        }
    }
}
