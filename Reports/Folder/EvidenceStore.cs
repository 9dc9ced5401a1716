using System.Security.Cryptography;
using TestBench.Reports.Record;

namespace TestBench.Reports.Folder;

/// <summary>
/// Keeps captures under evidence/, within a budget. Passing scenarios share a quarter of it evenly, so that the rest is
/// always left for those that did not pass, however late in the run they come.
/// </summary>
internal sealed class EvidenceStore(string folder, RunHeader run)
{
    public const string FolderName = "evidence";

    private readonly Lock _budgetGate = new();
    private long _passingBytes;
    private long _totalBytes;

    /// <summary>The scenario, with its captures listed as kept or as left out. Safe to call from several threads.</summary>
    public ScenarioRecord Keep(ScenarioRecord scenario, IReadOnlyList<Capture> captures)
    {
        var chosen = new List<(string Name, byte[] Content)>();
        var omitted = new List<string>(scenario.OmittedEvidence);
        lock (_budgetGate)
        {
            foreach (var capture in captures.OrderBy(capture => capture.EstimatedBytes))
            {
                long room = RoomFor(scenario.Verdict, alreadyKeptBytes: chosen.Sum(file => (long)file.Content.Length));
                if (capture.EstimatedBytes > room || capture.Content() is not { } content || content.Length > room)
                {
                    omitted.Add(capture.Name);
                    continue;
                }

                chosen.Add((capture.Name, content));
                Charge(scenario.Verdict, content.Length);
            }
        }

        // Other scenarios need not wait for the disk.
        string place = $"{FolderOf(scenario)}{SafeName(scenario.Id)}";
        var taken = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        var kept = chosen.ConvertAll(file => Write(file.Name, $"{place}/{Unique(SafeName(file.Name), taken)}", file.Content));
        return scenario with { Evidence = kept, OmittedEvidence = omitted };
    }

    /// <summary>Where the scenarios of one requirement keep their captures.</summary>
    public static string FolderOf(ScenarioRecord scenario) =>
        $"{FolderName}/{SafeName(scenario.Suite)}/{SafeName(scenario.Requirements is [var first, ..] ? first : "")}/";

    /// <summary>
    /// The path of a recorded file; null if it is gone, or if a journal from elsewhere points out of its folder.
    /// </summary>
    public static string? Locate(string folder, EvidenceFile file)
    {
        string path = Path.Combine(folder, file.Path);
        bool inside = file.Path.Split('/').All(segment => segment == SafeName(segment));
        return inside && new FileInfo(path) is { Exists: true, LinkTarget: null } ? path : null;
    }

    /// <summary>Copies the rig and feature files, which are small and outside the budget.</summary>
    /// <returns>The header, naming each copy.</returns>
    public RunHeader KeepInputs(RunHeader header)
    {
        var taken = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        return header with
        {
            Inputs = [.. header.Inputs.Select(input => input.Content is null ? input : Keep(input, input.Content))],
        };

        InputFile Keep(InputFile input, byte[] content)
        {
            var segments = input.Name.Split('/', '\\').Where(segment => segment is not ("" or "." or "..")).Select(SafeName);
            string name = Unique(string.Join('/', segments.TakeLast(input.Kind == InputKind.Rig ? 1 : 2)), taken);
            return input with { Copy = Write(input.Name, $"{FolderName}/inputs/{name}", content), Content = null };
        }
    }

    /// <summary>Deletes captures that no journal line names: those of a scenario that was cut off.</summary>
    public void RemoveOrphans(IEnumerable<ScenarioRecord> recorded, IEnumerable<string> planned)
    {
        var unrecorded = planned.Except(recorded.Select(scenario => scenario.Id)).Select(SafeName).ToHashSet();
        var root = Directory.CreateDirectory(Path.Combine(folder, FolderName));
        var scenarioFolders = root.GetDirectories().SelectMany(suite => suite.GetDirectories())
            .SelectMany(r => r.GetDirectories());
        foreach (var orphan in scenarioFolders.Where(scenario => unrecorded.Contains(scenario.Name)))
        {
            orphan.Delete(recursive: true);
        }
    }

    /// <summary>Charges the files of a scenario from before a resumption to the budget.</summary>
    public void Count(ScenarioRecord scenario) => Charge(scenario.Verdict, scenario.Evidence.Sum(file => file.Bytes));

    /// <summary>One path segment that every file system takes and that leads nowhere else.</summary>
    public static string SafeName(string name)
    {
        string safe =
            string.Concat(name.TakeLast(80).Select(c => char.IsAsciiLetterOrDigit(c) || c is '-' or '.' ? c : '_')).Trim('.');
        return safe.Length == 0 ? "_" : safe;
    }

    private static string Unique(string name, HashSet<string> taken)
    {
        string unique = name;
        for (int copy = 2; !taken.Add(unique); copy++)
        {
            unique = $"{copy}-{name}";
        }

        return unique;
    }

    private long RoomFor(Verdict verdict, long alreadyKeptBytes)
    {
        long room = Math.Min(run.EvidenceBudgetBytes - _totalBytes, run.EvidenceAllowanceBytes(verdict) - alreadyKeptBytes);
        return verdict == Verdict.Pass ? Math.Min(room, (run.EvidenceBudgetBytes / 4) - _passingBytes) : room;
    }

    private void Charge(Verdict verdict, long bytes)
    {
        _totalBytes += bytes;
        _passingBytes += verdict == Verdict.Pass ? bytes : 0;
    }

    private EvidenceFile Write(string name, string relative, byte[] content)
    {
        string path = Path.Combine(folder, relative);
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);

        // On the disk before the journal line that names it.
        using var file = new FileStream(path, FileMode.Create, FileAccess.Write, FileShare.None, bufferSize: 0);
        file.Write(content);
        file.Flush(flushToDisk: true);
        return new EvidenceFile(name, relative, content.Length, Convert.ToHexStringLower(SHA256.HashData(content)));
    }
}
