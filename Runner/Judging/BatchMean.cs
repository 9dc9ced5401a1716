using TestBench.Engine.Measurements;

namespace TestBench.Runner.Judging;

/// <summary>
/// The mean of the values of many trials, in memory that does not grow with their number. The values are summed in batches of
/// equal length, whose scatter gives the uncertainty.
/// </summary>
/// <param name="shortestBatch">Several times the number of successive values that depend on each other.</param>
internal sealed class BatchMean(int trialCount, int shortestBatch)
{
    private const int MostBatches = 500;
    private const int FewestBatches = 4;

    // The length of a batch follows from the number of values to come. This many show how many a trial gives.
    private const int ValuesToForecastFrom = 1 << 16;

    private readonly List<float[]> _held = [];
    private readonly List<Batch> _batches = [];
    private long _heldCount;
    private long _expectedCount;
    private long _batchCount;
    private long _count;
    private Batch _open;

    public void Add(float[] valuesOfOneTrial)
    {
        if (_batchCount > 0)
        {
            Sum(valuesOfOneTrial);
            return;
        }

        _held.Add(valuesOfOneTrial);
        _heldCount += valuesOfOneTrial.Length;
        if (_heldCount >= ValuesToForecastFrom)
        {
            BeginBatches(expectedCount: Math.Max(_heldCount, _heldCount * trialCount / _held.Count));
        }
    }

    public Estimate Estimate()
    {
        if (_batchCount == 0)
        {
            BeginBatches(_heldCount);
        }

        if (_batches.Count < FewestBatches)
        {
            throw new InputException($"{_count} values are too few for a mean; it takes {FewestBatches * shortestBatch} or more");
        }

        // Values after the last whole batch, which only a wrong forecast leaves, count towards the mean alone.
        double total = _batches.Sum(batch => batch.Sum) + _open.Sum;
        return Engine.Measurements.Estimate.FromBatches(total / _count, _batches.ConvertAll(batch => batch.Sum / batch.Count));
    }

    private void BeginBatches(long expectedCount)
    {
        _expectedCount = expectedCount;
        _batchCount = Math.Clamp(expectedCount / shortestBatch, 1, MostBatches);
        _held.ForEach(Sum);
        _held.Clear();
    }

    private void Sum(float[] values)
    {
        ReadOnlySpan<float> rest = values;
        while (!rest.IsEmpty)
        {
            // Batch b ends where b + 1 equal shares of the values do, so that none is left over.
            long end = _expectedCount * (_batches.Count + 1) / _batchCount;
            int taken = (int)Math.Min(rest.Length, end - _count);
            double sum = _open.Sum;
            foreach (float value in rest[..taken])
            {
                sum += value;
            }

            _open = new Batch(sum, _open.Count + taken);
            _count += taken;
            rest = rest[taken..];
            if (_count == end)
            {
                _batches.Add(_open);
                _open = default;
            }
        }
    }

    private readonly record struct Batch(double Sum, long Count);
}
