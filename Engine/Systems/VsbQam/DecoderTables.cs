using TestBench.Engine.Text;

namespace TestBench.Engine.Systems.VsbQam;

internal enum Rail
{
    [Word("I")]
    I,

    [Word("Q")]
    Q,
}

/// <summary>One reading of a level: this rail's value at that instant, and the other rail's one symbol later.</summary>
internal readonly record struct Pair(int Own, int Next);

/// <summary>The readings of a level, in rising order. Where there is only one, both are the same.</summary>
internal readonly record struct Readings(Pair Low, Pair High)
{
    public Readings(Pair lone)
        : this(lone, lone)
    {
    }

    public bool IsLone => Low == High;
}

/// <summary>The contents of the 16-QAM decoder's memories, computed from equations 9 and 10.</summary>
internal class DecoderTables
{
    /// <summary>PROM 403 and its twin for Q (FIG. 6): the pairs that explain a level.</summary>
    /// <param name="previous">The other rail's value one symbol earlier.</param>
    public virtual Readings Estimate(Rail rail, int level, int previous)
    {
        // Equation 10 is equation 9 with the other rail negated.
        int sign = rail == Rail.I ? 1 : -1;

        // 2·own − sign·next. Noise can give an address that no symbols do; it is read as the nearest that some do.
        int rest = Math.Clamp((2 * level) - (sign * previous), -9, 9);
        Pair With(int own) => new(own, sign * ((2 * own) - rest));

        // The odd values of own for which |next| ≤ 3 are the two next to rest/2.
        int low = (((rest + 2) >> 2) << 1) - 1;
        return new Readings(With(Math.Max(low, -3)), With(Math.Min(low + 2, 3)));
    }

    /// <summary>PROM 410 (FIG. 7, 8): of the pairs held from the last step, the one that this step's readings bear out.</summary>
    /// <param name="lowNow">The other rail's fresh estimates: two neighbours, or the same ±3 twice.</param>
    /// <param name="highNow">The higher of them.</param>
    public Pair Correct(Readings held, int lowNow, int highNow)
    {
        int Miss(Pair pair) => Math.Min(Math.Abs(pair.Next - lowNow), Math.Abs(pair.Next - highNow));

        var nearer = Miss(held.Low) <= Miss(held.High) ? held.Low : held.High;
        return held.IsLone || Miss(nearer) == 0 ? nearer : CannotHappen(nearer, lowNow);
    }

    /// <summary>Neither pair fits, so an error came before. The fresh ±3 is fed back, as it is likelier to be right.</summary>
    protected virtual Pair CannotHappen(Pair nearer, int now) => nearer with { Next = now };
}
