using MathNet.Numerics;
using TestBench.Engine.Dsp;
using TestBench.Engine.Synchronisation;

namespace TestBench.Engine.Captures;

/// <summary>What a receiver of PSK or QAM has made of each symbol. It improves the three arrays in place, pass by pass.</summary>
/// <param name="Corrections">What each symbol's sample is multiplied by, to take out the carrier and the gain.</param>
/// <param name="Received">The samples after that.</param>
/// <param name="Ideal">The points that they were taken for.</param>
internal sealed record DecidedSymbols(Complex32[] Corrections, Complex32[] Received, Complex32[] Ideal)
{
    // Below this |received·conj(ideal)|², a window holds no signal to take a gain from.
    private const float LeastProductPower = 1e-6f;

    /// <summary>A symbol as seen from its point. The imaginary part is its phase error, weighted by |ideal|².</summary>
    public Complex32 AgainstIdeal(int k) => Received[k] * Ideal[k].Conjugate();

    /// <summary>Divides out of the corrections the complex gain that is left, by least squares within a window.</summary>
    public void Refit(int halfWindow)
    {
        const int Cell = CarrierSearch.CellSymbols;
        var (corrections, received, ideal) = this;
        var products = new Complex32[(ideal.Length + Cell - 1) / Cell];
        float[] energies = new float[products.Length];
        for (int k = 0; k < ideal.Length; k++)
        {
            products[k / Cell] += received[k] * ideal[k].Conjugate();
            energies[k / Cell] += ideal[k].MagnitudeSquared;
        }

        products = MovingAverage.Centred(products, halfWindow / Cell);
        energies = MovingAverage.Centred(energies, halfWindow / Cell);
        var inverseGains = new Complex32[products.Length];
        for (int cell = 0; cell < products.Length; cell++)
        {
            float power = products[cell].MagnitudeSquared;
            bool holdsSignal = power > LeastProductPower;
            inverseGains[cell] = holdsSignal ? products[cell].Conjugate() * (energies[cell] / power) : Complex32.One;
        }

        for (int k = 0; k < ideal.Length; k++)
        {
            corrections[k] *= inverseGains[k / Cell];
        }
    }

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
