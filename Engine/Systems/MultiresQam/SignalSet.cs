using MathNet.Numerics;
using TestBench.Engine.Coding;
using TestBench.Engine.Dsp;

namespace TestBench.Engine.Systems.MultiresQam;

/// <summary>What is scaled to one.</summary>
internal enum Scaling
{
    /// <summary>The mean power.</summary>
    Mean,

    /// <summary>The largest magnitude.</summary>
    Peak,

    /// <summary>The inner level.</summary>
    A1,
    None,
}

/// <summary>Points whose label is the bits of the streams D1, D2, ... in turn, from the most robust to the finest.</summary>
internal abstract class SignalSet
{
    /// <param name="unscaled">The point of each label, with the inner level at the shift n.</param>
    protected SignalSet(int[] streamBits, Complex32[] unscaled, Scaling norm)
    {
        StreamBits = streamBits;
        double unit = norm switch
        {
            Scaling.Mean => Math.Sqrt(Samples.MeanPower(unscaled)),
            Scaling.Peak => unscaled.Max(point => point.Magnitude),
            Scaling.A1 => unscaled.Min(point => Math.Abs(point.Real)),
            _ => 1,
        };
        float scale = (float)(1 / unit);
        Points = Array.ConvertAll(unscaled, point => point * scale);
    }

    /// <summary>How many bits of a label belong to D1, D2, ...</summary>
    public int[] StreamBits { get; }

    public int BitsPerSymbol => StreamBits.Sum();

    public Complex32[] Points { get; }

    /// <summary>The label of the nearest point.</summary>
    public abstract int Slice(Complex32 received);

    public Complex32[] Map(byte[] bits)
    {
        Bits.RequireMultiple(bits.Length, BitsPerSymbol, "symbol");
        return Array.ConvertAll(Bits.ToWords(bits, BitsPerSymbol), label => Points[label]);
    }

    /// <summary>The bits of the first <paramref name="depth"/> streams of each label.</summary>
    public byte[] BitsOf(int[] labels, int depth)
    {
        int read = StreamBits.Take(depth).Sum();
        int unread = BitsPerSymbol - read;
        return Bits.FromWords(Array.ConvertAll(labels, label => label >> unread), read);
    }

    /// <summary>A2, the distance from the inner level to the outer. At either end of the range, points would coincide.</summary>
    protected static double GroupWidth(double shift, int outerLevel)
    {
        if (!(shift > 0 && shift < outerLevel))
        {
            throw new InputException($"the shift n must lie above 0 and below the outer level {outerLevel}, not at {shift}");
        }

        return outerLevel - shift;
    }
}
