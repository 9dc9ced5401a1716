namespace TestBench.Drivers.Routing;

/// <summary>One piece of equipment, seen as something that it can do.</summary>
internal sealed class Handle<TRole>(Berth berth, SignalGuard? guard)
    where TRole : class
{
    public string Name => berth.Equipment.Name;

    public bool Simulated => berth.Equipment.Simulated;

    /// <summary>For what it knows without being asked. Work goes through <see cref="Use{T}"/>.</summary>
    public TRole Role => (TRole)(object)berth.Instrument;

    /// <summary>Opens it, unless it is open.</summary>
    public void Reach(CancellationToken cancel) =>
        _ = guard is null ? berth.Identify(cancel) : guard.Run(berth.Identify, cancel);

    public T Use<T>(Func<TRole, CancellationToken, T> work, CancellationToken cancel)
    {
        T Work(CancellationToken stop) => berth.Use(() => work(Role, stop), stop);
        return guard is null ? Work(cancel) : guard.Run(Work, cancel);
    }

    public void Use(Action<TRole, CancellationToken> work, CancellationToken cancel) => Use(
        (role, stop) =>
        {
            work(role, stop);
            return true;
        },
        cancel);
}
