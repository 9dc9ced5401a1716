using System.CommandLine;
using TestBench.Cli.Output;
using TestBench.Reports.Evidence;
using TestBench.Reports.Folder;
using TestBench.Reports.Record;

namespace TestBench.Cli.Commands;

internal static class MergeCommand
{
    public static Command Create()
    {
        Argument<string[]> folders =
            new("folders") { Description = "Run folders that share no scenario", Arity = ArgumentArity.OneOrMore };
        Option<string> target =
            new("--out") { Description = "A new or empty folder. By default: under runs/", HelpName = "folder" };
        var sign = CommonOptions.Sign();
        var certify = CommonOptions.Certify();
        Command command = new("merge", CommonOptions.WithExamples(
            "Makes one run folder of the shards of a run, and exits with its verdict.",
            "merge shard-1 shard-2 shard-3 --out nightly"))
        {
            folders, target, sign, certify,
        };
        command.SetAction(parsed =>
        {
            string path = parsed.GetValue(target) ?? Path.Combine("runs", RunHeader.NewId(DateTimeOffset.UtcNow));
            using var key = parsed.GetValue(sign) is { } keyFile ? SigningKey.LoadPrivate(keyFile) : null;
            var record = RunMerge.Merge([.. parsed.GetRequiredValue(folders).SelectMany(Expand)], path, key);
            return RunSummary.Print(record, path, parsed.GetValue(certify));
        });
        return command;
    }

    /// <summary>The shells of Windows leave <c>shards/*</c> to the program. What fits no folder stays, and is refused.</summary>
    private static IEnumerable<string> Expand(string folder)
    {
        string parent = Path.GetDirectoryName(folder) is { Length: > 0 } named ? named : ".";
        string pattern = Path.GetFileName(folder);
        bool isPattern = pattern.AsSpan().ContainsAny('*', '?') && !Directory.Exists(folder) && Directory.Exists(parent);
        string[] fitting = isPattern ? Directory.GetDirectories(parent, pattern) : [];
        return fitting.Order(StringComparer.Ordinal).DefaultIfEmpty(folder);
    }
}
