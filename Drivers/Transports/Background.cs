namespace TestBench.Drivers.Transports;

/// <summary>Blocking work on a thread of its own. On the thread pool it could starve, and be taken for a time-out.</summary>
internal static class Background
{
    public static Task Run(Action work) =>
        Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    public static Task<T> Run<T>(Func<T> work) =>
        Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    /// <summary>
    /// Runs <paramref name="side"/> beside <paramref name="main"/>. If one fails the other is cancelled, and both have ended
    /// when this returns or throws: nothing goes on transmitting behind an exception.
    /// </summary>
    public static T Beside<T>(Action<CancellationToken> side, Func<Task, CancellationToken, T> main, CancellationToken cancel)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        var task = Run(() =>
        {
            try
            {
                side(stop.Token);
            }
            catch
            {
                stop.Cancel();
                throw;
            }
        });
        try
        {
            var result = main(task, stop.Token);
            task.GetAwaiter().GetResult();
            return result;
        }
        catch (Exception e)
        {
            stop.Cancel();
            Task.WaitAny([task], CancellationToken.None);
            if (e is OperationCanceledException)
            {
                task.GetAwaiter().GetResult(); // the cause, if the side failed first
            }

            throw;
        }
    }
}
