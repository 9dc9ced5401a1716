using System.Security.Cryptography;
using TestBench.Reports.Record;

namespace TestBench.Reports.Folder;

/// <summary>
/// Keeps captures under evidence/, within a budget. Passing scenarios share a quarter of it evenly, so that the rest is
/// always left for those that did not pass, however late in the run they come.
/// </summary>
internal sealed class EvidenceStore(string folder, long budgetBytes, int plannedScenarios)
{
    public const string FolderName = "evidence";

    private long passingBytes;
    private long totalBytes;

    /// <summary>The scenario, with its captures listed as kept or as left out.</summary>
    public ScenarioRecord Keep(ScenarioRecord scenario, IReadOnlyList<Capture> captures)
    {
        long room = Math.Min(budgetBytes - totalBytes, scenario.Verdict == Verdict.Pass
            ? Math.Min(budgetBytes / 4 / Math.Max(plannedScenarios, 16), budgetBytes / 4 - passingBytes)
            : budgetBytes / 16);
        var kept = new List<EvidenceFile>();
        var omitted = new List<string>();
        var names = new HashSet<string>(StringComparer.OrdinalIgnoreCase);

        foreach (var capture in captures.OrderBy(capture => capture.EstimatedBytes))
        {
            if (capture.EstimatedBytes > room || capture.Content() is not { } content || content.Length > room)
            {
                omitted.Add(capture.Name);
                continue;
            }

            string name = SafeName(capture.Name);
            for (int copy = 2; !names.Add(name); copy++)
            {
                name = $"{copy}-{SafeName(capture.Name)}";
            }

            kept.Add(Write(capture.Name, $"{FolderName}/{SafeName(scenario.Suite)}/{SafeName(scenario.Id)}/{name}", content));
            room -= content.Length;
        }

        scenario = scenario with { Evidence = kept, OmittedEvidence = omitted };
        Count(scenario);
        return scenario;
    }

    /// <summary>Charges a scenario's files to the budget.</summary>
    public void Count(ScenarioRecord scenario)
    {
        long bytes = scenario.Evidence.Sum(file => file.Bytes);
        totalBytes += bytes;
        passingBytes += scenario.Verdict == Verdict.Pass ? bytes : 0;
    }

    /// <summary>One path segment that every file system takes and that leads nowhere else.</summary>
    public static string SafeName(string name)
    {
        string safe = string.Concat(name.TakeLast(80).Select(c => char.IsAsciiLetterOrDigit(c) || c is '-' or '.' ? c : '_')).Trim('.');
        return safe.Length == 0 ? "_" : safe;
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
