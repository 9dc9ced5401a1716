using TestBench.Engine.Measurements;

namespace TestBench.Engine.Captures;

/// <param name="Name">Its key in JSON.</param>
/// <param name="Label">Its name for a reader.</param>
internal sealed record Figure(string Name, string Label, string Unit, Estimate Estimate)
{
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
        foreach (var figure in figures.Where(figure => double.IsFinite(figure.Estimate.Value + figure.Estimate.Uncertainty)))
        {
            if (!_figures.TryGetValue(figure.Name, out var sums))
            {
                _figures[figure.Name] = sums = new Sums(figure);
            }

            sums.Add(figure.Estimate, figure.IsSlope ? Math.Pow(symbols, 3) : symbols);
        }
    }

    private sealed class Sums(Figure first)
    {
        private double _weight, _squaredWeights, _offsets, _squaredOffsets, _uncertainty;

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
            double offset = _offsets / _weight, variance = Math.Max(0, (_squaredOffsets / _weight) - (offset * offset));
            double mean = first.Estimate.Value + offset, scatter = 2 * Math.Sqrt(variance * _squaredWeights) / _weight;
            return first with
            {
                Estimate = new Estimate(first.IsRms ? Math.Sqrt((mean * mean) + variance) : mean, _uncertainty / _weight)
                    .Widened(scatter),
            };
        }
    }
}
