using System.Text.Json;
using TestBench.Reports.Folder;
using TestBench.Reports.Record;

namespace TestBench.Reports;

/// <summary>The folder that a run writes: a journal while it goes, and every report when it ends.</summary>
internal sealed class RunFolder : IDisposable
{
    private readonly Lock gate = new();
    private readonly Journal journal;
    private readonly EvidenceStore evidence;
    private readonly RunHeader header;
    private readonly List<ScenarioRecord> scenarios = [];

    private RunFolder(string path, RunHeader header, Journal journal)
    {
        Path = path;
        this.header = header;
        this.journal = journal;
        evidence = new EvidenceStore(path, header.EvidenceBudgetBytes, header.PlannedScenarios.Count);
    }

    public string Path { get; }

    /// <summary>Starts a run in a new or empty folder. Nothing is ever overwritten.</summary>
    public static RunFolder Create(string path, RunHeader header) => ReportException.Guard($"cannot create the run folder {path}", () =>
    {
        if (File.Exists(path) || (Directory.Exists(path) && Directory.EnumerateFileSystemEntries(path).Any()))
        {
            throw new ReportException($"{path} already exists and is not empty; a run folder is never overwritten");
        }

        Directory.CreateDirectory(path);
        var folder = new RunFolder(path, header, Journal.Create(path));
        folder.journal.Append(new JournalLine { Format = RunRecord.CurrentFormat, Header = header });
        return folder;
    });

    /// <summary>Renders a stored run again from its journal, also one that was killed.</summary>
    public static RunRecord Render(string path) => Render(path, JournalContents.Read(path).ToRecord());

    /// <summary>Records one scenario for good. Safe to call from several threads.</summary>
    /// <returns>The scenario as recorded, with its evidence files.</returns>
    public ScenarioRecord Append(ScenarioRecord scenario, IReadOnlyList<Capture> captures) =>
        ReportException.Guard($"cannot write to {Path}", () =>
        {
            lock (gate)
            {
                var recorded = evidence.Keep(scenario, captures);
                journal.Append(new JournalLine { Scenario = recorded });
                scenarios.Add(recorded);
                return recorded;
            }
        });

    /// <summary>Closes the journal and renders every report.</summary>
    public RunRecord Finish(IReadOnlyList<string> problems)
    {
        lock (gate)
        {
            var end = new RunEnd(DateTimeOffset.UtcNow, problems);
            ReportException.Guard($"cannot write to {Path}", () => journal.Append(new JournalLine { End = end }));
            journal.Dispose();
            return Render(Path, RunRecord.From(header, scenarios, problems, end.Finished));
        }
    }

    public void Dispose() => journal.Dispose();

    private static RunRecord Render(string path, RunRecord run)
    {
        ReportException.Guard($"cannot write to {path}", () =>
            File.WriteAllBytes(System.IO.Path.Combine(path, "run.json"), JsonSerializer.SerializeToUtf8Bytes(run, RecordJson.Indented)));
        return run;
    }
}
