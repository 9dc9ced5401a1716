using System.Runtime.InteropServices;
using MathNet.Numerics;
using TestBench.Engine.Dsp;
using TestBench.Engine.Modulation;

namespace TestBench.Engine.Systems.PskTcm;

/// <summary>
/// Turns received samples into what the decoder works on: a quantised phase, and from it coset metrics and the sector.
/// Amplitude is never used, so the decoder needs no gain control.
/// </summary>
internal class PhaseFrontEnd
{
    public const int UnitsPerStep = 32;

    // The pattern of the four cosets repeats every four steps.
    private const int CosetPeriod = PskTcmFormat.Cosets * UnitsPerStep;

    // The four 16-bit metrics of each phase in the period, in the order of the coded pair 2b + c.
    private ulong[]? _metricTable;

    /// <summary>Phases in 1/32 of a step, counterclockwise from point 0.</summary>
    public static short[] Quantise(ReadOnlySpan<Complex32> samples, PskTcmFormat format)
    {
        int unitsPerTurn = UnitsPerStep * format.Order;
        float unitsPerRadian = unitsPerTurn / MathF.Tau;
        short[] phases = GC.AllocateUninitializedArray<short>(samples.Length);
        Span<float> radians = stackalloc float[1024];
        for (int start = 0; start < phases.Length; start += radians.Length)
        {
            var block = phases.AsSpan(start, Math.Min(radians.Length, phases.Length - start));
            Phase.Of(samples.Slice(start, block.Length), radians);
            for (int n = 0; n < block.Length; n++)
            {
                int units = float.ConvertToIntegerNative<int>(MathF.Round(radians[n] * unitsPerRadian));
                block[n] = (short)(units & (unitsPerTurn - 1));
            }
        }

        return phases;
    }

    /// <summary>The point nearest to a phase, once the rotator has taken some steps.</summary>
    public static int NearestPoint(int phase, int steps) => ((phase + (UnitsPerStep / 2)) / UnitsPerStep) + steps;

    /// <summary>
    /// Sector S runs counterclockwise from point S to the next; it is not centred on a point. Not reduced modulo M.
    /// </summary>
    public virtual int Sector(int phase, int steps) => (phase / UnitsPerStep) + steps;

    /// <summary>Fills in the cost of each coded pair for each phase.</summary>
    public void Metrics(ReadOnlySpan<short> phases, int steps, Span<ushort> metrics)
    {
        ulong[] table = _metricTable ??= BuildMetricTable();
        var perSymbol = MemoryMarshal.Cast<ushort, ulong>(metrics);
        for (int n = 0; n < phases.Length; n++)
        {
            perSymbol[n] = table[(phases[n] + (UnitsPerStep * steps)) & (CosetPeriod - 1)];
        }
    }

    /// <summary>The squared phase distance to the nearest point of a coset.</summary>
    protected virtual int Metric(int phase, int coset)
    {
        int distance = ((phase - (UnitsPerStep * coset) + (CosetPeriod / 2)) & (CosetPeriod - 1)) - (CosetPeriod / 2);
        return distance * distance;
    }

    private ulong[] BuildMetricTable() => MemoryMarshal.Cast<ushort, ulong>(
    [
        .. from phase in Enumerable.Range(0, CosetPeriod)
           from pair in Enumerable.Range(0, PskTcmFormat.Cosets)
           select (ushort)Metric(phase, Constellation.FromGray(pair)),
    ]).ToArray();
}
