using MathNet.Numerics;
using TestBench.Engine.Coding;
using TestBench.Engine.Modulation;

namespace TestBench.Engine.Systems.PskTcm;

/// <summary>
/// The signal set of US 5,233,630. Point k = 4m + j lies at 2πk/M: the coded pair (b, c) picks the coset j, and the
/// uncoded bits pick m, the point within it. Its label is 4·g(m) + 2b + c.
/// </summary>
/// <param name="Order">M, 8 or 16.</param>
internal readonly record struct PskTcmFormat(int Order)
{
    public const int Cosets = 4;

    public int BitsPerSymbol => Order == 8 ? 2 : 3;

    public int PointsPerCoset => Order / Cosets;

    public double StepDegrees => 360.0 / Order;

    public static int PointOf(int label) => (Cosets * Constellation.FromGray(label >> 2)) + Constellation.FromGray(label & 3);

    public static int LabelOf(int point) => (Cosets * Constellation.Gray(point >> 2)) + Constellation.Gray(point & 3);

    /// <summary>Eq. 4 and 13, in complex baseband.</summary>
    public Complex32 Map(int label) => AtDegrees(PointOf(label) * StepDegrees);

    public static Complex32 AtDegrees(double degrees) =>
        new((float)double.CosPi(degrees / 180), (float)double.SinPi(degrees / 180));

    /// <summary>
    /// Splits data into u, which picks the point in the coset, and the last bit of each symbol, which is coded.
    /// </summary>
    public (byte[] Uncoded, byte[] ToBeCoded) Split(byte[] bits)
    {
        Bits.RequireMultiple(bits.Length, BitsPerSymbol, "symbol");
        int width = BitsPerSymbol;
        byte[] uncoded = new byte[bits.Length / width], toBeCoded = new byte[uncoded.Length];
        for (int n = 0, i = 0; n < uncoded.Length; n++, i += width)
        {
            uncoded[n] = width == 2 ? bits[i] : (byte)Constellation.FromGray((2 * bits[i]) + bits[i + 1]);
            toBeCoded[n] = bits[i + width - 1];
        }

        return (uncoded, toBeCoded);
    }

    /// <summary>The inverse of <see cref="Split"/>.</summary>
    public byte[] Join(byte[] uncoded, byte[] decoded)
    {
        int width = BitsPerSymbol;
        byte[] bits = new byte[uncoded.Length * width];
        for (int n = 0, i = 0; n < uncoded.Length; n++, i += width)
        {
            int upper = Constellation.Gray(uncoded[n]);
            bits[i] = (byte)(upper >> 1);
            bits[i + width - 2] = (byte)(upper & 1);
            bits[i + width - 1] = decoded[n];
        }

        return bits;
    }
}
