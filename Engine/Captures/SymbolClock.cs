using System.Numerics.Tensors;
using MathNet.Numerics;
using TestBench.Engine.Dsp;
using TestBench.Engine.Measurements;

namespace TestBench.Engine.Captures;

/// <summary>
/// Symbol instants from the spectral line in a waveform's square (Oerder and Meyr, 1988). It needs no decisions and no
/// carrier, and has no loop to pull in, so it serves from the first symbol.
/// </summary>
/// <param name="Times">In samples.</param>
internal sealed record SymbolClock(double[] Times, Estimate SamplesPerSymbol)
{
    private const int CellSymbols = 8;
    private const int HalfWindowCells = 64;
    private const double LargestRateError = 0.02;
    private const double CrystalRateError = 250e-6;

    /// <summary>The clocks worth trying, the likeliest first.</summary>
    public static IEnumerable<SymbolClock> Candidates(float[] squares, int samplesPerSymbol)
    {
        // Band-limited, the pattern + + − − is a sine wave, whose square has its only line at half the symbol rate.
        var cells =
            Cells(squares.AsSpan(0, Math.Min(squares.Length, Receiver.ProbeSymbols * samplesPerSymbol)), samplesPerSymbol, 2);
        if (Math.Pow(Strongest(cells, period: 2, LargestRateError).Amplitude.Magnitude, 2) > 0.7 * Samples.MeanPower(cells))
        {
            cells = Cells(squares, samplesPerSymbol, period: 2);
            yield return Follow(cells, Strongest(cells, period: 2, LargestRateError), samplesPerSymbol, period: 2,
                squares.Length);
        }

        cells = Cells(squares, samplesPerSymbol, period: 1);
        var line = Strongest(cells, period: 1, LargestRateError);
        yield return Follow(cells, line, samplesPerSymbol, period: 1, squares.Length);

        // In a short burst, or with a small roll-off, the data may have stronger lines than the clock.
        if (Math.Abs(line.Frequency) > CrystalRateError * CellSymbols)
        {
            line = cells.Length * CellSymbols * CrystalRateError < 0.25
                ? new Tone(0, Tone.AmplitudeAt(cells, 0))
                : Strongest(cells, period: 1, CrystalRateError);
            yield return Follow(cells, line, samplesPerSymbol, period: 1, squares.Length);
        }
    }

    private static Tone Strongest(Complex32[] cells, int period, double rateError) =>
        Tone.Strongest(cells, -rateError * CellSymbols / period, rateError * CellSymbols / period);

    // The line's complex amplitude in each run of a few symbols.
    private static Complex32[] Cells(ReadOnlySpan<float> squares, int samplesPerSymbol, int period)
    {
        int length = CellSymbols * samplesPerSymbol;
        var reference = Oscillator.Tone(length, -1.0 / (period * samplesPerSymbol));
        float[] cosines = Samples.RealParts(reference), sines = Array.ConvertAll(reference, turn => turn.Imaginary);
        var cells = new Complex32[squares.Length / length];
        for (int cell = 0; cell < cells.Length; cell++)
        {
            var part = squares.Slice(cell * length, length);
            cells[cell] = new Complex32(TensorPrimitives.Dot(part, cosines), TensorPrimitives.Dot(part, sines));
        }

        return cells;
    }

    private static SymbolClock Follow(Complex32[] cells, Tone line, int samplesPerSymbol, int period, int length)
    {
        // A share of the overall amplitude carries the clock through data without transitions.
        var steady = Oscillator.Shift(cells, -line.Frequency, -line.Amplitude.Phase);
        float amplitude = (float)line.Amplitude.Magnitude;
        double[] wander = Array.ConvertAll(MovingAverage.Centred(steady, HalfWindowCells), local =>
            (double)(local + (0.3f * amplitude)).Phase);
        Phase.Unwrap(wander);
        double[] cycles =
            [.. wander.Select((radians, cell) => ((radians + line.Amplitude.Phase) / Math.Tau) + (line.Frequency * cell))];
        var slope = Line.Fit([.. steady.Select((value, cell) =>
            cycles[cell] + ((value * Phase.Phasor(-wander[cell])).Imaginary / amplitude / Math.Tau))]).Slope;

        // The clock's own count of symbols at the middle of each cell. Symbols lie where it is whole: on the line's peaks
        // or, for the sine wave, half a symbol to either side of them.
        double cellLength = CellSymbols * samplesPerSymbol, speed = 1 + (slope.Value * period / CellSymbols);
        double MiddleOf(int cell) => ((cell + 0.5) * cellLength) - 0.5;
        double CountAt(int cell) => (MiddleOf(cell) / samplesPerSymbol) + (period * cycles[cell]) - ((period - 1) / 2.0);

        var times = new List<double>((int)(length / samplesPerSymbol * (1 + (2 * LargestRateError))) + 2);
        double symbol = Math.Floor(CountAt(0)) - CellSymbols;
        for (int cell = 0; cell < cycles.Length - 1; cell++)
        {
            double count = CountAt(cell), middle = MiddleOf(cell), step = cellLength / (CountAt(cell + 1) - count);
            double end = cell < cycles.Length - 2 ? MiddleOf(cell + 1) : length - 1;
            for (double time; step > 0 && (time = middle + ((symbol - count) * step)) <= end; symbol++)
            {
                if (time >= 0)
                {
                    times.Add(time);
                }
            }
        }

        return new SymbolClock([.. times],
            new Estimate(samplesPerSymbol / speed, samplesPerSymbol * slope.Uncertainty * period / CellSymbols));
    }
}
