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

    // Shares of a burst's mean power. As amplitudes they are 0.5 and 0.25.
    private const float EdgeShare = 1 / 4f;
    private const float DropoutShare = 1 / 16f;

    // Noise has some energy at 256 kHz too, but only an eighth of its whole.
    private const double LeastCarrierShare = 0.4;

    // Correlating over one whole cycle also removes DC, which is the document's auto-zero.
    private static readonly Fir InPhase = Correlator(Math.Cos);
    private static readonly Fir Quadrature = Correlator(Math.Sin);

    public double ThresholdVolts { get; init; } = 0.02;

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
        float[] padded = Padding.Slice<float>(line, -Margin, line.Length + (2 * Margin));
        padded.AsSpan(..Margin).Fill(line[0]);
        padded.AsSpan(^Margin..).Fill(line[^1]);
        float[] inPhase = GC.AllocateUninitializedArray<float>(padded.Length - Slot + 1);
        float[] quadrature = GC.AllocateUninitializedArray<float>(inPhase.Length);
        InPhase.Convolve<float>(padded, Slot - 1, inPhase);
        Quadrature.Convolve<float>(padded, Slot - 1, quadrature);
        float[] power = GC.AllocateUninitializedArray<float>(inPhase.Length);
        TensorPrimitives.Multiply(inPhase, inPhase, power);
        TensorPrimitives.MultiplyAdd(quadrature, quadrature, power, power);

        // The energy of a burst that would start at each sample.
        float[] energy = new float[Math.Max(0, power.Length - (symbols * Slot))];
        for (int k = 0; k < symbols && energy.Length > 0; k++)
        {
            TensorPrimitives.Add(energy, power.AsSpan(k * Slot, energy.Length), energy);
        }

        for (int n = Margin - (Slot / 2); n < energy.Length - (Slot / 2); n++)
        {
            if (StartsBurst(n, symbols, padded, power, energy))
            {
                int start = n;
                var slotStarts = Enumerable.Range(0, symbols).Select(k => start + (k * Slot));
                Complex32[] slots = [.. slotStarts.Select(at => new Complex32(inPhase[at], quadrature[at]))];
                int sync = start + ((symbols + 1) * Slot);
                yield return new Burst(start - Margin, sync - Margin, Demodulate(slots));
                n = sync + deafSamples - 1;
            }
        }
    }

    /// <summary>A bit is 1 where the phase reverses from one symbol to the next.</summary>
    protected virtual byte[] Demodulate(Complex32[] slots) =>
        [.. slots.Zip(slots.Skip(1), (before, now) => (byte)((now * before.Conjugate()).Real < 0 ? 1 : 0))];

    /// <summary>Whether the carrier is on in the first and last symbol, and off in the slots beside them.</summary>
    /// <param name="first">Where the first symbol starts.</param>
    /// <param name="last">Where the last one starts.</param>
    protected virtual bool HasEdges(float[] power, int first, int last, float edgePower) =>
        power[first - Slot] < edgePower && power[first] >= edgePower
        && power[last] >= edgePower && power[last + Slot] < edgePower;

    private static Fir Correlator(Func<double, double> carrier) =>
        new([.. Enumerable.Range(0, Slot).Reverse().Select(i => (float)(carrier(Math.Tau * (i + 0.5) / Slot) * 2 / Slot))]);

    // The cheap tests come first.
    private bool StartsBurst(int n, int symbols, float[] line, float[] power, float[] energy)
    {
        float meanPower = energy[n] / symbols;
        bool isLoudEnough = meanPower >= ThresholdVolts * ThresholdVolts;
        if (!isLoudEnough || !HasEdges(power, n, n + ((symbols - 1) * Slot), EdgeShare * meanPower))
        {
            return false;
        }

        float bestEnergyNearby = TensorPrimitives.Max(energy.AsSpan(n - (Slot / 2), Slot + 1));
        if (energy[n] < bestEnergyNearby)
        {
            return false;
        }

        for (int k = 1; k < symbols - 1; k++)
        {
            if (power[n + (k * Slot)] < DropoutShare * meanPower)
            {
                return false;
            }
        }

        // The powers are squared peaks, and a sine has half of that.
        double deviation = TensorPrimitives.StdDev(line.AsSpan(n, symbols * Slot));
        return meanPower / 2 >= LeastCarrierShare * deviation * deviation;
    }
}
