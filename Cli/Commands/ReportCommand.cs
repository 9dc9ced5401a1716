using System.CommandLine;
using TestBench.Cli.Output;
using TestBench.Reports;
using TestBench.Reports.Record;

namespace TestBench.Cli.Commands;

internal static class ReportCommand
{
    public static Command Create()
    {
        Argument<string> folder = new("folder") { Description = "A run folder" };
        Command command = new("report", CommonOptions.WithExamples(
            "Renders a run's reports again from its journal, and exits as that run did.", "report runs/nightly"))
        {
            folder,
        };
        command.SetAction(parsed =>
        {
            string path = parsed.GetRequiredValue(folder);
            var record = RunFolder.Render(path);
            RunSummary.Print(record, path);
            return record.Verdict.ExitCode();
        });
        return command;
    }
}
