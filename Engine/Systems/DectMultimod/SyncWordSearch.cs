using MathNet.Numerics;
using TestBench.Engine.Dsp;
using TestBench.Engine.Synchronisation;
using static TestBench.Engine.Systems.DectMultimod.FrameFormat;

namespace TestBench.Engine.Systems.DectMultimod;

/// <param name="FirstInstant">The sample of symbol 0.</param>
/// <param name="RadiansPerSymbol">The carrier's offset.</param>
internal readonly record struct BurstLock(int FirstInstant, double RadiansPerSymbol);

/// <summary>Finds a burst and its carrier by the turns that the sync word makes from one symbol to the next.</summary>
internal static class SyncWordSearch
{
    // Through the filter, alternating bits turn by well under 90°, which leaves a steady part in the turns. Counted as
    // mismatch, it would let an idle channel's noise beat a weak burst. A tenth of it stays, for a bare tone.
    private const float ForgivenSteadyShare = 0.9f;

    /// <param name="latest">The last sample at which symbol 0 may lie.</param>
    public static BurstLock Find(Complex32[] filtered, int latest)
    {
        int wordTurns = SyncWord.Length - 1;
        var turns = DelayProducts.Of(filtered.AsSpan(0, latest + (SyncWord.Length * SamplesPerSymbol)), lag: SamplesPerSymbol);
        var correlation = new Complex32[latest + 1];
        float[] matches = new float[correlation.Length];
        for (int n = 0; n < correlation.Length; n++)
        {
            float energy = float.Epsilon;
            var total = Complex32.Zero;
            for (int k = 1; k <= wordTurns; k++)
            {
                var turn = turns[n + (k * SamplesPerSymbol)];
                correlation[n] += SyncWord[k] == 1 ? turn : -turn;
                total += turn;
                energy += turn.MagnitudeSquared;
            }

            // The match is judged against the energy under the word, or a louder PSK interval would outweigh the sync word.
            float forgiven = ForgivenSteadyShare * total.MagnitudeSquared / wordTurns;
            matches[n] = correlation[n].MagnitudeSquared / (energy - forgiven);
        }

        int coarse = Peak.Highest(matches);
        int peak = Peak.Between(Samples.Powers(correlation), coarse - (SamplesPerSymbol / 2), coarse + (SamplesPerSymbol / 2));

        // With no offset, a one turns by a quarter.
        return new BurstLock(peak, Phase.Wrap(correlation[peak].Phase - (Math.PI / 2)));
    }
}
