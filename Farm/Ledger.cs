namespace TestBench.Farm;

/// <summary>
/// Decides which result counts for each scenario. JetStream hands a job out at least once, so there may be several.
/// A failure always counts; a scenario is untested only when no worker can test it.
/// </summary>
/// <param name="record">Receives each result that counts.</param>
internal sealed class Ledger(IEnumerable<string> scenarios, ulong seats, Action<JobResult> record)
{
    private readonly Dictionary<string, Entry> _entries = scenarios.ToDictionary(id => id, _ => new Entry { Seats = seats });

    public IEnumerable<Job> OpenJobs =>
        _entries.Where(entry => entry.Value is { Recorded: null, Held: null })
            .Select(entry => new Job(entry.Key, entry.Value.Seats));

    /// <summary>Returns the job to offer next, if the scenario is to go to other workers.</summary>
    public Job? Receive(JobResult result)
    {
        var verdict = result.Record.Verdict;
        if (!_entries.TryGetValue(result.Record.Id, out var entry) || entry.Recorded == Verdict.Fail)
        {
            return null;
        }

        if (verdict == Verdict.Fail)
        {
            // Even after a pass. The record then holds both, and says so.
            Record(entry, result);
        }
        else if (entry.Recorded is null && verdict == Verdict.NotTested)
        {
            return Declined(entry, result);
        }
        else if (entry.Recorded is null)
        {
            // A second try waits for the end of the run, since the first worker may only be slow, and hold a failure.
            entry.Held = entry.Held?.Record.Verdict < verdict ? entry.Held : result;
            if (!result.Again)
            {
                Record(entry, entry.Held);
            }
        }

        return null;
    }

    /// <summary>Records what was held back.</summary>
    /// <param name="alike">The seats whose rigs can test the same as a given one.</param>
    public void Close(Func<int, ulong> alike)
    {
        foreach (var entry in _entries.Values.Where(entry => entry.Recorded is null))
        {
            // A worker that has gone need not be asked if its like has declined.
            ulong unasked = entry.Declines.Aggregate(entry.Seats, (open, decline) => open & ~alike(decline.Seat));
            if ((entry.Held ?? (unasked == 0 ? entry.Declines.LastOrDefault() : null)) is { } result)
            {
                Record(entry, result);
            }
        }
    }

    private Job? Declined(Entry entry, JobResult result)
    {
        ulong others = entry.Seats & ~(1UL << result.Seat);
        if (others == entry.Seats || entry.Held is not null)
        {
            return null;
        }

        entry.Seats = others;
        entry.Declines.Add(result with { Captures = [] });
        if (others == 0)
        {
            Record(entry, result);
        }

        return others == 0 ? null : new Job(result.Record.Id, others);
    }

    private void Record(Entry entry, JobResult result)
    {
        (entry.Recorded, entry.Held) = (result.Record.Verdict, null);
        entry.Declines.Clear();
        record(result);
    }

    private sealed class Entry
    {
        public ulong Seats { get; set; }

        public Verdict? Recorded { get; set; }

        public JobResult? Held { get; set; }

        public List<JobResult> Declines { get; } = [];
    }
}
