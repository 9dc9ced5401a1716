using TestBench.Engine.Coding;
using TestBench.Engine.Coding.Viterbi;

namespace TestBench.Engine.Systems.PskTcm;

/// <summary>
/// The Viterbi decoder with its detector and rotator. A rotation by an odd number of steps gives no codeword, so the
/// best path metric grows fast; the detector then turns the input one step on. Nothing is reset when it does.
/// </summary>
internal sealed class SynchronisingDecoder
{
    public const int WindowSymbols = 256;

    /// <summary>
    /// Between the growth in phase at the lowest working Eb/N0 (0.18 at most) and out of phase (0.22 at least).
    /// </summary>
    public const double DefaultThreshold = 0.21;

    private readonly ViterbiDecoder _viterbi;

    /// <param name="threshold">Infinity switches the rotator off.</param>
    public SynchronisingDecoder(ConvolutionalCode code, PhaseFrontEnd frontEnd, ReadOnlySpan<short> phases, double threshold)
    {
        const double OneStepSquared = PhaseFrontEnd.UnitsPerStep * PhaseFrontEnd.UnitsPerStep;
        _viterbi = new ViterbiDecoder(code, phases.Length, startsInZeroState: false);
        Span<ushort> metrics = stackalloc ushort[WindowSymbols * PskTcmFormat.Cosets];
        for (int start = 0; start < phases.Length; start += WindowSymbols)
        {
            var window = phases[start..Math.Min(start + WindowSymbols, phases.Length)];
            long before = _viterbi.BestPathMetric;
            StepsInWindow.Add(FirstSymbolsAfterSteps.Count);
            frontEnd.Metrics(window, FirstSymbolsAfterSteps.Count, metrics);
            _viterbi.Advance(metrics[..(window.Length * PskTcmFormat.Cosets)]);
            if (window.Length == WindowSymbols)
            {
                Growth.Add((_viterbi.BestPathMetric - before) / (WindowSymbols * OneStepSquared));
                if (Growth[^1] > threshold)
                {
                    FirstSymbolsAfterSteps.Add(start + WindowSymbols);
                }
            }
        }
    }

    /// <summary>For each whole window, the rise of the best path metric per symbol, in squared steps.</summary>
    public List<double> Growth { get; } = [];

    /// <summary>For each step of the rotator, the first symbol that it affects.</summary>
    public List<int> FirstSymbolsAfterSteps { get; } = [];

    /// <summary>For each window, the number of steps taken before it.</summary>
    public List<int> StepsInWindow { get; } = [];

    public byte[] DecodedBits(int depth) => _viterbi.TraceBackSliding(depth);
}
