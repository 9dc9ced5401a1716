namespace TestBench.Engine.Statistics;

/// <summary>
/// Where an error rate crosses a target, from counts at any places. Near the crossing, ln(−ln(1 − rate)) is taken to be a
/// straight line of unknown slope, from a gentle one to a step. A count far from the target says only on which side it lies,
/// so the shape of the rest of the curve does not matter. The posterior holds however the places were chosen.
/// </summary>
internal sealed class CrossingPosterior
{
    private const int Places = 800;
    private const int Slopes = 18;
    private const double GentlestSlope = 2;
    private const double SlopeStep = 1.6;

    // Rates beyond this factor from the target are all alike.
    private const double Nearness = 8;

    // A cell that is this much less likely than the best, in nepers, will not come back.
    private const double Hopeless = 200;

    private readonly double[] _logLikelihoods = new double[Places * Slopes];
    private readonly double _start;
    private readonly double _width;
    private readonly double _targetHazard;
    private readonly double _lowestRate;
    private readonly double _highestRate;
    private double _best;

    /// <param name="start">The crossing lies between this and <paramref name="end"/>, and the rate rises that way.</param>
    public CrossingPosterior(double start, double end, double target)
    {
        _start = start;
        _width = end - start;
        _targetHazard = -Math.Log(1 - target);
        _lowestRate = target / Nearness;
        _highestRate = Math.Min(Nearness * target, (1 + target) / 2);
    }

    public double CellWidth => _width / Places;

    public void Add(double place, long errors, long count)
    {
        double counted = Math.Min(errors, _highestRate * count);
        for (int cell = 0; cell < _logLikelihoods.Length; cell++)
        {
            if (_logLikelihoods[cell] < _best - Hopeless)
            {
                _logLikelihoods[cell] = double.NegativeInfinity;
                continue;
            }

            double hazard = _targetHazard * Math.Exp(SlopeOf(cell % Slopes) * (place - PlaceOf(cell / Slopes)));
            double rate = Math.Clamp(1 - Math.Exp(-hazard), _lowestRate, _highestRate);
            _logLikelihoods[cell] += (counted * Math.Log(rate)) + ((count - counted) * Math.Log(1 - rate));
        }

        _best = _logLikelihoods.Max();
    }

    /// <summary>The place before which the crossing lies with this probability.</summary>
    public double Quantile(double probability) => PlaceOf(IndexOfQuantile(Places, cell => cell / Slopes, probability));

    /// <summary>The distance over which the rate changes by the factor e.</summary>
    public double Scale() => 1 / SlopeOf(IndexOfQuantile(Slopes, cell => cell % Slopes, 0.5));

    private double PlaceOf(int index) => _start + ((index + 0.5) * CellWidth);

    private double SlopeOf(int index) => GentlestSlope * Math.Pow(SlopeStep, index) / _width;

    private int IndexOfQuantile(int length, Func<int, int> indexOf, double probability)
    {
        double[] weights = new double[length];
        for (int cell = 0; cell < _logLikelihoods.Length; cell++)
        {
            weights[indexOf(cell)] += Math.Exp(_logLikelihoods[cell] - _best);
        }

        double left = probability * weights.Sum();
        int index = 0;
        while (index < length - 1 && (left -= weights[index]) > 0)
        {
            index++;
        }

        return index;
    }
}
