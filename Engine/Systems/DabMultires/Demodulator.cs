using System.Runtime.CompilerServices;
using MathNet.Numerics;
using TestBench.Engine.Dsp;
using TestBench.Engine.Modulation;

namespace TestBench.Engine.Systems.DabMultires;

/// <param name="Weights">|H|² of each cell.</param>
/// <param name="Inverse">1/H of each cell; zero for a dead one.</param>
internal sealed record ChannelEstimate(float[] Weights, Complex32[] Inverse);

/// <summary>Soft bits of both streams, where positive means 0. Stream 1 is read as any DAB receiver reads it.</summary>
internal class Demodulator
{
    // The common phase is followed on this many cells of each symbol, which the interleaver spreads over the band.
    private const int TrackedCells = 384;

    /// <summary>For each frame, four CIFs of stream 1 and then four of stream 2.</summary>
    public float[] Demodulate(Complex32[] samples, FrameLock[] frames, Overlay overlay)
    {
        float[] soft = new float[frames.Length * ModeOne.FrameBits];
        foreach (var (index, frame) in frames.Index())
        {
            Complex32[] Cells(int symbol) =>
                ModeOne.Ofdm.Demodulate(samples, frame.Start + (symbol * ModeOne.Ofdm.SymbolLength), frame.OffsetCarriers);

            var branch = new OverlayBranch(EstimateChannel(Cells(0)), overlay);
            var previous = Cells(ModeOne.FirstCifSymbol - 1);
            for (int symbol = ModeOne.FirstCifSymbol; symbol < ModeOne.Symbols; symbol++)
            {
                int first = (index * ModeOne.FrameBits) + ((symbol - ModeOne.FirstCifSymbol) * ModeOne.BitsPerSymbol);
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
    protected virtual ChannelEstimate EstimateChannel(Complex32[] reference)
    {
        static Complex32 InverseOf(Complex32 gain) => gain.MagnitudeSquared > 0 ? gain.Conjugate() / gain.MagnitudeSquared : 0;
        return new ChannelEstimate(Samples.Powers(reference), Array.ConvertAll(reference, InverseOf));
    }

    private static void DetectDifferentially(Complex32[] cells, Complex32[] previous, Span<float> soft)
    {
        for (int cell = 0; cell < cells.Length; cell++)
        {
            var step = cells[cell] * previous[cell].Conjugate();
            soft[cell] = step.Real;
            soft[ModeOne.Carriers + cell] = step.Imaginary;
        }
    }

    private sealed class OverlayBranch(ChannelEstimate channel, Overlay overlay)
    {
        // The share of a symbol's phase error that the loop takes up.
        private const float LoopGain = 0.5f;

        private readonly float[] _weights = channel.Weights;
        private readonly Complex32[] _inverse = channel.Inverse;
        private readonly Constellation _factors = Constellation.FromPoints(new OverlayMapper().Factors(overlay));
        private readonly Complex32[] _received = new Complex32[ModeOne.Carriers];
        private double _commonRadians;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Read(Complex32[] cells, int symbol, Span<float> soft)
        {
            if (overlay.Type == OverlayType.Am)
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
                float to00 = (value - points[0]).MagnitudeSquared;
                float to01 = (value - points[1]).MagnitudeSquared;
                float to10 = (value - points[2]).MagnitudeSquared;
                float to11 = (value - points[3]).MagnitudeSquared;
                soft[cell] = _weights[cell] * (float.MinNative(to10, to11) - float.MinNative(to00, to01));
                soft[ModeOne.Carriers + cell] = _weights[cell] * (float.MinNative(to01, to11) - float.MinNative(to00, to10));
            }
        }

        // Each symbol turns the four valid phases by an eighth. What the synchroniser left of the carrier offset turns
        // them further, by too much for a phase overlay; a decision-directed loop takes that out.
        private void RemoveDqpsk(Complex32[] cells, int symbol)
        {
            var turn = Phase.Phasor((-Math.Tau * symbol / 8) - _commonRadians);
            var error = Complex32.Zero;
            for (int cell = 0; cell < cells.Length; cell++)
            {
                var value = TurnedToRealAxis(cells[cell] * _inverse[cell] * turn);
                _received[cell] = value;
                if (cell < TrackedCells)
                {
                    error += _weights[cell] * value * _factors[_factors.Slice(value)].Conjugate();
                }
            }

            _commonRadians += LoopGain * error.Phase;
        }

        // By whole quarter turns, which are the data of stream 1.
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static Complex32 TurnedToRealAxis(Complex32 value)
        {
            bool isNearRealAxis = Math.Abs(value.Real) >= Math.Abs(value.Imaginary);
            var nearAxis = isNearRealAxis ? value : new Complex32(value.Imaginary, -value.Real);
            return nearAxis * MathF.CopySign(1, nearAxis.Real);
        }
    }
}
