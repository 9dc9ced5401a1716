using TestBench.Engine.Statistics;
using TestBench.StepDefinitions.Shared;

namespace TestBench.StepDefinitions.Sweeping;

/// <summary>
/// Counts the errors of one scenario at one noise level. Any number of benches make its trials; they are added in the
/// order of their numbers, so the count does not depend on how many there are.
/// </summary>
/// <param name="enough">True once the count may stop.</param>
internal sealed class SweepPoint(Func<ErrorRateTest, bool> enough)
{
    private readonly Lock _gate = new();
    private readonly Dictionary<int, (int[] Positions, int Judged)> _early = [];
    private int _begun;
    private int _added;
    private volatile bool _stopped;

    /// <summary>Null until a scenario has reached its error-rate step.</summary>
    public ErrorRateTest? Test { get; private set; }

    /// <summary>What is counted, in the singular.</summary>
    public string Element { get; private set; } = "bit";

    public bool Complete { get; private set; }

    public void Stop() => _stopped = true;

    /// <summary>Takes the place of a scenario's error-rate step, and ends the scenario there.</summary>
    /// <param name="test">Empty, with the scenario's risk and burst length.</param>
    public void Count(Bench bench, string element, ErrorRateTest test, ErrorFinder find)
    {
        while (!_stopped)
        {
            int number = Interlocked.Increment(ref _begun);
            var errors = find(number == 1 ? bench.Trial : bench.TrialNumbered(number));
            lock (_gate)
            {
                (Test, Element) = (Test ?? test, element);
                _early[number] = errors.Judged > 0 ? errors : throw new InputException($"the trial holds no {element} to judge");
                while (!_stopped && _early.Remove(_added + 1, out var next))
                {
                    _added++;
                    Test.Add(next.Positions, next.Judged);
                    _stopped = Complete = enough(Test);
                }
            }
        }

        throw new Drivers.NotTestedException(Counted);
    }

    /// <summary>What a scenario says that was ended by <see cref="Count"/>.</summary>
    public static string Counted => "counted for a sweep";
}
