using MathNet.Numerics;
using TestBench.Engine.Modulation;

namespace TestBench.Engine.Systems.SteppedQam;

/// <summary>A 256-point constellation on odd integers, with the byte that each pair of converter codes stands for.</summary>
internal sealed class SteppedSquare
{
    private const int Codes = RailLogic.HighestCode + 1;

    private readonly byte[] _bytesByCodes;

    private SteppedSquare(bool movesCorners)
    {
        Points = Constellation.FromPoints([.. Enumerable.Range(0, 256).Select(value => PointOf(value, movesCorners))]);
        _bytesByCodes =
        [
            .. Enumerable.Range(0, Codes * Codes).Select(cell =>
                (byte)Points.Slice(new Complex32(RailLogic.CentreOf(cell / Codes), RailLogic.CentreOf(cell % Codes)))),
        ];
    }

    /// <summary>Six points of each corner are moved to the sides, which leaves all those with i² + q² ≤ 314.</summary>
    public static SteppedSquare Stepped { get; } = new(movesCorners: true);

    public static SteppedSquare Square { get; } = new(movesCorners: false);

    public Constellation Points { get; }

    /// <summary>The byte whose point is nearest to the middle of a cell; the lowest of several.</summary>
    public byte Demap(int codeI, int codeQ) => _bytesByCodes[(codeI * Codes) + codeQ];

    private static Complex32 PointOf(int value, bool movesCorners)
    {
        int i = (2 * (value >> 4)) - 15, q = (2 * (value & 15)) - 15;
        var (sizeI, sizeQ) = (Math.Abs(i), Math.Abs(q)) switch
        {
            var same when !movesCorners => same,
            (15, 15) => (17, 1),
            (15, 13) => (17, 3),
            (15, 11) => (17, 5),
            (13, 13) => (1, 17),
            (13, 15) => (3, 17),
            (11, 15) => (5, 17),
            var same => same,
        };
        return new Complex32(int.CopySign(sizeI, i), int.CopySign(sizeQ, q));
    }
}
