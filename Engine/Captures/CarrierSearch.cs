using MathNet.Numerics;
using MathNet.Numerics.Statistics;
using TestBench.Engine.Dsp;
using TestBench.Engine.Measurements;
using TestBench.Engine.Synchronisation;

namespace TestBench.Engine.Captures;

/// <summary>
/// The carrier of PSK or QAM symbols, from the line in their M-th power. Its phase is ambiguous by 2π/M, and its frequency
/// by 1/M of the symbol rate.
/// </summary>
internal sealed class CarrierSearch
{
    /// <summary>Phase and gain change so little in this many symbols that one value serves them all.</summary>
    public const int CellSymbols = 8;

    // No point has more than this times the mean power: the corners of 256-QAM have 2.65. Anything above it is a hit.
    private const float MostRelativePower = 2.7f;

    // A dense constellation has a weak line, which takes this many times the usual symbols to find.
    private const int ProbesIfDense = 4;

    // How far the line of one block may lie from that of the whole, in cycles per symbol.
    private const double WidestWander = 0.25;
    private const int MedianReachBlocks = 2;

    private readonly ModulationFormat _format;
    private readonly MthPowerCarrier _recovery;
    private readonly Complex32[] _stripped;
    private readonly float[] _powers;

    // In cycles per symbol: M times the carrier's frequency.
    private readonly double _lineFrequency;

    /// <param name="expected">Picks among the ambiguous frequencies, in cycles per symbol.</param>
    public CarrierSearch(Complex32[] symbols, ModulationFormat format, double expected)
    {
        _format = format;
        _recovery = format.CarrierRecovery;
        _powers = Samples.Powers(symbols);
        _stripped = Stripped(symbols);

        // The windows that follow the phase take up what error a search on part of the symbols leaves.
        int searched = Math.Min(symbols.Length, (format.IsDense ? ProbesIfDense : 1) * Receiver.ProbeSymbols);
        var middle = _stripped.AsSpan((symbols.Length - searched) / 2, searched);
        double expectedLine = expected * _recovery.Order;
        _lineFrequency = Tone.Strongest(middle, expectedLine - 0.5, expectedLine + 0.5).Frequency;
    }

    /// <summary>In cycles per symbol.</summary>
    public double Frequency => _lineFrequency / _recovery.Order;

    /// <summary>How many symbols to each side an agile estimate needs, to rise above the noise of the M-th power.</summary>
    public int AgileSymbols => CellSymbols * (_format.IsQam ? 2 * LevelsPerAxis : _recovery.Order);

    private int LevelsPerAxis => (int)Math.Sqrt(_format.Order);

    /// <summary>The factor for each symbol that takes out a stable carrier and the gain.</summary>
    public Complex32[] Stable()
    {
        var turns = Oscillator.Tone(_stripped.Length, -Frequency);
        var stopped = Oscillator.Shift(_stripped, -_lineFrequency);
        return Corrections(turns, stopped, _format.IsQam ? 2 * Receiver.TrackingSymbols : Receiver.TrackingSymbols);
    }

    /// <summary>The same for a carrier with Doppler shift, phase noise or fading.</summary>
    public Complex32[] Agile()
    {
        int blockSymbols = Math.Min(4 * AgileSymbols, _stripped.Length);
        int hop = blockSymbols / 2;
        double[] lines = LineOfEachBlock(blockSymbols, hop);
        var turns = new Complex32[_stripped.Length];
        var stopped = new Complex32[_stripped.Length];
        double lineRadians = 0;
        for (int k = 0; k < turns.Length; k++)
        {
            turns[k] = Phase.Phasor(-lineRadians / _recovery.Order);
            stopped[k] = _stripped[k] * Phase.Phasor(-lineRadians);

            // The middle of the first block lies one hop in.
            double block = Math.Clamp(((double)k / hop) - 1, 0, lines.Length - 1);
            lineRadians += Math.Tau * double.Lerp(lines[(int)block], lines[(int)Math.Ceiling(block)], block % 1);
        }

        return Corrections(turns, stopped, AgileSymbols);
    }

    // Of an even number it is the upper middle one: the mean of a true line and a false one would be neither.
    private static double Median(double[] values) => ArrayStatistics.OrderStatisticInplace(values, (values.Length / 2) + 1);

    private Complex32[] Stripped(Complex32[] symbols)
    {
        var stripped = new Complex32[symbols.Length];
        float perMeanPower = 1 / (float)Samples.MeanPower(symbols);
        bool isQam = _format.IsQam;
        for (int k = 0; k < symbols.Length; k++)
        {
            var direction = symbols[k] * (1 / MathF.Sqrt(_powers[k] + float.Epsilon));
            float power = Math.Min(_powers[k] * perMeanPower, MostRelativePower);

            // In QAM the corners carry the line. In π/4-DQPSK every other symbol has it upside down.
            float weight = isQam ? power * power * power * power : power;
            bool isInverted = _format.IsPiOver4 && k % 2 == 1;
            stripped[k] = _recovery.Strip(direction) * (isInverted ? -weight : weight);
        }

        return stripped;
    }

    // The median throws out blocks in which noise was stronger than the line.
    private double[] LineOfEachBlock(int blockSymbols, int hop)
    {
        double[] strongest = new double[((_stripped.Length - blockSymbols) / hop) + 1];
        for (int block = 0; block < strongest.Length; block++)
        {
            var symbols = _stripped.AsSpan(block * hop, blockSymbols);
            strongest[block] = Tone.Strongest(symbols, _lineFrequency - WidestWander, _lineFrequency + WidestWander).Frequency;
        }

        Range Around(int block) =>
            Math.Max(0, block - MedianReachBlocks)..Math.Min(strongest.Length, block + MedianReachBlocks + 1);
        return [.. Enumerable.Range(0, strongest.Length).Select(block => Median(strongest[Around(block)]))];
    }

    /// <summary>Multiplies <paramref name="turns"/>, which take out the frequency, by what takes out phase and gain.</summary>
    /// <param name="stopped">The M-th power, with that frequency taken out.</param>
    private Complex32[] Corrections(Complex32[] turns, Complex32[] stopped, int halfWindow)
    {
        int cells = (turns.Length + CellSymbols - 1) / CellSymbols;
        var lines = new Complex32[cells];
        float[] energies = new float[cells];
        float[] counts = new float[cells];
        for (int k = 0; k < turns.Length; k++)
        {
            lines[k / CellSymbols] += stopped[k];
            energies[k / CellSymbols] += _powers[k];
            counts[k / CellSymbols]++;
        }

        // The power of QAM also changes with the data, and takes longer to average.
        int phaseReach = halfWindow / CellSymbols;
        int gainReach = _format.IsQam ? 2 * phaseReach : phaseReach;
        double[] radians = _recovery.Track(MovingAverage.Centred(lines, phaseReach));
        energies = MovingAverage.Centred(energies, gainReach);
        counts = MovingAverage.Centred(counts, gainReach);
        for (int cell = 0; cell < cells; cell++)
        {
            float inverseGain = energies[cell] > 0 ? MathF.Sqrt(counts[cell] / energies[cell]) : 1;
            var factor = Phase.Phasor(-radians[cell]) * inverseGain;
            int end = Math.Min(turns.Length, (cell + 1) * CellSymbols);
            for (int k = cell * CellSymbols; k < end; k++)
            {
                turns[k] *= factor;
            }
        }

        return turns;
    }
}
