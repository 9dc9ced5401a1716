using System.CommandLine;
using TestBench.Cli.Output;
using TestBench.Engine.Systems;
using TestBench.Reports.Record;
using TestBench.StepDefinitions.Running;
using TestBench.StepDefinitions.Specifications;

namespace TestBench.Cli.Commands;

internal static class RunCommand
{
    public static Command Create()
    {
        Argument<string[]> targets = new("targets") { Description = "Suites, .feature files or folders. By default: all suites" };
        Option<string> folder = new("--out") { Description = "A new or empty folder for the results. By default: under runs/", HelpName = "folder" };
        Option<string> tags = new("--tags") { Description = "Only scenarios whose tags match", HelpName = "expression" };
        Option<string[]> scenarios = new("--scenario") { Description = "Only the scenario with this ID; may be repeated", HelpName = "id" };
        var (rig, seed, fault) = (CommonOptions.Rig(), CommonOptions.Seed(), CommonOptions.Fault());
        Command command = new("run", CommonOptions.WithExamples(
            "Runs specifications against the device. Exits 0 for pass, 1 for fail, 2 for error, 3 for inconclusive.",
            "run psk-tcm --rig board.json",
            "run my.feature --tags \"not @slow\""))
        {
            targets, rig, folder, seed, tags, scenarios, fault,
        };
        command.SetAction(parsed =>
        {
            var selection = new Selection(parsed.GetValue(targets) ?? [], parsed.GetValue(tags), parsed.GetValue(scenarios));
            using var interruption = new Interruption();
            var context = new RunContext(
                BuiltInSystems.Catalog, CommonOptions.FindRig(parsed.GetValue(rig), parsed.GetValue(fault)), parsed.GetValue(seed), interruption.Token);
            using var run = new BenchRun(context, selection, parsed.GetValue(folder));
            RunProgress.Show(run.Header, run.Execute);
            var record = run.Finish();
            RunSummary.Print(record, run.Folder);
            return record.Verdict.ExitCode();
        });
        return command;
    }
}
