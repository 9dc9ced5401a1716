using MathNet.Numerics;
using TestBench.Engine.Dsp;

namespace TestBench.Engine.Statistics;

/// <summary>Bit error rates of ideal receivers in white Gaussian noise, with Gray labels and no code.</summary>
internal static class ErrorRateTheory
{
    /// <summary>The tail probability of the standard normal distribution.</summary>
    public static double Q(double x) => 0.5 * SpecialFunctions.Erfc(x / Math.Sqrt(2));

    /// <param name="modulation">BPSK, QPSK, or a name such as 8-PSK or 16-QAM.</param>
    public static double Of(string modulation, double ebN0Db)
    {
        int order = modulation switch { "BPSK" => 2, "QPSK" => 4, _ => (int)Text.Numbers.ParseInteger(modulation.Split('-')[0]) };
        return modulation.EndsWith("QAM", StringComparison.Ordinal) ? Qam(order, ebN0Db) : Psk(order, ebN0Db);
    }

    /// <summary>Exact for BPSK and QPSK; the nearest-neighbour approximation above.</summary>
    public static double Psk(int order, double ebN0Db)
    {
        double bits = Math.Log2(order), ebN0 = Decibels.ToPower(ebN0Db);
        return order <= 4 ? Q(Math.Sqrt(2 * ebN0)) : 2 / bits * Q(Math.Sqrt(2 * bits * ebN0) * Math.Sin(Math.PI / order));
    }

    /// <summary>Square or rectangular QAM, in the nearest-neighbour approximation.</summary>
    public static double Qam(int order, double ebN0Db)
    {
        double bits = Math.Log2(order), ebN0 = Decibels.ToPower(ebN0Db);
        double rows = Math.Pow(2, Math.Floor(bits / 2)), columns = order / rows;
        return (4 - (2 / columns) - (2 / rows)) / bits * Q(
            Math.Sqrt(6 * bits * ebN0 / ((columns * columns) + (rows * rows) - 2)));
    }

    /// <summary>
    /// Differentially detected QPSK: Q1(a, b) − I0(ab)·e^(−(a² + b²)/2)/2, with Marcum's Q1 as its Bessel series.
    /// </summary>
    public static double Dqpsk(double ebN0Db)
    {
        double esN0 = 2 * Decibels.ToPower(ebN0Db), a = Math.Sqrt(esN0 * (1 - Math.Sqrt(0.5))),
        b = Math.Sqrt(esN0 * (1 + Math.Sqrt(0.5)));
        return Math.Exp(-(a - b) * (a - b) / 2)
            * Enumerable.Range(0, 30).Sum(k => (k == 0 ? 0.5 : Math.Pow(a / b, k)) * SpecialFunctions.BesselIScaled(k, a * b));
    }
}
