namespace TestBench.Station;

/// <summary>Lets any number of pages wait for the station's next change.</summary>
internal sealed class Changes
{
    private readonly Lock _gate = new();
    private TaskCompletionSource _next = new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <summary>It starts from the clock, so that a page that outlives a station cannot take the next one's for seen.</summary>
    public long Version { get; private set; } = DateTimeOffset.UtcNow.ToUnixTimeMilliseconds();

    public void Announce()
    {
        lock (_gate)
        {
            Version++;
            _next.SetResult();
            _next = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        }
    }

    public Task After(long seenVersion)
    {
        lock (_gate)
        {
            return seenVersion == Version ? _next.Task : Task.CompletedTask;
        }
    }
}
