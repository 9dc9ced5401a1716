using MathNet.Numerics;
using TestBench.Engine.Coding;

namespace TestBench.Engine.Systems.MultiresQam;

/// <summary>What both ends know: the PN sequence, and the unit-power QPSK of everything but the payload.</summary>
internal static class Overhead
{
    public static ShiftedQam Qpsk { get; } = new(order: 4, shift: 1);

    /// <summary>It fills up streams, cyclically.</summary>
    public static byte[] PnBits { get; } = Lfsr.Dvb().Next(768);

    /// <summary>An OFDM reference symbol. Its start is the unique word of a single carrier.</summary>
    public static Complex32[] PnSymbols { get; } = Qpsk.Map(PnBits);
}
