using MathNet.Numerics;
using TestBench.Engine.Coding;
using TestBench.Engine.Dsp;
using TestBench.Engine.Modulation;

namespace TestBench.Engine.Systems.C4fmCqpsk;

/// <summary>What both modes share: rates and the dibit mapping, which is that of P25.</summary>
internal static class AirInterface
{
    public const double SymbolRateHz = 4800;
    public const int SamplesPerSymbol = 8;
    public const double SampleRateHz = SymbolRateHz * SamplesPerSymbol;
    public const double OuterDeviationHz = 1800;
    public const int BitsPerSymbol = 2;
    public const int OuterLevel = 3;
    public const double UsualRollOff = 0.2;

    /// <summary>Dibits 00, 01, 10 and 11. A level is a phase step in units of π/4, or a deviation in units of 600 Hz.</summary>
    public static Pam Dibits { get; } = new(1, 3, -1, -3);

    public static float[] Levels(byte[] bits)
    {
        Bits.RequireMultiple(bits.Length, BitsPerSymbol, "dibit");
        return Array.ConvertAll(Bits.ToWords(bits, BitsPerSymbol), dibit => Dibits[dibit]);
    }

    public static byte[] Decide(float[] soft) => Bits.FromWords(Array.ConvertAll(soft, Dibits.Slice), BitsPerSymbol);

    /// <summary>The symbols of π/4-DQPSK: θ[k] = θ[k − 1] + a[k]·π/4, from 0.</summary>
    public static Complex32[] Phasors(float[] levels) => FmModulator.Modulate(levels, Math.PI / 4);
}
