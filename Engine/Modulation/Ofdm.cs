using MathNet.Numerics;
using TestBench.Engine.Dsp;

namespace TestBench.Engine.Modulation;

/// <summary>OFDM with a cyclic prefix. The transform is unitary, so a cell and a sample have the same noise variance.</summary>
/// <param name="carriers">The carrier of each cell of a symbol, in carrier spacings from the centre.</param>
internal sealed class Ofdm(int fftSize, int prefixLength, int[] carriers)
{
    private readonly int[] _bins = Array.ConvertAll(carriers, carrier => (carrier + fftSize) % fftSize);

    public int FftSize => fftSize;

    public int PrefixLength => prefixLength;

    public int SymbolLength => prefixLength + fftSize;

    public ReadOnlySpan<int> Carriers => carriers;

    /// <param name="cells">A whole number of symbols.</param>
    public Complex32[] Modulate(ReadOnlySpan<Complex32> cells)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(cells.Length % _bins.Length, 0, nameof(cells));
        var samples = new Complex32[cells.Length / _bins.Length * SymbolLength];
        for (int symbol = 0; symbol * SymbolLength < samples.Length; symbol++)
        {
            Modulate(cells.Slice(symbol * _bins.Length, _bins.Length), samples.AsSpan(symbol * SymbolLength, SymbolLength));
        }

        return samples;
    }

    /// <summary>Writes one symbol with its prefix.</summary>
    public void Modulate(ReadOnlySpan<Complex32> cells, Span<Complex32> symbol)
    {
        var body = symbol.Slice(prefixLength, fftSize);
        body.Clear();
        for (int cell = 0; cell < _bins.Length; cell++)
        {
            body[_bins[cell]] = cells[cell];
        }

        Fft.Inverse(body);
        Samples.Scale(body, Math.Sqrt(fftSize));
        body[^prefixLength..].CopyTo(symbol);
    }

    /// <summary>All bins, used or not, of the symbol whose prefix begins at <paramref name="start"/>.</summary>
    /// <param name="offsetCarriers">A frequency offset to take out. Its phase is zero at sample 0, for every symbol.</param>
    public Complex32[] Bins(ReadOnlySpan<Complex32> samples, int start, double offsetCarriers = 0)
    {
        var bins = Padding.Slice(samples, start + prefixLength, fftSize);
        if (offsetCarriers != 0)
        {
            double frequency = -offsetCarriers / fftSize;
            new Oscillator(frequency, Math.Tau * frequency * (start + prefixLength)).Mix(bins);
        }

        Fft.Forward(bins);
        Samples.Scale(bins, 1 / Math.Sqrt(fftSize));
        return bins;
    }

    /// <summary>The cells among the <see cref="Bins"/>.</summary>
    public Complex32[] Demodulate(ReadOnlySpan<Complex32> samples, int start, double offsetCarriers = 0)
    {
        Complex32[] bins = Bins(samples, start, offsetCarriers), cells = new Complex32[_bins.Length];
        for (int cell = 0; cell < cells.Length; cell++)
        {
            cells[cell] = bins[_bins[cell]];
        }

        return cells;
    }

    /// <summary>
    /// The frequency offset in carrier spacings, from the phase between each prefix and the tail that it repeats.
    /// That tells nothing of whole spacings, so the answer is the one within half a spacing of <paramref name="near"/>.
    /// </summary>
    public double OffsetFromPrefixes(ReadOnlySpan<Complex32> samples, int start, int symbols, double near = 0)
    {
        var sum = System.Numerics.Complex.Zero;
        for (int first = start; first < start + (symbols * SymbolLength); first += SymbolLength)
        {
            if (first >= 0 && first + SymbolLength <= samples.Length)
            {
                sum += Correlation.Dot(samples.Slice(first + fftSize, prefixLength), samples.Slice(first, prefixLength));
            }
        }

        return near + (Phase.Wrap(sum.Phase - (Math.Tau * near)) / Math.Tau);
    }
}
