using MathNet.Numerics;
using TestBench.Engine.Dsp;
using TestBench.Engine.Measurements;
using TestBench.Engine.Synchronisation;

namespace TestBench.Engine.Captures;

/// <summary>
/// Symbol instants that follow the line of <see cref="SquareLawTiming"/> through a clock's rate error and wander. There is no
/// loop to pull in, so they serve from the first symbol.
/// </summary>
/// <param name="Times">In samples.</param>
internal sealed record SymbolClock(double[] Times, Estimate SamplesPerSymbol)
{
    private const int CellSymbols = 8;
    private const int HalfWindowCells = 64;
    private const double LargestRateError = 0.02;
    private const double CrystalRateError = 250e-6;

    // A line at half the symbol rate is the clock's if it holds this share of the power there.
    private const double DominantShare = 0.7;

    // A clock that drifts by fewer cycles over the whole signal cannot be told from the nominal one.
    private const double LeastVisibleCycles = 0.25;

    // This share of the line's overall amplitude carries the clock through data without transitions.
    private const float FlywheelShare = 0.3f;

    /// <summary>The clocks worth trying, the likeliest first.</summary>
    public static IEnumerable<SymbolClock> Candidates(float[] squares, int samplesPerSymbol)
    {
        // Band-limited, the pattern + + − − is a sine wave, whose square has its only line at half the symbol rate.
        int probeSamples = Math.Min(squares.Length, Receiver.ProbeSymbols * samplesPerSymbol);
        if (new ClockLine(squares.AsSpan(0, probeSamples), samplesPerSymbol, periodSymbols: 2).IsDominant())
        {
            var halfRate = new ClockLine(squares, samplesPerSymbol, periodSymbols: 2);
            yield return halfRate.Follow(halfRate.Strongest(LargestRateError));
        }

        var line = new ClockLine(squares, samplesPerSymbol, periodSymbols: 1);
        var strongest = line.Strongest(LargestRateError);
        yield return line.Follow(strongest);

        // In a short burst, or with a small roll-off, the data may have stronger lines than the clock.
        if (Math.Abs(strongest.Frequency) > CrystalRateError * CellSymbols)
        {
            yield return line.Follow(line.OfCrystal());
        }
    }

    /// <summary>One line of the square, as its complex amplitude in each cell. Its tones are in cycles per cell.</summary>
    private sealed class ClockLine(ReadOnlySpan<float> squares, int samplesPerSymbol, int periodSymbols)
    {
        private readonly int _samples = squares.Length;

        private readonly Complex32[] _cells =
            SquareLawTiming.LineInCells(squares, periodSymbols * samplesPerSymbol, CellSymbols * samplesPerSymbol);

        public Tone Strongest(double rateError)
        {
            double reach = rateError * CellSymbols / periodSymbols;
            return Tone.Strongest(_cells, -reach, reach);
        }

        public bool IsDominant() =>
            Math.Pow(Strongest(LargestRateError).Amplitude.Magnitude, 2) > DominantShare * Samples.MeanPower(_cells);

        /// <summary>The strongest tone that a crystal's error allows.</summary>
        public Tone OfCrystal()
        {
            double mostCycles = _cells.Length * CellSymbols * CrystalRateError;
            return mostCycles < LeastVisibleCycles ? new Tone(0, Tone.AmplitudeAt(_cells, 0)) : Strongest(CrystalRateError);
        }

        public SymbolClock Follow(Tone tone)
        {
            var steady = Oscillator.Shift(_cells, -tone.Frequency, -tone.Amplitude.Phase);
            float amplitude = (float)tone.Amplitude.Magnitude;
            var smoothed = MovingAverage.Centred(steady, HalfWindowCells);
            double[] wanderRadians = Array.ConvertAll(smoothed, local => (double)(local + (FlywheelShare * amplitude)).Phase);
            Phase.Unwrap(wanderRadians);

            // The instants follow the smoothed phase. The rate is fitted to each cell's own, whose scatter is its uncertainty.
            double[] smoothCycles = new double[_cells.Length];
            double[] ownCycles = new double[_cells.Length];
            for (int cell = 0; cell < _cells.Length; cell++)
            {
                float restRadians = (steady[cell] * Phase.Phasor(-wanderRadians[cell])).Imaginary / amplitude;
                smoothCycles[cell] = ((wanderRadians[cell] + tone.Amplitude.Phase) / Math.Tau) + (tone.Frequency * cell);
                ownCycles[cell] = smoothCycles[cell] + (restRadians / Math.Tau);
            }

            var rateError = Line.Fit(ownCycles).Slope * ((double)periodSymbols / CellSymbols);
            var period = new Estimate(samplesPerSymbol / (1 + rateError.Value), samplesPerSymbol * rateError.Uncertainty);
            return new SymbolClock(Instants(smoothCycles), period);
        }

        /// <param name="cycles">How far the line is ahead of the nominal one in each cell.</param>
        private double[] Instants(double[] cycles)
        {
            double cellSamples = CellSymbols * samplesPerSymbol;
            double MiddleOf(int cell) => ((cell + 0.5) * cellSamples) - 0.5;

            // The clock's own count of symbols at the middle of a cell. Symbols lie where it is whole: on the line's peaks
            // or, for the sine wave, half a symbol to either side of them.
            double CountAt(int cell) =>
                (MiddleOf(cell) / samplesPerSymbol) + (periodSymbols * cycles[cell]) - ((periodSymbols - 1) / 2.0);

            var times = new List<double>(capacity: (int)(_samples / samplesPerSymbol * (1 + (2 * LargestRateError))) + 2);
            double symbol = Math.Floor(CountAt(0)) - CellSymbols;
            for (int cell = 0; cell < cycles.Length - 1; cell++)
            {
                double count = CountAt(cell);
                double middle = MiddleOf(cell);
                double period = cellSamples / (CountAt(cell + 1) - count);
                double end = cell < cycles.Length - 2 ? MiddleOf(cell + 1) : _samples - 1;
                double time = middle + ((symbol - count) * period);
                while (period > 0 && time <= end)
                {
                    if (time >= 0)
                    {
                        times.Add(time);
                    }

                    symbol++;
                    time = middle + ((symbol - count) * period);
                }
            }

            return [.. times];
        }
    }
}
