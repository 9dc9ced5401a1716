using TestBench.Engine.Measurements;

namespace TestBench.Engine.Captures;

/// <param name="Name">Its key in JSON.</param>
/// <param name="Label">Its name for a reader.</param>
internal sealed record Figure(string Name, string Label, string Unit, Estimate Estimate)
{
    // The names of the figures that the analyser works on further.
    public const string Evm = "evm";
    public const string EvmEqualised = "evmEqualised";
    public const string Deviation = "deviation";
    public const string FrequencyError = "frequencyError";
    public const string SymbolRateError = "symbolRateError";

    public bool IsFinite => double.IsFinite(Estimate.Value + Estimate.Uncertainty);

    /// <summary>Parts are averaged by their squares, as for an rms error.</summary>
    public bool IsRms { get; init; }

    /// <summary>It is a slope over time, so a part counts by the cube of its length.</summary>
    public bool IsSlope { get; init; }
}

/// <summary>Averages the figures of all the bursts and stretches of a capture.</summary>
internal sealed class FigurePool
{
    private readonly OrderedDictionary<string, Sums> _figures = [];

    public IEnumerable<Figure> Figures => _figures.Values.Select(sums => sums.Mean());

    public void Add(IEnumerable<Figure> figures, int symbols)
    {
        foreach (var figure in figures.Where(figure => figure.IsFinite))
        {
            if (!_figures.TryGetValue(figure.Name, out var sums))
            {
                sums = new Sums(figure);
                _figures[figure.Name] = sums;
            }

            sums.Add(figure.Estimate, figure.IsSlope ? Math.Pow(symbols, 3) : symbols);
        }
    }

    private sealed class Sums(Figure first)
    {
        private double _weight;
        private double _squaredWeights;
        private double _uncertainty;

        // Values are summed as offsets from the first, which keeps the digits of a large one.
        private double _offsets;
        private double _squaredOffsets;

        public void Add(Estimate part, double weight)
        {
            double offset = part.Value - first.Estimate.Value;
            _weight += weight;
            _squaredWeights += weight * weight;
            _offsets += weight * offset;
            _squaredOffsets += weight * offset * offset;
            _uncertainty += weight * part.Uncertainty;
        }

        // The parts share the analyser's own errors, so their uncertainty is not averaged down. Their scatter adds to it.
        public Figure Mean()
        {
            double offset = _offsets / _weight;
            double variance = Math.Max(0, (_squaredOffsets / _weight) - (offset * offset));
            double mean = first.Estimate.Value + offset;
            double value = first.IsRms ? Math.Sqrt((mean * mean) + variance) : mean;
            double scatter = 2 * Math.Sqrt(variance * _squaredWeights) / _weight;
            return first with { Estimate = new Estimate(value, _uncertainty / _weight).Widened(scatter) };
        }
    }
}
