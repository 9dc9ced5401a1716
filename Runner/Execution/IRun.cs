namespace TestBench.Runner.Execution;

/// <summary>A run that has its folder, on one rig or on a farm.</summary>
internal interface IRun : IDisposable
{
    RunHeader Header { get; }

    string Folder { get; }

    /// <summary>The results that a resumed run already has.</summary>
    IReadOnlyList<ScenarioRecord> Earlier { get; }

    /// <summary>Runs the scenarios that have no result yet, until all are done or the run is cancelled.</summary>
    /// <param name="done">Called for each result, from any thread.</param>
    void Execute(Action<ScenarioRecord> done);

    /// <summary>Leaves the equipment safe, then writes the reports, which show any teardown that failed.</summary>
    RunRecord Finish();
}
