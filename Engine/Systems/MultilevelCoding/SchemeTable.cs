using TestBench.Engine.Coding;
using TestBench.Engine.Modulation;

namespace TestBench.Engine.Systems.MultilevelCoding;

/// <summary>Every scheme of EP 0 584 865, by name. The numbers in brackets are its paragraphs.</summary>
internal class SchemeTable
{
    private const int GridSide = 4;

    public WordScheme Create(Scheme scheme) => scheme switch
    {
        Scheme.B4 => new(Even(4), HighBits(4)), // the prior art [23]
        Scheme.B8 => new(Even(8), HighBits(8)), // the prior art [37]
        Scheme.M3 => FourBits(1, 1, 1), // [18]
        Scheme.S4 => FourBits(4 / 3.0, 4 / 3.0, 4 / 3.0), // [45]
        Scheme.U4 => FourBits(2.25, 1.25, 0.5), // [46]
        Scheme.U3 => FourBits(1.6, 0.9, 0.5), // [47]
        Scheme.M4 => new(Even(4), [RepeatedBit(0, 1), Bit(2), LowPair(3)]), // [24]
        Scheme.M6 => EightBits(Even(6)), // [33]
        Scheme.U8 => EightBits(1.78, 1.47, 1.21, 0.95, 1.64, 0.95), // [49]
        Scheme.H8 => new(Even(8), [HammingNibble(), new LevelField(Levels(16), 7)]), // [51]
        Scheme.Iq3 => new(Even(1), [Bit(0), LowPair(1)], IsIq: true), // [25]
        Scheme.Iq4 => new(Even(2), [RepeatedBit(0, 2), Bit(1), LowPair(3)], IsIq: true), // [26]
        Scheme.Psk4 => new(Even(3), [Bit(0), Bit(2), Phases(4, 0, 270, 90, 180)], IsIq: true), // [39]
        Scheme.Psk3 => new(Even(1), [Phases(0, -45, -15, 15, 45, 135, 165, 195, 225)], IsIq: true), // [43]
        _ => new(Even(1), [StateMap(scheme)], IsIq: true),
    };

    /// <summary>A 4 × 4 grid, row by row from the top left. It holds states from 1, and 0 where it has no point.</summary>
    protected static CodewordField Grid(params int[] states)
    {
        // The levels ±1 and ±3 have a mean power of 5.
        static float Level(int index) => ((2 * index) - 3) / MathF.Sqrt(5);

        var points =
            from cell in states.Index()
            where cell.Item > 0
            orderby cell.Item
            select new[] { Level(cell.Index % GridSide), -Level(cell.Index / GridSide) };
        return new CodewordField(0, [.. points]);
    }

    /// <summary>Evenly spaced, at unit mean power, rising with the value: neighbours then differ by the least amount.</summary>
    protected virtual Pam Levels(int count) => Pam.Natural(count, Pam.UnitPowerPeak(count));

    /// <summary>F, the four-level symbol of the two low bits.</summary>
    protected virtual WordField LowPair(int place) => new LevelField(Levels(4), place);

    protected virtual WordField RepeatedBit(int place, int secondPlace) => new LevelField(Levels(2), place, secondPlace);

    /// <summary>One point a word, placed so that neighbours stand for near values: [27] to [30] and [40] to [42].</summary>
    protected virtual WordField StateMap(Scheme scheme) => scheme switch
    {
        Scheme.Qam16 => Grid([.. Enumerable.Range(1, 16)]),
        Scheme.Qam14 => Grid(1, 2, 4, 7, 3, 5, 0, 9, 6, 0, 10, 12, 8, 11, 13, 14),
        Scheme.Psk8 => Circle(1, 3, 5, 7, 8, 6, 4, 2),
        Scheme.Psk8N => Circle([.. Enumerable.Range(1, 8)]),
        Scheme.Psk12N => Circle([.. Enumerable.Range(1, 12)]),
        Scheme.Psk12A => Circle(1, 2, 3, 5, 6, 8, 9, 11, 12, 10, 7, 4),
        Scheme.Psk12B => Circle(1, 3, 5, 7, 9, 11, 12, 10, 8, 6, 4, 2),
        _ => throw new ArgumentException($"{scheme} is no map of states.", nameof(scheme)),
    };

    private static double[] Even(int symbols) => [.. Enumerable.Repeat(1.0, symbols)];

    private static CodewordField Phases(int firstPlace, params double[] degrees) => new(
        firstPlace, [.. degrees.Select(angle => new[] { (float)double.CosPi(angle / 180), (float)double.SinPi(angle / 180) })]);

    // States from 1, anticlockwise from 0°.
    private static CodewordField Circle(params int[] states) =>
        Phases(0, [.. states.Index().OrderBy(point => point.Item).Select(point => 360.0 * point.Index / states.Length)]);

    private LevelField Bit(int place) => new(Levels(2), place);

    private WordField[] HighBits(int count) => [.. Enumerable.Range(0, count).Select(Bit)];

    private WordScheme FourBits(params double[] durations) => new(durations, [.. HighBits(2), LowPair(2)]);

    private WordScheme EightBits(params double[] durations) =>
        new(durations, [.. HighBits(4), new SplitNibbleField(Levels(3), Levels(8), firstPlace: 4)]);

    // The Hamming (7, 4) code.
    private CodewordField HammingNibble() => new(0,
    [
        .. from nibble in Enumerable.Range(0, 16)
           let w = Bits.FromWords([nibble], 4)
           let bits = new[] { w[0], w[1], w[2], w[3], w[0] ^ w[1] ^ w[3], w[0] ^ w[2] ^ w[3], w[1] ^ w[2] ^ w[3] }
           select Array.ConvertAll(bits, bit => Levels(2)[bit]),
    ]);
}
