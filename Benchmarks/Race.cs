using System.Diagnostics;

namespace TestBench.Benchmarks;

/// <summary>A race cannot be run, or its result would mean nothing.</summary>
internal sealed class RaceException(string message) : Exception(message);

/// <param name="Work">Does the race's whole work once.</param>
internal sealed record Runner(string Name, Action Work);

/// <param name="Speeds">In millions of <paramref name="Unit"/> a second; ours comes first.</param>
/// <param name="Check">What was found when the outputs were checked.</param>
internal sealed record RaceResult(string Name, string Unit, IReadOnlyList<(string Runner, double Speed)> Speeds, string Check)
{
    public double Ratio => Speeds[0].Speed / Speeds.Skip(1).Max(peer => peer.Speed);
}

internal static class Race
{
    private const int Rounds = 101;
    private static readonly TimeSpan WarmUp = TimeSpan.FromSeconds(0.7);

    /// <summary>
    /// Times the runners in turn, round after round, so that a change in the machine's pace hits them all alike.
    /// </summary>
    /// <param name="items">The bits or samples in one piece of work.</param>
    public static RaceResult Run(string name, string unit, int items, Action ours, IEnumerable<Runner> peers, string check)
    {
        Runner[] runners = [new("TestBench", ours), .. peers];

        // The runtime compiles a method for speed only after it has been in use for a while.
        for (long start = Stopwatch.GetTimestamp(); Stopwatch.GetElapsedTime(start) < WarmUp;)
        {
            ours();
        }

        var seconds = runners.ToDictionary(runner => runner, _ => new List<double>());
        for (int round = 0; round < Rounds; round++)
        {
            foreach (var runner in runners)
            {
                // Otherwise a runner would find its input in the cache only if the one before it had read the same.
                runner.Work();
                long start = Stopwatch.GetTimestamp();
                runner.Work();
                seconds[runner].Add((Stopwatch.GetTimestamp() - start) / (double)Stopwatch.Frequency);
            }
        }

        return new RaceResult(
            name, unit, [.. runners.Select(runner => (runner.Name, items / seconds[runner].Order().ElementAt(Rounds / 2) / 1e6))],
            check);
    }

    public static void Require(bool holds, string otherwise)
    {
        if (!holds)
        {
            throw new RaceException(otherwise);
        }
    }
}
