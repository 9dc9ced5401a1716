using System.Numerics.Tensors;
using MathNet.Numerics;
using TestBench.Engine.Dsp;

namespace TestBench.Engine.Synchronisation;

/// <summary>
/// Symbol timing from a waveform's square (Oerder and Meyr, 1988). The square has a spectral line at the symbol rate, which
/// peaks at the symbol centres. That needs no decisions and no carrier.
/// </summary>
internal static class SquareLawTiming
{
    private const int SymbolsPerSum = 64;

    /// <summary>The line's complex amplitude in each whole cell of the square.</summary>
    /// <param name="periodSamples">The nominal period of the line.</param>
    /// <param name="cellSamples">A whole number of periods.</param>
    public static Complex32[] LineInCells(ReadOnlySpan<float> squares, int periodSamples, int cellSamples)
    {
        var reference = Oscillator.Tone(cellSamples, -1.0 / periodSamples);
        float[] cosines = Samples.RealParts(reference);
        float[] sines = Array.ConvertAll(reference, turn => turn.Imaginary);
        var cells = new Complex32[squares.Length / cellSamples];
        for (int cell = 0; cell < cells.Length; cell++)
        {
            var part = squares.Slice(cell * cellSamples, cellSamples);
            cells[cell] = new Complex32(TensorPrimitives.Dot(part, cosines), TensorPrimitives.Dot(part, sines));
        }

        return cells;
    }

    /// <summary>For a clock with no rate error: the first symbol centre, in samples. It is 0 where there is no line.</summary>
    public static double FirstCentre(ReadOnlySpan<float> squares, int samplesPerSymbol)
    {
        int cellSamples = SymbolsPerSum * samplesPerSymbol;
        float[] padded = Padding.Slice(squares, 0, squares.Length + cellSamples - 1);
        var line = System.Numerics.Complex.Zero;
        foreach (var cell in LineInCells(padded, samplesPerSymbol, cellSamples))
        {
            line += cell.ToComplex();
        }

        double delaySymbols = (1 - (line.Phase / Math.Tau)) % 1;
        return double.IsFinite(delaySymbols) ? samplesPerSymbol * delaySymbols : 0;
    }
}
