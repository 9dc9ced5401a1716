using MathNet.Numerics;
using TestBench.Engine.Coding;
using TestBench.Engine.Modulation;

namespace TestBench.Engine.Systems.VsbQam;

/// <summary>The symbols of a burst, x = i + jq on odd integers: preamble, training, payload and tail.</summary>
/// <param name="order">16 or 4.</param>
internal sealed class BurstFormat(int order)
{
    public const int PreambleSymbols = 8;
    public const int TailSymbols = 2;

    private readonly Pam _rail = order == 16 ? Pam.Gray(4, peak: 3) : Pam.Gray(2, peak: 1);

    public int Order => order;

    public int BitsPerSymbol => order == 16 ? 4 : 2;

    /// <summary>The largest i or q.</summary>
    public int Peak => order == 16 ? 3 : 1;

    /// <summary>The largest received level: a symbol and half of each neighbour.</summary>
    public int PeakLevel => 2 * Peak;

    public IEnumerable<Complex32> Points => Map(Bits.FromWords([.. Enumerable.Range(0, order)], BitsPerSymbol));

    /// <summary>I + jQ at each symbol instant, by equations 9 and 10: x(k) + j·[x(k+1) − x(k−1)]/2.</summary>
    public static Complex32[] ReceivedLevels(Complex32[] symbols)
    {
        var levels = new Complex32[symbols.Length];
        for (int k = 0; k < levels.Length; k++)
        {
            var change = (k + 1 < symbols.Length ? symbols[k + 1] : 0) - (k > 0 ? symbols[k - 1] : 0);
            levels[k] = symbols[k] + (change * new Complex32(0, 0.5f));
        }

        return levels;
    }

    /// <summary>start·turn^k.</summary>
    public static IEnumerable<Complex32> Circling(Complex32 start, Complex32 turn, int count)
    {
        for (int k = 0; k < count; k++, start *= turn)
        {
            yield return start;
        }
    }

    /// <summary>The first half of a symbol's bits gives i, the second q.</summary>
    public Complex32[] Map(byte[] bits)
    {
        Bits.RequireMultiple(bits.Length, BitsPerSymbol, "symbol");
        int[] labels = Bits.ToWords(bits, BitsPerSymbol / 2);
        var symbols = new Complex32[labels.Length / 2];
        for (int k = 0; k < symbols.Length; k++)
        {
            symbols[k] = new Complex32(_rail[labels[2 * k]], _rail[labels[(2 * k) + 1]]);
        }

        return symbols;
    }

    /// <param name="values">i, q, i, q, ...</param>
    public byte[] Demap(int[] values) => Bits.FromWords(Array.ConvertAll(values, value => _rail.Slice(value)), BitsPerSymbol / 2);

    /// <summary>
    /// What the receiver knows in advance. The preamble arrives at the peak level, which can be read only one way.
    /// </summary>
    public Complex32[] Header(int trainingSymbols)
    {
        const int Degree = 15;
        int count = trainingSymbols * BitsPerSymbol;
        byte[] training = [.. Enumerable.Repeat((byte)1, Degree), .. new Lfsr((1 << Degree) - 1, 14, Degree).Next(count)];
        return [.. Circling(new Complex32(Peak, Peak), -Complex32.ImaginaryOne, PreambleSymbols), .. Map(training[..count])];
    }

    public Complex32[] Burst(byte[] payload, int trainingSymbols) =>
        [.. Header(trainingSymbols), .. Map(payload), .. Enumerable.Repeat(new Complex32(Peak, Peak), TailSymbols)];
}
