using TestBench.Reports;
using TestBench.Reports.Evidence;
using TestBench.Reports.Folder;
using TestBench.Reports.Lots;

namespace TestBench.Station;

/// <summary>The runs in the station's folder. It keeps a line for each, and reads the rest when it is asked.</summary>
internal sealed class RunHistory
{
    private const int MostListed = 100;

    private readonly Lock _gate = new();
    private readonly string _root;
    private readonly SharedValues _shared = new();
    private readonly List<RunDigest> _runs;

    public RunHistory(string folder)
    {
        _root = ReportException.Guard($"cannot create {folder}", () => Directory.CreateDirectory(folder).FullName);
        if (RunFolder.Holds(_root))
        {
            throw new InputException($"{folder} is the folder of one run; give the folder that is to hold the runs");
        }

        _runs = [.. RunShelf.Read([_root], withValues: false).Runs];
        Yield = CurrentYield();
    }

    /// <summary>That of the lot which the latest unit belongs to.</summary>
    public YieldView? Yield { get; private set; }

    /// <summary>Writes the reports of runs that were killed, and says what became of each.</summary>
    public List<string> FinishBrokenRuns() =>
        [.. _runs.Where(run => run.Serial is not null && !HasReports(run)).Select(Finish).OfType<string>()];

    /// <returns>The address of the run's folder.</returns>
    public string Add(RunRecord record, string folder)
    {
        lock (_gate)
        {
            _runs.Add(RunDigest.Of(record, Path.GetFullPath(folder), _shared));
            Yield = CurrentYield();
            return AddressOf(_runs[^1]);
        }
    }

    /// <summary>The newest runs whose serial number holds the text.</summary>
    public List<PastRun> Find(string text)
    {
        lock (_gate)
        {
            var found = _runs.Where(run => run.Serial?.Contains(text.Trim(), StringComparison.OrdinalIgnoreCase) == true);
            return [.. found.Reverse().Take(MostListed).Select(Describe)];
        }
    }

    /// <summary>Null while no unit has been tested.</summary>
    public LotReport? ReadLot()
    {
        var shelf = RunShelf.Read([_root], withValues: true);
        var lots = Lot.Sort(shelf.Runs);
        return Latest(lots) is { } lot ? new LotReport(lot, lots, shelf) : null;
    }

    /// <summary>A file of a run, by its path under the station's folder. Null for any other, and for a link.</summary>
    public FileInfo? FileAt(string relativePath)
    {
        string path = _root;
        bool isInRun = false;
        foreach (string name in relativePath.Split('/'))
        {
            // Windows parts a path at a backslash too, and ignores dots and blanks at a name's end.
            if (name.TrimEnd('.', ' ').Length == 0 || name.AsSpan().ContainsAny('\\', ':', '\0'))
            {
                return null;
            }

            isInRun |= RunFolder.Holds(path);
            path = Path.Join(path, name);
            if (!Path.Exists(path) || new FileInfo(path).LinkTarget is not null)
            {
                return null;
            }
        }

        return isInRun && File.Exists(path) ? new FileInfo(path) : null;
    }

    private static bool HasReports(RunDigest run) => File.Exists(Path.Combine(run.Folder, Manifest.FileName));

    private static Lot? Latest(List<Lot> lots) => lots.MaxBy(lot => lot.Units.Max(unit => unit.Runs[^1].Started));

    private static string? Finish(RunDigest run)
    {
        try
        {
            string kept = Wording.Count(RunFolder.Render(run.Folder).Scenarios.Count, "finished scenario");
            return $"The run of {run.Serial} was cut off. It is kept with {kept}; test that unit again.";
        }
        catch (ReportException)
        {
            // Another station, or the command line, is still writing it.
            return null;
        }
    }

    private YieldView? CurrentYield() => Latest(Lot.Sort(_runs)) is { } lot ? new YieldView(lot.Units.Count, lot.Passed) : null;

    private PastRun Describe(RunDigest run)
    {
        bool isAborted = run is { BrokeOff: true, Standing.Verdict: Verdict.Error };
        return new PastRun(
            run.Serial!,
            run.Started,
            isAborted ? "aborted" : run.Standing.Tone,
            isAborted ? "broke off" : run.Standing.Word(),
            run.Key.Simulated,
            Wording.Some(run.Failed.Select(requirement => requirement.Id)),
            HasReports(run) ? AddressOf(run) : null);
    }

    private string AddressOf(RunDigest run)
    {
        var names = Path.GetRelativePath(_root, run.Folder).Split(Path.DirectorySeparatorChar).Select(Uri.EscapeDataString);
        return $"runs/{string.Join('/', names)}/";
    }
}
