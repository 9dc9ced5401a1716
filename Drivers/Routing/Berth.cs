using TestBench.Drivers.Instruments;
using TestBench.Drivers.Rigs;

namespace TestBench.Drivers.Routing;

/// <summary>One instrument during a run: locked and opened on first use, closed after a failure and opened again.</summary>
/// <param name="isDry">It serves a rehearsal, and refuses to reach its equipment.</param>
internal sealed class Berth(Equipment equipment, bool isDry = false)
{
    private readonly List<string> _teardownFailures = [];
    private IDisposable? _lock;
    private string? _identity;
    private bool _open;
    private bool _isHeld;
    private bool _isUsedInScenario;
    private int _timeOutsInARow;
    private int _usesToSkip;
    private string _lastTimeOut = "";

    public Equipment Equipment => equipment;

    public Instrument Instrument { get; } = equipment.CreateInstrument();

    public bool IsDry => isDry;

    public bool IsOpen => _open;

    /// <summary>This run has taken the equipment, whether or not that has answered.</summary>
    public bool IsHeld => _isHeld;

    public void BeginScenario()
    {
        _isUsedInScenario = false;
        Instrument.BeginScenario();
    }

    public string Identify(CancellationToken cancel) => Ask(() => _identity!, cancel);

    /// <summary>
    /// Reads what opening has found out. An open instrument is not troubled, so this proves nothing about its health.
    /// </summary>
    public T Ask<T>(Func<T> question, CancellationToken cancel) => _open || isDry ? question() : Attempt(question, cancel);

    /// <summary>Runs work that needs the instrument open. Failures that it causes come back with its name.</summary>
    public T Use<T>(Func<T> work, CancellationToken cancel)
    {
        var result = Attempt(work, cancel);
        _timeOutsInARow = 0;
        return result;
    }

    public void Use(Action work, CancellationToken cancel) => Use(
        () =>
        {
            work();
            return true;
        },
        cancel);

    /// <summary>Closes and unlocks, and returns every teardown that has failed since the last call.</summary>
    public IReadOnlyList<string> Close()
    {
        if (_open)
        {
            Shut();
        }

        if (_isHeld)
        {
            _isHeld = false;
            TearDown(Instrument.EndRun);
        }

        _lock?.Dispose();
        _lock = null;
        string[] failures = [.. _teardownFailures.Distinct()];
        _teardownFailures.Clear();
        return failures;
    }

    private T Attempt<T>(Func<T> work, CancellationToken cancel)
    {
        if (isDry)
        {
            throw new DryRunException();
        }

        if (_usesToSkip > 0)
        {
            _usesToSkip--;
            throw Named(new BenchException($"not asked, after {_timeOutsInARow} time-outs in a row; the last: {_lastTimeOut}"));
        }

        try
        {
            // Later in a scenario, a new connection could hide a restart that has undone the scenario's settings.
            if (_open && !_isUsedInScenario && Instrument.HasHungUp)
            {
                Shut();
            }

            _isUsedInScenario = true;
            Open(cancel);
            var result = work();
            if (Instrument.Simulated)
            {
                equipment.MarkSimulated();
            }

            return result;
        }
        catch (BenchException e) when (e.Equipment is null)
        {
            // Dead equipment is asked ever more rarely: 300 scenarios cost five time-outs, and it may still come back.
            _timeOutsInARow = e.TimedOut ? _timeOutsInARow + 1 : 0;
            _usesToSkip = _timeOutsInARow < 2 ? 0 : 1 << (2 * Math.Min(_timeOutsInARow - 1, 8));
            _lastTimeOut = e.Message;
            Shut();
            throw Named(e);
        }
        catch (Exception e) when (e is not (WrongAnswerException or NotTestedException or Engine.InputException))
        {
            Shut();
            throw;
        }
    }

    private BenchException Named(BenchException e) =>
        new($"{equipment.Name}: {e.Message}", e) { Equipment = equipment.Name, TimedOut = e.TimedOut };

    private void Open(CancellationToken cancel)
    {
        if (_open)
        {
            return;
        }

        _lock ??= Instrument.Resource is { } resource ? EquipmentLock.Take(resource) : null;
        _isHeld = true;
        string identity = Instrument.Open(cancel);
        if (identity.Contains(Instrument.SimulatorMark, StringComparison.Ordinal))
        {
            equipment.MarkSimulated();
        }

        // The record holds one identity, so results from any other would be credited to the wrong equipment.
        if (identity != (_identity ??= identity))
        {
            throw new BenchException($"it was '{_identity}' when the run began, and is now '{identity}'");
        }

        _open = true;
    }

    private void Shut()
    {
        _open = false;
        TearDown(Instrument.Close);
    }

    private void TearDown(Action work)
    {
        try
        {
            work();
        }
        catch (BenchException e)
        {
            _teardownFailures.Add($"{equipment.Name}: {e.Message}");
        }
    }
}
