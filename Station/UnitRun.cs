using TestBench.Runner.Execution;

namespace TestBench.Station;

/// <summary>The test of one unit. It is the run of the command line, with the page for its operator.</summary>
internal sealed class UnitRun(StationOrder order, string serial, Pace pace, Changes changes, CancellationToken stop) : IDisposable
{
    private readonly Lock _gate = new();
    private readonly CancellationTokenSource _abort = CancellationTokenSource.CreateLinkedTokenSource(stop);
    private readonly HashSet<string> _waiting = [.. order.Selection.Scenarios.Select(scenario => scenario.Id)];
    private readonly LiveResults _results = new();
    private string _activity = "Reaching the equipment";
    private int _workers = 1;
    private DateTimeOffset _lastResult = DateTimeOffset.UtcNow;
    private UnitView? _ending;

    public Prompts Prompts { get; } = new(changes);

    public bool IsRunning => Volatile.Read(ref _ending) is null;

    public bool WasAborted { get; private set; }

    /// <param name="keep">Is given the finished run and its folder, and returns the folder's address.</param>
    public void Execute(Func<RunRecord, string, string> keep)
    {
        UnitView ending;
        try
        {
            var (record, folder) = Run();
            ending = Ending(record) with { Folder = keep(record, folder) };
        }
        catch (OperationCanceledException)
        {
            ending = new UnitView(serial, "aborted", "ABORTED", "Nothing was tested.", Simulated: false);
        }
        catch (Exception e)
        {
            // Whatever has gone wrong, the station goes on to the next unit.
            ending = new UnitView(serial, "error", "ERROR", "The unit has no result.", Simulated: false)
            {
                Hazards = [Wording.Lines(Mishap.Explain(e))],
            };
        }

        WasAborted = _abort.IsCancellationRequested;
        Change(() => _ending = ending);
    }

    public void Abort()
    {
        _abort.Cancel();
        changes.Announce();
    }

    public UnitView View()
    {
        lock (_gate)
        {
            return _results.AddTo(_ending ?? Progress());
        }
    }

    public Plot? Plot(string key)
    {
        lock (_gate)
        {
            return _results.Plot(key);
        }
    }

    public void Dispose() => _abort.Dispose();

    private (RunRecord Record, string Folder) Run()
    {
        order.RequireUnchangedFiles();
        var context = new RunContext(order.Rig, order.Seed, _abort.Token) { Serial = serial, Operator = Prompts.Ask };
        using var run = BenchRun.Start(context, order.Selection, parent: order.RunsFolder);
        Change(() => _workers = run.WorkerCount);
        run.Starting = scenario => Change(() => _activity = scenario.Name);
        run.Execute(scenario => Change(() =>
        {
            _waiting.Remove(scenario.Id);
            _lastResult = DateTimeOffset.UtcNow;
            _results.Add(scenario);
            pace.Note(scenario);
        }));
        Change(() => _activity = "Switching off, and writing the reports");
        return (run.Finish(), run.Folder);
    }

    private UnitView Progress()
    {
        bool isAborting = _abort.IsCancellationRequested;
        bool isSimulated = _results.Simulated || order.Rig.Equipment.Any(item => item.Simulated);
        string detail = isAborting ? "Making the equipment safe" : _activity;
        int total = order.Selection.Scenarios.Count;
        return new UnitView(serial, "running", isAborting ? "STOPPING" : "TESTING", detail, isSimulated)
        {
            IsRunning = true,
            Done = total - _waiting.Count,
            Total = total,
            SecondsLeft = (pace.SecondsFor(_waiting) / _workers) - (DateTimeOffset.UtcNow - _lastResult).TotalSeconds,
            Prompt = Prompts.View(),
        };
    }

    private UnitView Ending(RunRecord record)
    {
        // A unit that has already failed stays failed, and equipment that may be on stays an error.
        bool isAborted = _abort.IsCancellationRequested && record.MissingScenarios.Count > 0;
        var view = isAborted && record is { Verdict: Verdict.Error, Problems: [] }
            ? new UnitView(serial, "aborted", "ABORTED", "The unit has no result. The equipment is safe.", record.Simulated)
            : new UnitView(serial, record.Standing.Tone, record.Standing.Word().ToUpperInvariant(), Detail(), record.Simulated);
        return view with { Hazards = record.Problems, Caveats = record.Caveats };

        string Detail() => record.Standing.IsPassInPart
            ? $"Tested {record.Coverage}"
            : $"{(isAborted ? "Aborted. " : "")}Requirements: {Wording.Tally(record.Requirements)}";
    }

    private void Change(Action change)
    {
        lock (_gate)
        {
            change();
        }

        changes.Announce();
    }
}
