using System.Collections.Concurrent;
using TestBench.Reports.Folder;

namespace TestBench.Reports.Lots;

/// <summary>The runs in some folders.</summary>
/// <param name="Runs">Oldest first, and each once, however many copies there are.</param>
/// <param name="Unread">Why each of the others could not be read.</param>
internal sealed record RunShelf(IReadOnlyList<RunDigest> Runs, IReadOnlyList<string> Unread)
{
    private const int DeepestFolder = 4;

    /// <param name="folders">Run folders, or folders that hold them.</param>
    public static RunShelf Read(IEnumerable<string> folders, bool withValues)
    {
        var shared = new SharedValues();
        var runs = new ConcurrentBag<RunDigest>();
        var unread = new ConcurrentBag<string>();
        Parallel.ForEach(folders.SelectMany(Find).ToList(), folder =>
        {
            try
            {
                runs.Add(RunDigest.Read(folder, shared, withValues));
            }
            catch (ReportException e)
            {
                unread.Add(e.Message);
            }
        });

        // Of two copies, the one that was resumed to its end counts.
        var ordered = runs.OrderBy(run => run.Started).ThenBy(run => run.BrokeOff)
            .ThenBy(run => run.Folder, StringComparer.Ordinal);
        return new RunShelf([.. ordered.DistinctBy(run => run.Id)], [.. unread.Order(StringComparer.Ordinal)]);
    }

    /// <summary>The run folders at or under a folder.</summary>
    private static IEnumerable<string> Find(string folder) =>
        Directory.Exists(folder) ? Within(folder, DeepestFolder) : throw new ReportException($"{folder}: no such folder");

    private static IEnumerable<string> Within(string folder, int depth)
    {
        if (RunFolder.Holds(folder))
        {
            return [folder];
        }

        var options = new EnumerationOptions { IgnoreInaccessible = true };
        var inside = depth == 0 ? [] : Directory.EnumerateDirectories(folder, "*", options);
        return inside.SelectMany(inner => Within(inner, depth - 1));
    }
}
