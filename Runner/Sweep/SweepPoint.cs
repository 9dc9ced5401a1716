using TestBench.Engine.Statistics;

namespace TestBench.Runner.Sweep;

/// <summary>
/// Counts the errors of one scenario at one noise level. Any number of threads make its trials; they are added in the
/// order of their numbers, so the count does not depend on how many there are.
/// </summary>
/// <param name="enough">True once the count may stop.</param>
internal sealed class SweepPoint(ErrorCounting counting, Func<ErrorRateTest, bool> enough)
{
    private readonly Lock _gate = new();
    private readonly Dictionary<int, TrialErrors> _early = [];
    private int _begun;
    private int _added;
    private volatile bool _isOver;

    public ErrorRateTest Test { get; } = counting.NewTest();

    /// <summary>What is counted, in the singular.</summary>
    public string Element => counting.Element;

    /// <summary>Makes trials until the count is enough, or until another thread has failed.</summary>
    public void Count(Func<int, TrialErrors> errorsOfTrial)
    {
        try
        {
            while (!_isOver)
            {
                int number = Interlocked.Increment(ref _begun);
                Add(number, errorsOfTrial(number));
            }
        }
        finally
        {
            _isOver = true;
        }
    }

    private void Add(int number, TrialErrors errors)
    {
        lock (_gate)
        {
            _early[number] = errors;
            while (!_isOver && _early.Remove(_added + 1, out var next))
            {
                _added++;
                Test.Add(next.Positions, next.Judged);
                _isOver = enough(Test);
            }
        }
    }
}
