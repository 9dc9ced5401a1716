using System.CommandLine;
using TestBench.Cli.Output;
using TestBench.Engine;
using TestBench.Engine.Systems;
using TestBench.Reports;
using TestBench.Reports.Record;
using TestBench.StepDefinitions.Running;
using TestBench.StepDefinitions.Specifications;

namespace TestBench.Cli.Commands;

internal sealed class RunCommand
{
    private readonly Argument<string[]> _targets =
        new("targets") { Description = "Suites, .feature files or folders. By default: all suites" };

    private readonly Option<string> _folder =
        new("--out") { Description = "A new or empty folder for the results. By default: under runs/", HelpName = "folder" };

    private readonly Option<string> _tags = new("--tags") { Description = "Only scenarios whose tags match", HelpName = "expression" };

    private readonly Option<string[]> _scenarios =
        new("--scenario") { Description = "Only the scenario with this ID; may be repeated", HelpName = "id" };

    private readonly Option<string> _resume =
        new("--resume") { Description = "Goes on with a run that stopped, with the options it had", HelpName = "folder" };

    private readonly Option<bool> _unattended =
        new("--unattended") { Description = "Asks no operator, as when the input is not a terminal" };

    private readonly Option<string> _rig = CommonOptions.Rig();
    private readonly Option<long> _seed = CommonOptions.Seed();
    private readonly Option<string> _fault = CommonOptions.Fault();

    public static Command Create()
    {
        var run = new RunCommand();
        Command command = new("run", CommonOptions.WithExamples(
            "Runs specifications against the device. Exits 0 for pass, 1 for fail, 2 for error, 3 for inconclusive.",
            "run psk-tcm --rig board.json",
            "run my.feature --tags \"not @slow\"",
            "run --resume runs/nightly"))
        {
            run._targets, run._rig, run._folder, run._seed, run._tags, run._scenarios, run._fault, run._resume, run._unattended,
        };
        command.SetAction(run.Execute);
        return command;
    }

    private int Execute(ParseResult parsed)
    {
        using var interruption = new Interruption();
        using var run = parsed.GetValue(_resume) is { } folder ? Resume(parsed, folder, interruption.Token) : Start(parsed, interruption.Token);
        RunProgress.Show(run.Header, run.Earlier, run.Execute, plain: run.AsksOperator);
        var record = run.Finish();
        RunSummary.Print(record, run.Folder);
        return record.Verdict.ExitCode();
    }

    private BenchRun Start(ParseResult parsed, CancellationToken cancellation)
    {
        var selection = new Selection(Request(parsed, new RunRequest([])));
        var rig = CommonOptions.FindRig(parsed.GetValue(_rig), parsed.GetValue(_fault));
        return BenchRun.Start(Context(parsed, rig, parsed.GetValue(_seed), cancellation), selection, parsed.GetValue(_folder));
    }

    // What the command line repeats is used, and the run folder refuses it if it differs from what the run began with.
    private BenchRun Resume(ParseResult parsed, string folder, CancellationToken cancellation)
    {
        if (parsed.GetValue(_folder) is { } other && Path.GetRelativePath(folder, other) != ".")
        {
            throw new InputException("a resumed run goes on in its own folder; leave out --out");
        }

        var began = RunFolder.Read(folder).Header;
        var rig = CommonOptions.LoadRig(parsed.GetValue(_rig) ?? began.RigFile, parsed.GetValue(_fault) ?? began.Request.Fault);
        long seed = parsed.GetResult(_seed) is { Implicit: false } ? parsed.GetValue(_seed) : began.Seed;
        return BenchRun.Resume(Context(parsed, rig, seed, cancellation), new Selection(Request(parsed, began.Request)), folder);
    }

    private RunContext Context(ParseResult parsed, Drivers.Rig rig, long seed, CancellationToken cancellation) =>
        new(BuiltInSystems.Catalog, rig, seed, cancellation)
        {
            Operator = ConsoleOperator.IsPresent && !parsed.GetValue(_unattended) ? ConsoleOperator.Ask : null,
        };

    private RunRequest Request(ParseResult parsed, RunRequest defaults) => defaults with
    {
        Targets = parsed.GetValue(_targets) is [_, ..] targets ? targets : defaults.Targets,
        Tags = parsed.GetValue(_tags) ?? defaults.Tags,
        Scenarios = parsed.GetValue(_scenarios) is [_, ..] ids ? ids : defaults.Scenarios,
    };
}
