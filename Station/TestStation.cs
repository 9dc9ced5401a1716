using TestBench.Drivers.Rigs;
using TestBench.Runner.Execution;

namespace TestBench.Station;

/// <summary>One rig that tests one unit at a time, whoever is watching. Safe to use from several threads.</summary>
internal sealed class TestStation : IDisposable
{
    private readonly Lock _gate = new();
    private readonly StationOrder _order;
    private readonly CancellationTokenSource _stopping;
    private readonly Pace _pace = new();
    private readonly string _specification;
    private readonly List<string> _notices = [];
    private Task _work = Task.CompletedTask;
    private bool _isChecking;
    private RigHealth _health;
    private UnitRun? _unit;

    /// <summary>Reaches all equipment first, which switches off whatever a station that was killed has left on.</summary>
    public TestStation(StationOrder order, CancellationToken stop)
    {
        _order = order;
        _stopping = CancellationTokenSource.CreateLinkedTokenSource(stop);
        _specification = Wording.Some(order.Selection.Suites().Select(suite => suite.TitleWithEdition()), shown: 2);
        _health = Examine();
        History = new RunHistory(order.RunsFolder);
        _notices.AddRange(History.FinishBrokenRuns());
    }

    public Changes Changes { get; } = new();

    public RunHistory History { get; }

    private bool IsBusy => _isChecking || _unit?.IsRunning == true;

    public StationView View()
    {
        lock (_gate)
        {
            string product = _order.Rig.Device.GetValueOrDefault("name") ?? "Unnamed device";
            return new StationView(
                Changes.Version, product, _specification, _isChecking, _health, [.. _notices], History.Yield, _unit?.View());
        }
    }

    public void Start(string typedSerial) => Begin(() =>
    {
        var unit = new UnitRun(_order, _order.Rig.Unit.CheckedSerial(typedSerial), _pace, Changes, _stopping.Token);
        _unit?.Dispose();
        _unit = unit;
        _notices.Clear();
        return () => unit.Execute(History.Add);
    });

    public void Check() => Begin(() =>
    {
        _isChecking = true;
        return () =>
        {
            var health = Examine();
            lock (_gate)
            {
                _health = health;
                _isChecking = false;
            }
        };
    });

    public void Abort()
    {
        lock (_gate)
        {
            _unit?.Abort();
        }
    }

    public void Answer(string promptId, string text) =>
        (_unit ?? throw new InputException("no question is open")).Prompts.Answer(promptId, text);

    public Plot? Plot(string key) => _unit?.Plot(key);

    /// <summary>Aborts any unit, waits until the equipment is safe, and returns what could not be made so.</summary>
    public List<string> Stop()
    {
        Task work;
        lock (_gate)
        {
            _stopping.Cancel();
            work = _work;
        }

        work.Wait();
        return [.. _unit is { WasAborted: true } unit ? unit.View().Hazards : []];
    }

    public void Dispose()
    {
        Stop();
        _unit?.Dispose();
        _stopping.Dispose();
    }

    /// <param name="prepare">Runs at once, and gives the work that then holds the rig.</param>
    private void Begin(Func<Action> prepare)
    {
        lock (_gate)
        {
            if (IsBusy || _stopping.IsCancellationRequested)
            {
                throw new InputException(_isChecking ? "the rig is being checked" : "a unit is still being tested");
            }

            var work = prepare();
            _work = Task.Factory.StartNew(
                () =>
                {
                    work();
                    Changes.Announce();
                },
                CancellationToken.None,
                TaskCreationOptions.LongRunning,
                TaskScheduler.Default);
        }

        Changes.Announce();
    }

    private RigHealth Examine()
    {
        try
        {
            return new RigHealth(DateTimeOffset.UtcNow, [.. RigCheck.Run(_order.Rig, _order.Rig.Catalog, _stopping.Token)]);
        }
        catch (Exception e)
        {
            return new RigHealth(DateTimeOffset.UtcNow, [new RigFinding(Health.Broken, Mishap.Explain(e))]);
        }
    }
}
