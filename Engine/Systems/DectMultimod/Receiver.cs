using MathNet.Numerics;
using TestBench.Engine.Dsp;
using TestBench.Engine.Synchronisation;
using static TestBench.Engine.Systems.DectMultimod.FrameFormat;

namespace TestBench.Engine.Systems.DectMultimod;

/// <summary>Fig. 5: one filter and one differential detector for all intervals, timed and tuned by the sync word.</summary>
internal class Receiver
{
    /// <summary>r_k of every symbol.</summary>
    public Complex32[] Symbols(Complex32[] samples, FrameFormat format, double gain) => Sample(samples, format, gain)[1..];

    public byte[] Decide(Complex32[] samples, FrameFormat format, double gain)
    {
        var sampled = Sample(samples, format, gain);
        List<byte> bits = [];
        foreach (var interval in format.Intervals)
        {
            var turns = Turns(sampled, interval);
            bits.AddRange(interval.Keying == Keying.Gfsk ? SliceGfsk(turns) : interval.PhaseChanges.SliceBits(turns));
        }

        bits[0] = SyncWord[0]; // with one common filter, no carrier precedes the first symbol to compare it with
        return [.. bits];
    }

    /// <summary>The detector. Multiplexer 44 hands it the last sample of one interval as the reference of the next.</summary>
    /// <param name="sampled">Symbols −1 to N − 1.</param>
    protected virtual Complex32[] Turns(Complex32[] sampled, Interval interval) =>
        DelayProducts.Of(sampled.AsSpan(interval.FirstSymbol, interval.Symbols + 1), lag: 1)[1..];

    /// <summary>The preset gain levels the later intervals with the first.</summary>
    protected virtual double GainOf(Interval interval, double preset) => interval.FirstSymbol == 0 ? 1 : preset;

    private static byte[] SliceGfsk(Complex32[] turns) => Array.ConvertAll(turns, turn => (byte)(turn.Imaginary > 0 ? 1 : 0));

    // Symbols −1 to N − 1.
    private Complex32[] Sample(Complex32[] samples, FrameFormat format, double gain)
    {
        int latest = samples.Length - (format.Symbols * SamplesPerSymbol);
        if (latest < 0)
        {
            throw new InputException($"{samples.Length} samples are too few for a frame of {format.Symbols} symbols");
        }

        var first = format.Intervals[0];
        if (first.Keying != Keying.Gfsk || first.Symbols < SyncWord.Length)
        {
            throw new InputException($"a frame must start with {SyncWord.Length} or more GFSK symbols, for the sync word");
        }

        var filtered = MatchedFilter.Centred(samples);
        var burst = SyncWordSearch.Find(filtered, latest);
        int earliestSymbol = burst.FirstInstant < SamplesPerSymbol ? 0 : -1;
        var sampled = new Complex32[format.Symbols + 1];
        for (int k = earliestSymbol; k < format.Symbols; k++)
        {
            sampled[k + 1] = filtered[burst.FirstInstant + (k * SamplesPerSymbol)];
        }

        new Oscillator(-burst.RadiansPerSymbol / Math.Tau).Mix(sampled);
        double modulus = sampled.Skip(1).Take(first.Symbols).Average(sample => sample.Magnitude);
        foreach (var interval in format.Intervals)
        {
            double scale = modulus > 0 ? GainOf(interval, gain) / modulus : 0;
            Samples.Scale(sampled.AsSpan(interval.FirstSymbol + 1, interval.Symbols), scale);
        }

        return sampled;
    }
}
