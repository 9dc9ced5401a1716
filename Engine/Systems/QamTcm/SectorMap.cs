using MathNet.Numerics;
using TestBench.Engine.Modulation;

namespace TestBench.Engine.Systems.QamTcm;

/// <summary>
/// The 105 sectors of Fig. 8. Within one, the nearest point of each letter stays the same, so seven bits a sample are all
/// that must wait for the Viterbi decoder. Cuts at ±1, ±3, ±5 and ±7 make 81 cells; diagonals split four in each corner.
/// </summary>
internal class SectorMap
{
    public const int Count = 105;

    private const int CellsPerAxis = 9;

    private static readonly Pam CellCentres = Pam.Natural(CellsPerAxis, peak: 8);

    // For each cell, top row first: the values of |I| − |Q| at which it is split, and the number of its first sector.
    private static readonly float[][] Diagonals = [.. Enumerable.Range(0, CellsPerAxis * CellsPerAxis).Select(DiagonalsOf)];
    private static readonly int[] FirstSectors = [.. Diagonals.Select((_, cell) => 1 + Diagonals[..cell].Sum(d => 1 + d.Length))];

    private static readonly byte[] GroupsBySectorAndLetter = TabulateGroups();

    /// <summary>The group of the letter's nearest point, for any sample in the sector.</summary>
    public static int Decide(int sector, int letter) =>
        GroupsBySectorAndLetter[((sector - 1) * LetterConstellation.Letters) + letter];

    /// <summary>The group of each symbol, from its stored sector and its re-encoded letter.</summary>
    public virtual int[] DecideAll(int[] sectors, byte[] letters)
    {
        int[] groups = new int[sectors.Length];
        for (int k = 0; k < groups.Length; k++)
        {
            groups[k] = Decide(sectors[k], letters[k]);
        }

        return groups;
    }

    /// <summary>From 1, by rows from the top left, and by rising |I| − |Q| within a cell.</summary>
    public int SectorOf(Complex32 sample)
    {
        int rowFromTop = CellsPerAxis - 1 - CellCentres.Slice(sample.Imaginary);
        int cell = (CellsPerAxis * rowFromTop) + CellCentres.Slice(sample.Real);
        return FirstSectors[cell] + DiagonalsPassed(Diagonals[cell], Math.Abs(sample.Real) - Math.Abs(sample.Imaginary));
    }

    protected virtual int DiagonalsPassed(float[] diagonals, float difference)
    {
        int passed = 0;
        foreach (float diagonal in diagonals)
        {
            passed += difference >= diagonal ? 1 : 0;
        }

        return passed;
    }

    private static float[] DiagonalsOf(int cell) =>
        (Math.Abs(CellCentres[cell % CellsPerAxis]), Math.Abs(CellCentres[cell / CellsPerAxis])) switch
        {
            (6, 6) => [0],
            (6, 8) => [-2],
            (8, 6) => [2],
            (8, 8) => [-2, 0, 2],
            _ => [],
        };

    // Every sector holds a whole unit square, so one point in each such square, off all borders, visits them all.
    private static byte[] TabulateGroups()
    {
        var map = new SectorMap();
        const int Reach = 12;
        var probes =
            from i in Enumerable.Range(-Reach, 2 * Reach)
            from q in Enumerable.Range(-Reach, 2 * Reach)
            select new Complex32(i + 0.3f, q + 0.6f);
        return
        [
            .. from probe in probes.DistinctBy(map.SectorOf).OrderBy(map.SectorOf)
               from letter in Enumerable.Range(0, LetterConstellation.Letters)
               select (byte)LetterConstellation.NearestGroup(probe, letter),
        ];
    }
}
