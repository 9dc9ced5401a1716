using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;
using Complex = System.Numerics.Complex;

namespace TestBench.Engine.Dsp;

/// <summary>
/// A transversal equaliser with one tap a sample and one output a symbol, so it is fractionally spaced at two or more
/// samples a symbol. It is trained by least squares and tracks by normalised LMS. It starts as a plain wire.
/// </summary>
internal sealed class AdaptiveEqualiser
{
    // Fractionally spaced taps see no signal outside the band, which leaves the normal equations singular without this.
    private const double DiagonalLoading = 1e-6;

    private readonly Complex32[] _taps;
    private readonly Complex32[] _inputs;
    private readonly int _samplesPerSymbol;

    public AdaptiveEqualiser(int tapCount, int samplesPerSymbol = 1)
    {
        (_taps, _inputs, _samplesPerSymbol) = (new Complex32[tapCount], new Complex32[tapCount], samplesPerSymbol);
        _taps[tapCount / 2] = Complex32.One;
    }

    /// <summary>Tap i weighs the sample i − count/2 places after the centre.</summary>
    public ReadOnlySpan<Complex32> Taps => _taps;

    /// <summary>Sets the taps that bring the output closest to known symbols, and returns the mean squared error left.</summary>
    /// <param name="firstCentre">The sample on which the first known symbol is centred.</param>
    public double Train(ReadOnlySpan<Complex32> samples, int firstCentre, ReadOnlySpan<Complex32> known)
    {
        int count = _taps.Length;
        var covariance = new Complex[count, count];
        var cross = new Complex[count];
        double energy = 0;
        for (int k = 0; k < known.Length; k++)
        {
            Load(samples, firstCentre + (k * _samplesPerSymbol));
            energy += AddProducts(covariance, cross, known[k].ToComplex());
        }

        for (int row = 0; row < count; row++)
        {
            covariance[row, row] += energy > 0 ? DiagonalLoading * energy / count : 1;
            for (int column = 0; column < row; column++)
            {
                covariance[column, row] = Complex.Conjugate(covariance[row, column]);
            }
        }

        var solution = Matrix<Complex>.Build.DenseOfArray(covariance).LU().Solve(Vector<Complex>.Build.Dense(cross));
        for (int i = 0; i < count; i++)
        {
            _taps[i] = (Complex32)solution[i];
        }

        double squaredError = 0;
        for (int k = 0; k < known.Length; k++)
        {
            squaredError += (known[k] - Output(samples, firstCentre + (k * _samplesPerSymbol))).MagnitudeSquared;
        }

        return squaredError / known.Length;
    }

    /// <summary>The output for the symbol centred on one sample. Samples beyond either end count as zero.</summary>
    public Complex32 Output(ReadOnlySpan<Complex32> samples, int centre)
    {
        Load(samples, centre);
        var sum = Complex32.Zero;
        for (int i = 0; i < _taps.Length; i++)
        {
            sum += _taps[i] * _inputs[i];
        }

        return sum;
    }

    /// <summary>w += step·error·conj(u)/|u|², for the inputs u of the latest <see cref="Output"/>.</summary>
    /// <param name="error">The known or decided symbol less that output.</param>
    public void Adapt(Complex32 error, double step)
    {
        float energy = 0;
        foreach (var input in _inputs)
        {
            energy += input.MagnitudeSquared;
        }

        var correction = energy > 0 ? error * (float)(step / energy) : Complex32.Zero;
        for (int i = 0; i < _taps.Length; i++)
        {
            _taps[i] += correction * _inputs[i].Conjugate();
        }
    }

    /// <summary>The outputs for a run of symbols, adapting after each to what <paramref name="decide"/> makes of it.</summary>
    public Complex32[] Track(
        ReadOnlySpan<Complex32> samples, int firstCentre, int count, double step, Func<Complex32, Complex32> decide)
    {
        var outputs = new Complex32[count];
        for (int k = 0; k < count; k++)
        {
            outputs[k] = Output(samples, firstCentre + (k * _samplesPerSymbol));
            Adapt(decide(outputs[k]) - outputs[k], step);
        }

        return outputs;
    }

    /// <summary>Adds the loaded inputs to the normal equations, up to the diagonal, and returns their energy.</summary>
    private double AddProducts(Complex[,] covariance, Complex[] cross, Complex known)
    {
        double energy = 0;
        for (int row = 0; row < _inputs.Length; row++)
        {
            var conjugate = _inputs[row].Conjugate().ToComplex();
            energy += _inputs[row].MagnitudeSquared;
            cross[row] += conjugate * known;
            for (int column = 0; column <= row; column++)
            {
                covariance[row, column] += conjugate * _inputs[column].ToComplex();
            }
        }

        return energy;
    }

    private void Load(ReadOnlySpan<Complex32> samples, int centre)
    {
        int start = centre - (_inputs.Length / 2);
        bool inside = start >= 0 && start + _inputs.Length <= samples.Length;
        (inside ? samples.Slice(start, _inputs.Length) : Padding.Slice(samples, start, _inputs.Length)).CopyTo(_inputs);
    }
}
