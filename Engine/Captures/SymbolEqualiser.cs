using MathNet.Numerics;
using TestBench.Engine.Dsp;
using TestBench.Engine.Measurements;

namespace TestBench.Engine.Captures;

/// <summary>What an equalised demodulation keeps besides its decisions.</summary>
/// <param name="Before">The symbols as they went in, against the decisions on those that came out.</param>
/// <param name="Midpoints">The output half a symbol after each symbol.</param>
/// <param name="HasStrongEchoes">The equaliser made a large difference.</param>
internal sealed record Equalisation(DecidedSymbols Before, Complex32[] Midpoints, bool HasStrongEchoes);

/// <summary>
/// Undoes echoes with taps half a symbol apart. It learns from the receiver's decisions or, where the eye is shut, starts
/// blindly from the constant-modulus rule. The taps are fitted anew for each block, so they follow a changing channel.
/// </summary>
internal sealed class SymbolEqualiser(LinearReceiver receiver)
{
    private const int Taps = 21;
    private const int InputsPerSymbol = 2;
    private const int BlockSymbols = 384;
    private const int DecisionPasses = 3;
    private const int BlindPasses = 8;

    // With fewer symbols, the taps would learn the noise.
    private const int FewestSymbols = 6 * Taps;

    // Taps that learn from their own decisions raise the score of noise too, though not to this.
    private const double LeastScore = 0.35;
    private const double ClearScore = 0.6;
    private const double StrongEchoLoss = 0.2;

    private readonly ModulationFormat _format = receiver.Settings.Format;
    private readonly LinearSlicer _slicer = new(receiver.Settings.Format);

    public static string Name { get; } = $"equaliser, {Taps} taps half a symbol apart, fitted every {BlockSymbols} symbols";

    /// <summary>The plain demodulation itself, if it is too short or the equaliser finds no signal either.</summary>
    public LinearDemodulation Equalise(LinearDemodulation plain)
    {
        if (plain.Count < FewestSymbols)
        {
            return plain;
        }

        var best = plain.IsLocked ? Learn(plain, plain.Times, InputsAt(plain, plain.Times), plain.Decided) : null;
        if (!(best?.Score > ClearScore))
        {
            // Wrong decisions may have led the instants astray.
            double[] times = plain.Clock.Times;
            var inputs = InputsAt(plain, times);
            var blind = Learn(plain, times, inputs, Decide(Blind(inputs), plain));
            best = best?.Score >= blind.Score ? best : blind;
        }

        return best.Score > LeastScore ? best : plain;
    }

    private static Complex32[] InputsAt(LinearDemodulation plain, double[] times)
    {
        double[] halves = new double[InputsPerSymbol * times.Length];
        for (int k = 0; k < times.Length; k++)
        {
            double period = k + 1 < times.Length ? times[k + 1] - times[k] : times[k] - times[k - 1];
            halves[2 * k] = times[k];
            halves[(2 * k) + 1] = times[k] + (period / 2);
        }

        return Interpolation.ShortSinc.At(plain.Waveform, halves);
    }

    private static Complex32[] Centres(Complex32[] halves) => [.. halves.Where((_, n) => n % InputsPerSymbol == 0)];

    // The output at every half symbol, with each block's taps fitted to what is wanted of its symbols.
    private static Complex32[] Fitted(Complex32[] inputs, Complex32[] wanted, int blockSymbols)
    {
        var outputs = new Complex32[inputs.Length];
        var equaliser = new AdaptiveEqualiser(Taps, InputsPerSymbol);
        int blocks = Math.Max(1, wanted.Length / blockSymbols);
        for (int block = 0; block < blocks; block++)
        {
            int first = block * wanted.Length / blocks;
            int end = (block + 1) * wanted.Length / blocks;

            // The symbols at either end of a burst may be ramp or noise.
            int from = Math.Max(first, Taps / 2);
            int to = Math.Min(end, wanted.Length - (Taps / 2));
            equaliser.Train(inputs, InputsPerSymbol * from, wanted.AsSpan(from..to));
            for (int n = InputsPerSymbol * first; n < InputsPerSymbol * end; n++)
            {
                outputs[n] = equaliser.Output(inputs, n);
            }
        }

        return outputs;
    }

    // The least-squares form of the constant-modulus rule, which needs no carrier. It takes longer blocks to be sure.
    private static Complex32[] Blind(Complex32[] inputs)
    {
        var symbols = Centres(inputs);
        for (int pass = 0; pass < BlindPasses; pass++)
        {
            var onCircle = Array.ConvertAll(symbols, symbol => symbol / (symbol.Magnitude + float.Epsilon));
            symbols = Centres(Fitted(inputs, onCircle, 2 * BlockSymbols));
        }

        return symbols;
    }

    private DecidedSymbols Decide(Complex32[] symbols, LinearDemodulation plain)
    {
        double expected = plain.IsLocked ? (plain.Frequency - plain.Tuning) * receiver.SamplesPerSymbol : 0;
        var corrections = new CarrierSearch(symbols, _format, expected).Agile();
        var decided = new DecidedSymbols(corrections, new Complex32[symbols.Length], new Complex32[symbols.Length]);
        _slicer.Decide(symbols, decided, new int[symbols.Length]);
        return decided;
    }

    private LinearDemodulation Learn(LinearDemodulation plain, double[] times, Complex32[] inputs, DecidedSymbols start)
    {
        var decided = new DecidedSymbols([.. start.Corrections], [.. start.Received], [.. start.Ideal]);
        int[] labels = new int[times.Length];
        Complex32[] outputs = [];
        for (int pass = 0; pass < DecisionPasses; pass++)
        {
            // The carrier is put back on the decisions, so the taps have only the echoes to undo.
            Complex32[] wanted = [.. decided.Ideal.Zip(decided.Corrections, (point, correction) => point / correction)];
            outputs = Fitted(inputs, wanted, BlockSymbols);
            var symbols = Centres(outputs);
            _slicer.Decide(symbols, decided, labels);
            decided.Refit(Receiver.TrackingSymbols);
            _slicer.Decide(symbols, decided, labels);
        }

        RestoreFittedError(decided);
        var before = Against(decided, Centres(inputs));
        float[] scores = _slicer.Scores(decided.Received, decided.Ideal);
        Complex32[] midpoints = [.. outputs.Where((_, n) => n % InputsPerSymbol == 1)];
        return new LinearDemodulation(receiver, plain.Waveform, plain.Tuning, decided)
        {
            Filter = plain.Filter,
            Clock = plain.Clock,
            Times = times,
            Timing = TimingErrors.Of(plain.Waveform, times, before.Received, before.Ideal, before.Corrections),
            Labels = _format.IsPiOver4 ? decided.Dibits(inverted: false) : labels,
            Scores = scores,
            Equalisation = new Equalisation(before, midpoints, HasStrongEchoes: scores.Average() > plain.Score + StrongEchoLoss),
        };
    }

    // Each tap that was fitted to these very symbols hides one symbol's worth of their error.
    private static void RestoreFittedError(DecidedSymbols decided)
    {
        int count = decided.Ideal.Length;
        int fitted = Taps * Math.Max(1, count / BlockSymbols);
        float scale = MathF.Sqrt((float)count / (count - fitted));
        for (int k = 0; k < count; k++)
        {
            decided.Received[k] = decided.Ideal[k] + ((decided.Received[k] - decided.Ideal[k]) * scale);
        }
    }

    private static DecidedSymbols Against(DecidedSymbols equalised, Complex32[] symbols)
    {
        var before = new DecidedSymbols([.. equalised.Corrections], new Complex32[symbols.Length], [.. equalised.Ideal]);
        void Correct()
        {
            for (int k = 0; k < symbols.Length; k++)
            {
                before.Received[k] = symbols[k] * before.Corrections[k];
            }
        }

        Correct();
        before.Refit(Receiver.TrackingSymbols);
        Correct();
        return before;
    }
}
