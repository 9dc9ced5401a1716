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
        var centres = Enumerable.Range(0, Codes).Select(RailLogic.CentreOf).ToList();
        _bytesByCodes = [.. from i in centres from q in centres select (byte)Points.Slice(new Complex32(i, q))];
    }

    /// <summary>Six points of each corner are moved to the sides, which leaves all those with i² + q² ≤ 314.</summary>
    public static SteppedSquare Stepped { get; } = new(movesCorners: true);

    public static SteppedSquare Square { get; } = new(movesCorners: false);

    public Constellation Points { get; }

    public static SteppedSquare For(QamMode mode) => mode == QamMode.Square ? Square : Stepped;

    public Complex32[] Map(byte[] bytes) => Array.ConvertAll(bytes, value => Points[value]);

    /// <summary>The byte whose point is nearest to the middle of a cell; the lowest of several.</summary>
    public byte Demap(int codeI, int codeQ) => _bytesByCodes[(codeI * Codes) + codeQ];

    private static Complex32 PointOf(int value, bool movesCorners)
    {
        int i = (2 * (value >> 4)) - 15;
        int q = (2 * (value & 15)) - 15;
        if (!movesCorners)
        {
            return new Complex32(i, q);
        }

        Complex32 inFirstQuadrant = (Math.Abs(i), Math.Abs(q)) switch
        {
            (15, 15) => new(17, 1),
            (15, 13) => new(17, 3),
            (15, 11) => new(17, 5),
            (13, 13) => new(1, 17),
            (13, 15) => new(3, 17),
            (11, 15) => new(5, 17),
            _ => new(Math.Abs(i), Math.Abs(q)),
        };
        return new Complex32(MathF.CopySign(inFirstQuadrant.Real, i), MathF.CopySign(inFirstQuadrant.Imaginary, q));
    }
}
