using MathNet.Numerics;
using TestBench.Engine.Dsp;
using TestBench.Engine.Measurements;

namespace TestBench.Engine.Captures;

/// <summary>
/// The carrier of PSK or QAM symbols, from the M-th power that strips their modulation (Viterbi and Viterbi, 1983).
/// Its phase is ambiguous by 2π/M, and its frequency by 1/M of the symbol rate.
/// </summary>
internal sealed class CarrierSearch
{
    /// <summary>Phase and gain change so little in this many symbols that one value serves them all.</summary>
    public const int CellSymbols = 8;

    private readonly ModulationFormat _format;
    private readonly Complex32[] _stripped;
    private readonly float[] _powers;
    private readonly double _line;

    /// <param name="expected">Picks among the ambiguous frequencies, in cycles per symbol.</param>
    public CarrierSearch(Complex32[] symbols, ModulationFormat format, double expected)
    {
        (_format, _powers, _stripped) = (format, Samples.Powers(symbols), new Complex32[symbols.Length]);

        // What the M-th power of the constellation itself comes to: +1, or −1 for points on the diagonals.
        float sign = format.IsQam || format.Points![0].Imaginary > 0 ? -1 : 1;
        float scale = 1 / (float)Samples.MeanPower(symbols);
        for (int k = 0; k < symbols.Length; k++)
        {
            var turned = symbols[k] * (1 / MathF.Sqrt(_powers[k] + float.Epsilon));
            for (int power = 1; power < format.Symmetry; power *= 2)
            {
                turned *= turned;
            }

            // In QAM the corners carry the line.
            float level = Math.Min(_powers[k] * scale, 2.7f), weight = format.IsQam ? level * level * level * level : level;
            _stripped[k] = turned * (format.IsPiOver4 && k % 2 == 1 ? -sign * weight : sign * weight);
        }

        // The windows that follow the phase take up what error a search on part of the symbols leaves.
        int searched = Math.Min(symbols.Length, (format.IsQam || format.Order > 8 ? 4 : 1) * Receiver.ProbeSymbols);
        var middle = _stripped.AsSpan((symbols.Length - searched) / 2, searched);
        _line = Tone.Strongest(middle, (expected * format.Symmetry) - 0.5, (expected * format.Symmetry) + 0.5).Frequency;
    }

    /// <summary>In cycles per symbol.</summary>
    public double Frequency => _line / _format.Symmetry;

    /// <summary>How many symbols to each side an agile estimate needs, to rise above the noise of the M-th power.</summary>
    public int AgileSymbols => _format.IsQam ? 8 * (int)Math.Sqrt(_format.Order) * 2 : 8 * _format.Symmetry;

    /// <summary>The factor for each symbol that takes out a stable carrier and the gain.</summary>
    public Complex32[] Stable() => Corrections(Oscillator.Tone(_stripped.Length, -Frequency),
        Oscillator.Shift(_stripped, -_line), _format.IsQam ? 2 * Receiver.TrackingSymbols : Receiver.TrackingSymbols);

    /// <summary>The same for a carrier with Doppler shift, phase noise or fading.</summary>
    public Complex32[] Agile()
    {
        int length = Math.Min(4 * AgileSymbols, _stripped.Length), hop = length / 2;
        double[] lines = [.. Enumerable.Range(0, ((_stripped.Length - length) / hop) + 1)
            .Select(block => Tone.Strongest(_stripped.AsSpan(block * hop, length), _line - 0.25, _line + 0.25).Frequency)];

        // The median throws out blocks in which noise was stronger than the line.
        double[] track = [.. lines.Select((_, block) => lines[Math.Max(0, block - 2)..Math.Min(lines.Length, block + 3)])
            .Select(near => near.Order().ElementAt(near.Length / 2))];
        Complex32[] turns = new Complex32[_stripped.Length], stopped = new Complex32[_stripped.Length];
        double radians = 0;
        for (int k = 0; k < turns.Length; k++)
        {
            double position = Math.Clamp(((double)k / hop) - 1, 0, track.Length - 1);
            turns[k] = Phase.Phasor(-radians / _format.Symmetry);
            stopped[k] = _stripped[k] * Phase.Phasor(-radians);
            radians += Math.Tau * double.Lerp(track[(int)position], track[(int)Math.Ceiling(position)], position % 1);
        }

        return Corrections(turns, stopped, AgileSymbols);
    }

    private Complex32[] Corrections(Complex32[] turns, Complex32[] stopped, int halfWindow)
    {
        int cells = (turns.Length + CellSymbols - 1) / CellSymbols;
        var lines = new Complex32[cells];
        float[] powers = new float[cells], counts = new float[cells];
        for (int k = 0; k < turns.Length; k++)
        {
            lines[k / CellSymbols] += stopped[k];
            powers[k / CellSymbols] += _powers[k];
            counts[k / CellSymbols]++;
        }

        int reach = halfWindow / CellSymbols, gainReach = _format.IsQam ? 2 * reach : reach;
        double[] phases = Array.ConvertAll(Phase.Of(MovingAverage.Centred(lines, reach)), radians => (double)radians);
        Phase.Unwrap(phases);
        (powers, counts) = (MovingAverage.Centred(powers, gainReach), MovingAverage.Centred(counts, gainReach));
        for (int cell = 0; cell < cells; cell++)
        {
            var factor = Phase.Phasor(-phases[cell] / _format.Symmetry)
                * (powers[cell] > 0 ? MathF.Sqrt(counts[cell] / powers[cell]) : 1);
            for (int k = cell * CellSymbols; k < Math.Min(turns.Length, (cell + 1) * CellSymbols); k++)
            {
                turns[k] *= factor;
            }
        }

        return turns;
    }
}
