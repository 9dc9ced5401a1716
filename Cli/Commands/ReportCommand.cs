using System.CommandLine;
using TestBench.Cli.Output;
using TestBench.Reports.Evidence;
using TestBench.Reports.Folder;
using TestBench.Reports.Record;

namespace TestBench.Cli.Commands;

internal static class ReportCommand
{
    public static Command Create()
    {
        Argument<string> folder = new("folder") { Description = "A run folder" };
        var sign = CommonOptions.Sign();
        Command command = new("report", CommonOptions.WithExamples(
            "Renders a run's reports again from its journal, and exits as that run did.", "report runs/nightly"))
        {
            folder, sign,
        };
        command.SetAction(parsed =>
        {
            string path = parsed.GetRequiredValue(folder);
            using var key = parsed.GetValue(sign) is { } keyFile ? SigningKey.LoadPrivate(keyFile) : null;
            var record = RunFolder.Render(path, key);
            return RunSummary.Print(record, path, certify: false);
        });
        return command;
    }
}
