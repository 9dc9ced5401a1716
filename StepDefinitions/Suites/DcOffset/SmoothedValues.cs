using TestBench.Engine.Measurements;

namespace TestBench.StepDefinitions.Suites.DcOffset;

/// <summary>
/// Pools values that have passed the smoother. It remembers about 1/α words, so the length of a batch is known only once the
/// device has been called.
/// </summary>
internal sealed class SmoothedValues(Judge judge)
{
    private const double MemoriesPerBatch = 10;

    private BatchMean? _mean;

    public Estimate Mean => _mean?.Estimate() ?? Estimate.None;

    public void Add(float[] valuesOfOneTrial, double alpha)
    {
        _mean ??= judge.NewMean(shortestBatch: (int)Math.Min(int.MaxValue, MemoriesPerBatch / alpha));
        _mean.Add(valuesOfOneTrial);
    }
}
