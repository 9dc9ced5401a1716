using System.Collections.Concurrent;
using TestBench.Drivers.Routing;

namespace TestBench.Runner.Qualification;

/// <summary>Runs scenarios on variants of one rig's device: on every core if that is simulated.</summary>
internal sealed class ProvingGround(RunContext context, StepVocabulary vocabulary)
{
    public TResult[] ForEach<TJob, TResult>(IReadOnlyList<TJob> jobs, Func<Lane, TJob, TResult> work)
    {
        var results = new TResult[jobs.Count];
        var waiting = new ConcurrentQueue<int>(Enumerable.Range(0, jobs.Count));
        Workers.Run(context.Rig.RunsInProcess ? Environment.ProcessorCount : 1, _ =>
        {
            using var lane = new Lane(context, vocabulary);
            while (waiting.TryDequeue(out int index))
            {
                results[index] = work(lane, jobs[index]);
            }
        });
        context.Cancellation.ThrowIfCancellationRequested();
        return results;
    }

    /// <summary>What one thread runs scenarios with.</summary>
    internal sealed class Lane(RunContext context, StepVocabulary vocabulary) : IDisposable
    {
        private readonly ScenarioRunner _runner = new(vocabulary);
        private readonly DeviceUnderTest _device = new(context.Rig);

        /// <param name="variant">Makes the device that is tried of the rig's; null for that itself.</param>
        public WatchedRun Run(WatchedRun run, Func<IModem, IModem>? variant = null)
        {
            run.Record = _runner.Run(context with { Variant = variant, Witness = run.Add }, _device, run.Scenario).Record;
            return run;
        }

        public Verdict VerdictOf(ScenarioSpecification scenario, Func<IModem, IModem> variant) =>
            _runner.Run(context with { Variant = variant }, _device, scenario).Record.Verdict;

        public void Dispose() => _device.Dispose();
    }
}
