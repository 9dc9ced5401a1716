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

    private readonly Option<string> _serial =
        new("--serial") { Description = "The unit's serial number, in place of the rig's", HelpName = "text" };

    private readonly Option<bool> _failFast = new("--fail-fast") { Description = "Stops at the first scenario that fails" };
    private readonly PlanOptions _plan = new();
    private readonly Option<string> _rig = CommonOptions.Rig();
    private readonly Option<long> _seed = CommonOptions.Seed();
    private readonly Option<string> _fault = CommonOptions.Fault();
    private readonly Option<string> _tags = CommonOptions.Tags();
    private readonly Option<string[]> _scenarios = CommonOptions.Scenarios();
    private readonly Option<bool> _certify = CommonOptions.Certify();
    private readonly FarmOptions _farm = new(required: false);

    public static Command Create()
    {
        var run = new RunCommand();
        Command command = new("run", CommonOptions.WithExamples(
            "Runs specifications against the device. Exits 0 for pass, 1 for fail, 2 for error, 3 for inconclusive.",
            "run psk-tcm --rig board.json --certify",
            "run psk-tcm --rig board.json --plan",
            "run my.feature --tags \"not @slow\"",
            "run --farm nats://127.0.0.1:4222",
            "run --resume runs/nightly"))
        {
            run._targets, run._rig, run._folder, run._seed, run._tags, run._scenarios, run._fault, run._resume,
            run._certify, run._serial, run._unattended, run._shard, run._workers, run._failFast,
        };
        run._plan.AddTo(command);
        run._farm.AddTo(command);
        command.SetAction(run.Execute);
        return command;
    }

    private int Execute(ParseResult parsed)
    {
        if (_plan.IsAsked(parsed))
        {
            return Plan(parsed);
        }

        // Until equipment is reached there is nothing to make safe, so a signal ends the reading of files at once.
        var open = Prepare(parsed);
        using var interruption = new Interruption();
        using var run = open(interruption.Token);
        WarmUp.ForReports(run.Header);
        var local = run as BenchRun;
        RunProgress.Show(run.Header, run.Earlier, run.Execute, local?.AsksOperator == true, () => local?.Schedule?.TimeLeft);
        return RunSummary.Print(run.Finish(), run.Folder, parsed.GetValue(_certify) || run.Header.Request.Certify);
    }

    private int Plan(ParseResult parsed)
    {
        if (parsed.GetValue(_resume) is not null || _farm.Address(parsed) is not null)
        {
            throw new InputException("--plan is for a new run on one rig; leave out --resume and --farm");
        }

        var request = Request(parsed, new RunRequest([]));
        var rig = CommonOptions.FindRig(parsed.GetValue(_rig), parsed.GetValue(_fault), request.Targets);
        bool isAttended = ConsoleOperator.IsPresent && !parsed.GetValue(_unattended);
        var context = new RunContext(rig, parsed.GetValue(_seed)) { Operator = isAttended ? ConsoleOperator.Ask : null };
        return _plan.Show(parsed, context, new Selection(BuiltIn.LibraryFor(rig), request));
    }

    // When resuming, what the command line repeats is used, and the run folder refuses it if it differs from the start.
    private Func<CancellationToken, IRun> Prepare(ParseResult parsed)
    {
        string? resumed = parsed.GetValue(_resume);
        string? folder = parsed.GetValue(_folder);
        if (resumed is not null && folder is not null && Path.GetRelativePath(resumed, folder) != ".")
        {
            throw new InputException("a resumed run goes on in its own folder; leave out --out");
        }

        var began = resumed is null ? null : RunFolder.Read(resumed).Header;
        var request = Request(parsed, began?.Request ?? new RunRequest([]));
        long seed = began is null || parsed.GetResult(_seed) is { Implicit: false } ? parsed.GetValue(_seed) : began.Seed;
        foreach (string file in request.Targets.Where(Directory.Exists).SelectMany(SpecificationLibrary.PassedOverIn))
        {
            Terminal.Line(Verdict.Inconclusive, "Warning:", $"{file} is not run, since its name does not end in .feature");
        }

        var order = new Order(request, seed, resumed ?? folder, began);
        return _farm.Address(parsed) is { } farm ? OnFarm(parsed, farm, order) : OnOneRig(parsed, order);
    }

    private Func<CancellationToken, IRun> OnFarm(ParseResult parsed, FarmAddress farm, Order order)
    {
        if (parsed.GetValue(_rig) is not null || parsed.GetValue(_fault) is not null || order.Request.Serial is not null)
        {
            throw new InputException("each worker of a farm uses its own rig and unit; leave out --rig, --fault and --serial");
        }

        if (order.Request.FailFast)
        {
            throw new InputException("--fail-fast is for a run on one rig; leave it out with --farm");
        }

        string[] earlierWorkers = [.. order.Began?.Rigs.Select(rig => rig.Name) ?? []];
        string[] workers = parsed.GetValue(_workers) is [_, ..] named ? named : earlierWorkers;
        var selection = new Selection(BuiltIn.Library, order.Request);
        var farmOrder = new FarmOrder(selection, order.Seed, workers, order.Folder, Resumes: order.Began is not null);
        return cancellation => FarmRun.Open(farm, farmOrder, Notice, cancellation);
    }

    private Func<CancellationToken, IRun> OnOneRig(ParseResult parsed, Order order)
    {
        if (parsed.GetValue(_workers) is [_, ..])
        {
            throw new InputException("--worker needs --farm");
        }

        if (order.Began?.Rigs.Count > 0)
        {
            throw new InputException($"{order.Folder} ran on several rigs; name their farm with --farm");
        }

        // The rig comes first, since it may add steps.
        string? rigFile = parsed.GetValue(_rig);
        string? fault = parsed.GetValue(_fault);
        var rig = order.Began is { } began
            ? CommonOptions.LoadRig(rigFile ?? began.RigFile, fault ?? began.Request.Fault)
            : CommonOptions.FindRig(rigFile, fault, order.Request.Targets);
        var selection = new Selection(BuiltIn.LibraryFor(rig), order.Request);
        bool isAttended = ConsoleOperator.IsPresent && !parsed.GetValue(_unattended);
        string? serial = order.Request.Serial is { } given ? rig.Unit.CheckedSerial(given) : null;
        if (serial is null && isAttended && order.Began is null && rig.Unit.SerialPattern is not null)
        {
            serial = ConsoleOperator.AskSerial(rig.Unit);
        }

        return cancellation =>
        {
            var context = new RunContext(rig, order.Seed, cancellation)
            {
                Serial = serial,
                Operator = isAttended ? ConsoleOperator.Ask : null,
            };
            return order.Began is null
                ? BenchRun.Start(context, selection, order.Folder).QuickFirst()
                : BenchRun.Resume(context, selection, order.Folder!).QuickFirst();
        };
    }

    private static void Notice(string text) => Terminal.Line(Verdict.Inconclusive, "Farm:", text);

    private static Shard ParseShard(string text)
    {
        int[] numbers = [.. text.Split('/').Select(part => int.TryParse(part, out int number) ? number : 0)];
        if (numbers.Length != 2 || numbers[0] < 1 || numbers[0] > numbers[1])
        {
            throw new InputException($"--shard takes i/n with i from 1 to n, such as 2/4, not '{text}'");
        }

        return new Shard(numbers[0], numbers[1]);
    }

    private RunRequest Request(ParseResult parsed, RunRequest defaults) => defaults with
    {
        Targets = parsed.GetValue(_targets) is [_, ..] targets ? targets : defaults.Targets,
        Tags = parsed.GetValue(_tags) ?? defaults.Tags,
        Scenarios = parsed.GetValue(_scenarios) is [_, ..] ids ? ids : defaults.Scenarios,
        Shard = parsed.GetValue(_shard) is { } shard ? ParseShard(shard) : defaults.Shard,
        Serial = parsed.GetValue(_serial) ?? defaults.Serial,
        Certify = parsed.GetValue(_certify) || defaults.Certify,
        FailFast = parsed.GetValue(_failFast),
    };

    /// <param name="Began">The header of the run that is resumed, if one is.</param>
    private sealed record Order(RunRequest Request, long Seed, string? Folder, RunHeader? Began);
}
