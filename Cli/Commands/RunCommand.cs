using System.CommandLine;
using TestBench.Cli.Output;
using TestBench.Engine;
using TestBench.Farm;
using TestBench.Reports.Folder;
using TestBench.Reports.Record;
using TestBench.Runner.Execution;
using TestBench.Runner.Specifications;

namespace TestBench.Cli.Commands;

internal sealed class RunCommand
{
    private readonly Argument<string[]> _targets =
        new("targets") { Description = "Suites, .feature files or folders. By default: all suites" };

    private readonly Option<string> _folder =
        new("--out") { Description = "A new or empty folder for the results. By default: under runs/", HelpName = "folder" };

    private readonly Option<string> _shard =
        new("--shard") { Description = "Only every nth scenario, from the ith on; 'merge' joins the shards", HelpName = "i/n" };

    private readonly Option<string[]> _workers =
        new("--worker") { Description = "With --farm, only this worker; may be repeated. By default: all", HelpName = "name" };

    private readonly Option<string> _resume =
        new("--resume") { Description = "Goes on with a run that stopped, with the options it had", HelpName = "folder" };

    private readonly Option<bool> _unattended =
        new("--unattended") { Description = "Asks no operator, as when the input is not a terminal" };

    private readonly Option<string> _rig = CommonOptions.Rig();
    private readonly Option<long> _seed = CommonOptions.Seed();
    private readonly Option<string> _fault = CommonOptions.Fault();
    private readonly Option<string> _tags = CommonOptions.Tags();
    private readonly Option<string[]> _scenarios = CommonOptions.Scenarios();
    private readonly FarmOptions _farm = new(required: false);

    public static Command Create()
    {
        var run = new RunCommand();
        Command command = new("run", CommonOptions.WithExamples(
            "Runs specifications against the device. Exits 0 for pass, 1 for fail, 2 for error, 3 for inconclusive.",
            "run psk-tcm --rig board.json",
            "run my.feature --tags \"not @slow\"",
            "run --farm nats://127.0.0.1:4222",
            "run --resume runs/nightly"))
        {
            run._targets, run._rig, run._folder, run._seed, run._tags, run._scenarios, run._fault, run._resume,
            run._unattended, run._shard, run._workers,
        };
        run._farm.AddTo(command);
        command.SetAction(run.Execute);
        return command;
    }

    private int Execute(ParseResult parsed)
    {
        using var interruption = new Interruption();
        using var run = Open(parsed, interruption.Token);
        RunProgress.Show(run.Header, run.Earlier, run.Execute, plain: run is BenchRun { AsksOperator: true });
        var record = run.Finish();
        RunSummary.Print(record, run.Folder);
        return record.Verdict.ExitCode();
    }

    // When resuming, what the command line repeats is used, and the run folder refuses it if it differs from the start.
    private IRun Open(ParseResult parsed, CancellationToken cancellation)
    {
        var (resumed, folder) = (parsed.GetValue(_resume), parsed.GetValue(_folder));
        if (resumed is not null && folder is not null && Path.GetRelativePath(resumed, folder) != ".")
        {
            throw new InputException("a resumed run goes on in its own folder; leave out --out");
        }

        var began = resumed is null ? null : RunFolder.Read(resumed).Header;
        var request = Request(parsed, began?.Request ?? new RunRequest([]));
        long seed = began is null || parsed.GetResult(_seed) is { Implicit: false } ? parsed.GetValue(_seed) : began.Seed;
        var (rigFile, fault, workers) = (parsed.GetValue(_rig), parsed.GetValue(_fault), parsed.GetValue(_workers) ?? []);
        if (_farm.Address(parsed) is { } farm)
        {
            string[] named = workers.Length == 0 && began is not null ? [.. began.Rigs.Select(rig => rig.Name)] : workers;
            if (rigFile is not null || fault is not null)
            {
                throw new InputException("each worker of a farm uses its own rig; leave out --rig and --fault");
            }

            var order = new FarmOrder(
                new Selection(BuiltIn.Library, request), seed, named, resumed ?? folder, Resumes: began is not null);
            return FarmRun.Open(farm, order, Notice, cancellation);
        }

        if (workers.Length > 0 || began?.Rigs.Count > 0)
        {
            throw new InputException(
                workers.Length > 0 ? "--worker needs --farm" : $"{resumed} ran on several rigs; name their farm with --farm");
        }

        // The rig comes first, since it may add steps.
        var rig = began is null
            ? CommonOptions.FindRig(rigFile, fault)
            : CommonOptions.LoadRig(rigFile ?? began.RigFile, fault ?? began.Request.Fault);
        var context = new RunContext(rig, seed, cancellation)
        {
            Operator = ConsoleOperator.IsPresent && !parsed.GetValue(_unattended) ? ConsoleOperator.Ask : null,
        };
        var selection = new Selection(BuiltIn.LibraryFor(rig), request);
        return resumed is null ? BenchRun.Start(context, selection, folder) : BenchRun.Resume(context, selection, resumed);
    }

    private static void Notice(string text) => Terminal.Line(Verdict.Inconclusive, "Farm:", text);

    private static Shard ParseShard(string text) =>
        text.Split('/') is [var first, var second] && int.TryParse(first, out int index) && int.TryParse(second, out int count)
            && index >= 1 && index <= count
            ? new Shard(index, count)
            : throw new InputException($"--shard takes i/n with i from 1 to n, such as 2/4, not '{text}'");

    private RunRequest Request(ParseResult parsed, RunRequest defaults) => defaults with
    {
        Targets = parsed.GetValue(_targets) is [_, ..] targets ? targets : defaults.Targets,
        Tags = parsed.GetValue(_tags) ?? defaults.Tags,
        Scenarios = parsed.GetValue(_scenarios) is [_, ..] ids ? ids : defaults.Scenarios,
        Shard = parsed.GetValue(_shard) is { } shard ? ParseShard(shard) : defaults.Shard,
    };
}
