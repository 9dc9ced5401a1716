using TestBench.Drivers.Routing;

namespace TestBench.Runner.Planning;

/// <summary>Puts a run's quick scenarios first, and keeps track of the time left.</summary>
internal sealed class Schedule(BenchRun run, StepVocabulary vocabulary)
{
    private TimeLeft? _timeLeft;

    public TimeSpan? TimeLeft => _timeLeft?.Estimate();

    public IEnumerable<ScenarioSpecification> Arrange(IReadOnlyList<ScenarioSpecification> written)
    {
        // On the simulated device, a rehearsal would take as long as the run.
        if (run.Context.Rig.RunsInProcess || written.Count < 2)
        {
            return written;
        }

        try
        {
            var forecasts = Rehearsal.Of(written, run.Context, vocabulary, DryRig.LinksOf(run.Device));
            _timeLeft = new TimeLeft(forecasts);
            return QuickFirst.Order(forecasts).Select(forecast => forecast.Scenario);
        }
        catch (OperationCanceledException)
        {
            return [];
        }
    }

    public void Note(ScenarioRecord done) => _timeLeft?.Note(done);
}
