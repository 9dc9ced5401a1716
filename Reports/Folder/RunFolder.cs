using TestBench.Reports.Evidence;
using TestBench.Reports.Record;

namespace TestBench.Reports.Folder;

/// <summary>The folder that a run writes: a journal while it goes, and every report and the manifest when it ends.</summary>
internal sealed class RunFolder : IDisposable
{
    private readonly Lock _gate = new();
    private readonly IDisposable _folderLock;
    private readonly EvidenceStore _evidence;
    private readonly List<ScenarioRecord> _scenarios = [];
    private readonly List<Resumption> _resumptions = [];
    private Journal? _journal;
    private RunEnd? _end;

    private RunFolder(string path, RunHeader header)
    {
        (Path, Header) = (path, header);
        _folderLock = FolderLock.Take(path);
        _evidence = new EvidenceStore(path, header);
    }

    public string Path { get; }

    /// <summary>That of the first start, also in a resumed run.</summary>
    public RunHeader Header { get; private set; }

    /// <summary>The scenarios that had their result before the run was resumed.</summary>
    public IReadOnlyList<ScenarioRecord> Earlier { get; private set; } = [];

    /// <summary>Whether a folder is that of a run. The feature files in it are evidence, and no specification.</summary>
    public static bool Holds(string path) => File.Exists(System.IO.Path.Combine(path, Journal.FileName));

    /// <summary>Starts a run in a new or empty folder. Nothing is ever overwritten.</summary>
    public static RunFolder Create(string path, RunHeader header) =>
        ReportException.Guard($"cannot create the run folder {path}", () =>
    {
        if (File.Exists(path) || (Directory.Exists(path) && Directory.EnumerateFileSystemEntries(path).Any()))
        {
            throw new ReportException($"{path} already exists and is not empty; a run folder is never overwritten");
        }

        Directory.CreateDirectory(path);
        return new RunFolder(path, header).Opened(folder => folder.Start());
    });

    /// <summary>
    /// Takes up a run that stopped, unless <paramref name="now"/> shows that its rig, features or device have changed.
    /// </summary>
    public static RunFolder Resume(string path, RunHeader now) => ReportException.Guard($"cannot resume {path}", () =>
        new RunFolder(path, JournalContents.Read(path).Header).Opened(folder => folder.Continue(now)));

    /// <summary>Reads a stored run, also one that was killed, and changes nothing.</summary>
    public static RunRecord Read(string path) => JournalContents.Read(path).ToRecord();

    /// <summary>Renders a stored run again from its journal, also one that was killed.</summary>
    /// <param name="key">Signs the new manifest. A signed folder needs one, or it would lose its signature.</param>
    public static RunRecord Render(string path, SigningKey? key = null) => ReportException.Guard($"cannot render {path}", () =>
    {
        var run = Read(path);
        using var folderLock = FolderLock.Take(path);
        RefuseIfAltered(path);
        if (key is null && File.Exists(System.IO.Path.Combine(path, Manifest.SignatureFileName)))
        {
            throw new ReportException(
                $"{path} is signed, and rendering it again would void the signature; give the key with --sign");
        }

        Renderer.Render(run, path, key);
        return run;
    });

    /// <summary>Records one scenario for good. Safe to call from several threads.</summary>
    /// <returns>The scenario as recorded, with its evidence files.</returns>
    public ScenarioRecord Append(ScenarioRecord scenario, IReadOnlyList<Capture> captures)
    {
        var journal = _journal ?? throw new InvalidOperationException("The run has ended.");
        var recorded = Guarded(() => _evidence.Keep(scenario, captures));
        byte[] line = Journal.Encode(new JournalLine { Scenario = recorded });
        return Writing(() =>
        {
            journal.Append(line);
            _scenarios.Add(recorded);
            return recorded;
        });
    }

    /// <summary>Records that a run which is merged into this one had been resumed.</summary>
    public void Append(Resumption resumption) => Writing(() => Note(resumption));

    /// <summary>Closes the journal, renders every report and writes the manifest, signed if there is a key.</summary>
    /// <param name="finished">When the testing ended, if that is not now.</param>
    public RunRecord Finish(IReadOnlyList<string> problems, SigningKey? key = null, DateTimeOffset? finished = null) =>
        Writing(() =>
        {
            var end = _end ?? new RunEnd(finished ?? DateTimeOffset.UtcNow, problems);
            _journal?.Append(new JournalLine { End = end });
            _journal?.Dispose();
            (_journal, _end) = (null, end);

            var run = RunRecord.From(Header, _scenarios, end.Problems, end.Finished, _resumptions);
            Renderer.Render(run, Path, key);
            _folderLock.Dispose();
            return run;
        });

    public void Dispose()
    {
        _journal?.Dispose();
        _folderLock.Dispose();
    }

    // A new manifest must not bless a journal or a capture that was altered since the last.
    private static void RefuseIfAltered(string path)
    {
        string manifest = System.IO.Path.Combine(path, Manifest.FileName);
        var findings = File.Exists(manifest) ? Manifest.Check(File.ReadAllBytes(manifest), Manifest.HashFiles(path)) : [];
        if (findings.FirstOrDefault(finding =>
            finding.Kind != FindingKind.Added && !Renderer.Writes(finding.Subject)) is { } altered)
        {
            throw new ReportException($"{path} was altered after its run ({altered}); `testbench verify` lists every change");
        }
    }

    private RunFolder Opened(Action<RunFolder> open)
    {
        try
        {
            open(this);
            return this;
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    private void Start()
    {
        _journal = Journal.Create(Path);
        Header = _evidence.KeepInputs(Header);
        _journal.Append(new JournalLine { Format = RunRecord.CurrentFormat, Header = Header });
    }

    private void Continue(RunHeader now)
    {
        var stored = JournalContents.Read(Path);
        if (ResumeCheck.Changes(Header, now).ToList() is [_, ..] changes)
        {
            throw new ReportException($"cannot resume {Path}: {string.Join("; ", changes)}. Undo that, or start a new run");
        }

        RefuseIfAltered(Path);
        Earlier = stored.Scenarios;
        _scenarios.AddRange(Earlier);
        _resumptions.AddRange(stored.Resumptions);
        _scenarios.ForEach(_evidence.Count);

        // A run that reached its end keeps that end, problems and all: resuming can only render it again.
        if (stored.End is not null && stored.ToRecord().MissingScenarios.Count == 0)
        {
            _end = stored.End;
            return;
        }

        Renderer.Clear(Path);
        _evidence.RemoveOrphans(Earlier, Header.PlannedScenarios);
        _journal = Journal.Continue(Path, stored.IntactBytes);
        Note(new Resumption(DateTimeOffset.UtcNow, stored.End?.Problems ?? []));
    }

    private Resumption Note(Resumption resumption)
    {
        _journal!.Append(new JournalLine { Resumed = resumption });
        _resumptions.Add(resumption);
        return resumption;
    }

    private T Writing<T>(Func<T> write)
    {
        lock (_gate)
        {
            return Guarded(write);
        }
    }

    private T Guarded<T>(Func<T> write)
    {
        try
        {
            return ReportException.Guard($"cannot write to {Path}", write);
        }
        catch (ReportException e)
        {
            string kept = Wording.Count(_scenarios.Count, "scenario");
            throw new ReportException(
                $"{e.Message}. The journal is intact, with {kept}; go on with `testbench run --resume {Path}`", e);
        }
    }
}
