using System.Numerics.Tensors;
using MathNet.Numerics;
using TestBench.Engine.Dsp;
using static TestBench.Engine.Systems.DigitalLoop.BurstModulator;

namespace TestBench.Engine.Systems.DigitalLoop;

/// <param name="Sync">The sample at which the burst is known to have ended: one symbol after its last.</param>
internal sealed record Burst(int Start, int Sync, byte[] Bits);

/// <summary>Finds bursts by carrier energy of the proper length, with no timing given, and demodulates them.</summary>
internal class SyncDetector
{
    private const int Slot = SamplesPerSymbol;
    private const int Margin = 3 * Slot;

    // Correlating over one whole cycle also removes DC, which is the document's auto-zero.
    private static readonly Fir InPhase = Correlator(Math.Cos), Quadrature = Correlator(Math.Sin);

    public double ThresholdVolts { get; init; } = 0.02;

    /// <summary>False takes any burst that is long enough.</summary>
    public bool RequiresEnd { get; init; } = true;

    /// <param name="deafSamples">
    /// How long after each sync the input is ignored, while the receiver's own burst is on the pair.
    /// </param>
    public IEnumerable<Burst> Detect(float[] line, int symbols, int deafSamples = 0)
    {
        if (line.Length == 0)
        {
            yield break;
        }

        // Padding with the end values makes no step of a DC offset.
        float[] padded = [.. Enumerable.Repeat(line[0], Margin), .. line, .. Enumerable.Repeat(line[^1], Margin)];
        float[] inPhase = new float[padded.Length - Slot + 1], quadrature = new float[inPhase.Length];
        InPhase.Convolve<float>(padded, Slot - 1, inPhase);
        Quadrature.Convolve<float>(padded, Slot - 1, quadrature);
        float[] power = new float[inPhase.Length], energy = new float[Math.Max(0, power.Length - (symbols * Slot))];
        TensorPrimitives.Multiply(inPhase, inPhase, power);
        TensorPrimitives.MultiplyAdd(quadrature, quadrature, power, power);
        for (int k = 0; k < symbols && energy.Length > 0; k++)
        {
            TensorPrimitives.Add(energy, power.AsSpan(k * Slot, energy.Length), energy);
        }

        for (int n = Margin - (Slot / 2); n < energy.Length - (Slot / 2); n++)
        {
            if (StartsBurst(n, symbols, padded, power, energy))
            {
                Complex32[] slots =
                    [.. Enumerable.Range(0, symbols)
                        .Select(k => new Complex32(inPhase[n + (k * Slot)], quadrature[n + (k * Slot)]))];
                slots[0] = Reference(slots[0]);
                int sync = n + ((symbols + 1) * Slot);
                yield return new Burst(
                    n - Margin, sync - Margin,
                    [.. slots.Zip(slots.Skip(1), (before, now) => (byte)((now * before.Conjugate()).Real < 0 ? 1 : 0))]);
                n = sync + deafSamples - 1;
            }
        }
    }

    /// <summary>What the first bit is compared with.</summary>
    protected virtual Complex32 Reference(Complex32 firstSlot) => firstSlot;

    private static Fir Correlator(Func<double, double> carrier) =>
        new([.. Enumerable.Range(0, Slot).Reverse().Select(i => (float)(carrier(Math.Tau * (i + 0.5) / Slot) * 2 / Slot))]);

    // In powers, so the amplitude ratios 0.5 and 0.25 appear squared. The cheap tests come first.
    private bool StartsBurst(int n, int symbols, float[] line, float[] power, float[] energy)
    {
        float mean = energy[n] / symbols, edge = mean / 4;
        if (!(mean >= ThresholdVolts * ThresholdVolts) || power[n - Slot] >= edge
            || (RequiresEnd && power[n + (symbols * Slot)] >= edge)
            || power[n] < edge || power[n + ((symbols - 1) * Slot)] < edge
            || energy[n] < TensorPrimitives.Max(energy.AsSpan(n - (Slot / 2), Slot + 1)))
        {
            return false;
        }

        for (int k = 1; k < symbols - 1; k++)
        {
            if (power[n + (k * Slot)] < mean / 16)
            {
                return false;
            }
        }

        // Noise has some energy at 256 kHz too, but only an eighth of its whole.
        double deviation = TensorPrimitives.StdDev(line.AsSpan(n, symbols * Slot));
        return mean / 2 >= 0.4 * deviation * deviation;
    }
}
