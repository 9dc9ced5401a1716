using MathNet.Numerics;
using TestBench.Engine.Modulation;

namespace TestBench.Engine.Systems.QamTcm;

/// <summary>
/// The 128-point cross on odd integers (Fig. 4). A label is a group a1a2a3 and a letter b1b2b3b4. The eight points of a
/// letter lie 8 apart, one in each group.
/// </summary>
internal static class LetterConstellation
{
    public const int Letters = 16;
    public const int Groups = 8;
    public const int BitsPerSymbol = 6;
    public const int UncodedBits = 3;
    public const double MeanEnergy = 82;

    private static readonly (int I, int Q)[] GroupCentres =
        [(-8, 8), (0, 8), (8, 8), (-8, 0), (8, 0), (-8, -8), (0, -8), (8, -8)];
    private static readonly int[] ColumnOffsets = [1, 3, -3, -1];
    private static readonly int[] RowOffsets = [-3, 3, 1, -1];

    public static Constellation Points { get; } =
        Constellation.FromPoints([.. Enumerable.Range(0, Groups * Letters).Select(PointOf)]);

    /// <summary>The group of the letter's nearest point.</summary>
    public static int NearestGroup(Complex32 sample, int letter) =>
        Enumerable.Range(0, Groups).MinBy(group => (Points[(group * Letters) + letter] - sample).MagnitudeSquared);

    // Table I: b1b2 picks the row and b3b4 the column, each in Gray order, which on two bits is its own inverse.
    private static Complex32 PointOf(int label)
    {
        var centre = GroupCentres[label / Letters];
        int offsetI = ColumnOffsets[Constellation.Gray(label & 3)];
        int offsetQ = RowOffsets[Constellation.Gray((label >> 2) & 3)];
        int i = centre.I + offsetI;
        int q = centre.Q + offsetQ;

        // The cross has no corners. Their points fill the middle, where no group is centred.
        return Math.Abs(i) >= 9 && Math.Abs(q) >= 9 ? new Complex32(offsetI, offsetQ) : new Complex32(i, q);
    }
}
