using System.Numerics.Tensors;
using MathNet.Numerics;
using TestBench.Engine.Dsp;
using static TestBench.Engine.Systems.DectMultimod.FrameFormat;

namespace TestBench.Engine.Systems.DectMultimod;

/// <summary>Fig. 5: one filter and one differential detector for all intervals, timed and tuned by the sync word.</summary>
internal sealed record Receiver
{
    /// <summary>The gain of an interval, given the preset one for those after the first.</summary>
    public Func<Interval, double, double> Gain { get; init; } = (interval, preset) => interval.FirstSymbol == 0 ? 1 : preset;

    /// <summary>Multiplexer 44: the reference for the first symbol of a later interval, given the sample before it.</summary>
    public Func<Complex32, Complex32> Handover { get; init; } = last => last;

    /// <summary>r_k of every symbol.</summary>
    public Complex32[] Symbols(Complex32[] samples, FrameFormat format, double gain) => Sample(samples, format, gain)[1..];

    public byte[] Decide(Complex32[] samples, FrameFormat format, double gain)
    {
        var r = Sample(samples, format, gain);
        List<byte> bits = [];
        foreach (var interval in format.Intervals)
        {
            var turns = new Complex32[interval.Symbols];
            for (int i = 0, k = interval.FirstSymbol; i < turns.Length; i++, k++)
            {
                turns[i] = r[k + 1] * (i == 0 && k > 0 ? Handover(r[k]) : r[k]).Conjugate();
            }

            bits.AddRange(interval.Keying == Keying.Gfsk
                ? Array.ConvertAll(turns, turn => (byte)(turn.Imaginary > 0 ? 1 : 0))
                : interval.PhaseChanges.SliceBits(turns));
        }

        bits[0] = SyncWord[0]; // with one common filter, no carrier precedes the first symbol to compare it with
        return [.. bits];
    }

    // The sample of symbol 0, and the carrier's turn per symbol.
    private static (int Instant, double Radians) Synchronise(Complex32[] filtered, int latest)
    {
        var turns = new Complex32[latest + (SyncWord.Length * SamplesPerSymbol)];
        for (int n = SamplesPerSymbol; n < turns.Length; n++)
        {
            turns[n] = filtered[n] * filtered[n - SamplesPerSymbol].Conjugate();
        }

        // The match is judged against the energy under the word, or a louder PSK interval would outweigh the sync word.
        var sums = new Complex32[latest + 1];
        float[] matches = new float[sums.Length];
        for (int n = 0; n < sums.Length; n++)
        {
            float energy = float.Epsilon;
            var total = Complex32.Zero;
            for (int k = 1; k < SyncWord.Length; k++)
            {
                var turn = turns[n + (k * SamplesPerSymbol)];
                sums[n] += SyncWord[k] == 1 ? turn : -turn;
                total += turn;
                energy += turn.MagnitudeSquared;
            }

            // Through the filter, alternating bits turn by well under 90°, which leaves a steady part in the turns. Counted as
            // mismatch, it would let an idle channel's noise beat a weak burst. A tenth of it stays, for a bare tone.
            matches[n] = sums[n].MagnitudeSquared / (energy - (0.9f * total.MagnitudeSquared / (SyncWord.Length - 1)));
        }

        int coarse = TensorPrimitives.IndexOfMax<float>(matches);
        int peak = Enumerable.Range(coarse - (SamplesPerSymbol / 2), SamplesPerSymbol + 1).Where(n => n >= 0 && n <= latest)
            .MaxBy(n => sums[n].MagnitudeSquared);
        return (peak, Phase.Wrap(sums[peak].Phase - (Math.PI / 2)));
    }

    // Symbols −1 to N − 1.
    private Complex32[] Sample(Complex32[] samples, FrameFormat format, double gain)
    {
        var first = format.Intervals[0];
        int latest = samples.Length - (format.Symbols * SamplesPerSymbol);
        if (first.Keying != Keying.Gfsk || first.Symbols < SyncWord.Length || latest < 0)
        {
            throw new InputException(latest < 0
                ? $"{samples.Length} samples are too few for a frame of {format.Symbols} symbols"
                : $"a frame must start with {SyncWord.Length} or more GFSK symbols, for the sync word");
        }

        var filtered = MatchedFilter.Centred(samples);
        var (start, radians) = Synchronise(filtered, latest);
        var r = new Complex32[format.Symbols + 1];
        for (int k = start < SamplesPerSymbol ? 0 : -1; k < format.Symbols; k++)
        {
            r[k + 1] = filtered[start + (k * SamplesPerSymbol)];
        }

        new Oscillator(-radians / Math.Tau).Mix(r);
        double modulus = r.Skip(1).Take(first.Symbols).Average(sample => sample.Magnitude);
        foreach (var interval in format.Intervals)
        {
            Samples.Scale(r.AsSpan(interval.FirstSymbol + 1, interval.Symbols), modulus > 0 ? Gain(interval, gain) / modulus : 0);
        }

        return r;
    }
}
