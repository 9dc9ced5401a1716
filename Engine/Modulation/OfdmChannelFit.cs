using MathNet.Numerics;
using TestBench.Engine.Dsp;

namespace TestBench.Engine.Modulation;

/// <summary>
/// The least-squares fit of a channel's response to paths that lie within the prefix. It keeps only the share
/// prefix length / carriers of an estimate's noise.
/// </summary>
internal sealed class OfdmChannelFit
{
    private readonly List<Complex32[]> _basis = [];

    // With unused carriers, the responses of neighbouring delays are nearly dependent. Arnoldi's iteration spans the same
    // space and stays orthogonal: it delays the last basis vector by one sample, not the last response.
    public OfdmChannelFit(Ofdm ofdm)
    {
        var oneSample = Array.ConvertAll(ofdm.Carriers.ToArray(), carrier => Phase.Phasor(-Math.Tau * carrier / ofdm.FftSize));
        var next = Array.ConvertAll(oneSample, _ => Complex32.One);
        while (_basis.Count < ofdm.PrefixLength)
        {
            Complex32[] fresh = [.. next.Zip(Fit(next), (whole, known) => whole - known)];
            Samples.Scale(fresh, 1 / Math.Sqrt(Samples.MeanPower(fresh) * fresh.Length));
            _basis.Add(fresh);
            next = [.. fresh.Zip(oneSample, (value, turn) => value * turn)];
        }
    }

    /// <param name="response">One noisy gain for each cell of a symbol.</param>
    public Complex32[] Fit(ReadOnlySpan<Complex32> response)
    {
        var fitted = new Complex32[response.Length];
        foreach (var vector in _basis)
        {
            var weight = (Complex32)Correlation.Dot(response, vector);
            for (int cell = 0; cell < fitted.Length; cell++)
            {
                fitted[cell] += weight * vector[cell];
            }
        }

        return fitted;
    }
}
