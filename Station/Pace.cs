using System.Collections.Concurrent;

namespace TestBench.Station;

/// <summary>How long each scenario took on the last unit that was tested with it.</summary>
internal sealed class Pace
{
    private readonly ConcurrentDictionary<string, double> _seconds = new();

    // A time-out says nothing of the next unit.
    public void Note(ScenarioRecord scenario)
    {
        if (scenario.Verdict != Verdict.Error)
        {
            _seconds[scenario.Id] = scenario.DurationSeconds;
        }
    }

    /// <summary>A scenario that has never run counts as an average one. Null until one has.</summary>
    public double? SecondsFor(IEnumerable<string> scenarioIds)
    {
        if (_seconds.IsEmpty)
        {
            return null;
        }

        double mean = _seconds.Values.Average();
        return scenarioIds.Sum(id => _seconds.GetValueOrDefault(id, mean));
    }
}
