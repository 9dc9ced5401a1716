using MathNet.Numerics;
using TestBench.Engine.Synchronisation;

namespace TestBench.Engine.Captures;

/// <summary>What a receiver of PSK or QAM has made of each symbol. It improves the three arrays in place, pass by pass.</summary>
/// <param name="Corrections">What each symbol's sample is multiplied by, to take out the carrier and the gain.</param>
/// <param name="Received">The samples after that.</param>
/// <param name="Ideal">The points that they were taken for.</param>
internal sealed record DecidedSymbols(Complex32[] Corrections, Complex32[] Received, Complex32[] Ideal)
{
    /// <summary>A symbol as seen from its point. The imaginary part is its phase error, weighted by |ideal|².</summary>
    public Complex32 AgainstIdeal(int k) => Received[k] * Ideal[k].Conjugate();

    public void Turn(Complex32 rotation)
    {
        for (int k = 0; k < Ideal.Length; k++)
        {
            Corrections[k] *= rotation;
            Received[k] *= rotation;
            Ideal[k] *= rotation;
        }
    }

    /// <summary>The data of π/4-DQPSK. The first symbol has nothing before it, so its dibit means nothing.</summary>
    /// <param name="inverted">Reads them as if the spectrum were mirrored.</param>
    public int[] Dibits(bool inverted)
    {
        var steps = DelayProducts.Of(Ideal, lag: 1);
        int[] dibits = new int[steps.Length];
        for (int k = 1; k < dibits.Length; k++)
        {
            bool isClockwise = (steps[k].Imaginary < 0) != inverted;
            bool isLarge = steps[k].Real < 0;
            dibits[k] = (isClockwise ? 2 : 0) + (isLarge ? 1 : 0);
        }

        return dibits;
    }
}
