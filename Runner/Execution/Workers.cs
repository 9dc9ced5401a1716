namespace TestBench.Runner.Execution;

internal static class Workers
{
    /// <summary>Runs numbered workers on threads of their own and waits for all. Cancellation ends a worker quietly.</summary>
    public static void Run(int count, Action<int> work) =>
        Task.WhenAll(Enumerable.Range(0, count).Select(worker => Task.Factory.StartNew(
            () =>
            {
                try
                {
                    work(worker);
                }
                catch (OperationCanceledException)
                {
                    // What was not done is missing from the results, which is how callers see it.
                }
            },
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default))).GetAwaiter().GetResult();
}
