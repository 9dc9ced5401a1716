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

    /// <summary>From 1, by rows from the top left, and by rising |I| − |Q| within a cell.</summary>
    public int SectorOf(Complex32 sample)
    {
        int cell = (CellsPerAxis * (CellsPerAxis - 1 - CellCentres.Slice(sample.Imaginary))) + CellCentres.Slice(sample.Real);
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
        var steps = Enumerable.Range(-12, 24).ToList();
        return
        [
            .. from probe in steps.SelectMany(_ => steps, (i, q) => new Complex32(i + 0.3f, q + 0.6f))
                   .DistinctBy(map.SectorOf).OrderBy(map.SectorOf)
               from letter in Enumerable.Range(0, LetterConstellation.Letters)
               select (byte)LetterConstellation.NearestGroup(probe, letter),
        ];
    }
}
