using System.CommandLine;
using TestBench.Cli.Output;
using TestBench.Drivers;
using TestBench.Drivers.Rigs;
using TestBench.Engine;
using TestBench.Engine.Statistics;
using TestBench.Engine.Text;
using TestBench.Reports.Record;
using TestBench.Runner.Execution;
using TestBench.Runner.Specifications;
using TestBench.Runner.Sweep;

namespace TestBench.Cli.Commands;

internal sealed class SweepCommand
{
    private const int MostPoints = 1000;

    private readonly Argument<string> _target = new("suite") { Description = "A suite, or a .feature file or folder" };
    private readonly Option<string> _from = Number("--from", "The lowest level in dB. By default: 4 below the one specified");
    private readonly Option<string> _to = Number("--to", "The highest level in dB. By default: 2 above the one specified");
    private readonly Option<string> _step = Number("--step", "In dB", "1");
    private readonly Option<string> _errors = Number("--errors", "A point ends once it has this many errors", "2000");
    private readonly Option<string> _bits = Number("--bits", "or once this many bits, symbols or frames are judged", "1e7");

    private readonly Option<string> _folder =
        new("--out")
        {
            Description = "A new or empty folder for sweep.csv and sweep.html. By default: under runs/",
            HelpName = "folder",
        };

    private readonly Option<string> _rig = CommonOptions.Rig();
    private readonly Option<long> _seed = CommonOptions.Seed();
    private readonly Option<string> _fault = CommonOptions.Fault();
    private readonly Option<string> _tags = CommonOptions.Tags();
    private readonly Option<string[]> _scenarios = CommonOptions.Scenarios();

    public static Command Create()
    {
        var sweep = new SweepCommand();
        Command command = new("sweep", CommonOptions.WithExamples(
            "Draws error rate against noise level, for the first requirement that has such scenarios or for those selected.",
            "sweep psk-tcm --rig board.json",
            "sweep psk-tcm --tags @PTC-13 --from 4 --to 8 --step 0.5 --bits 1e9"))
        {
            sweep._target, sweep._from, sweep._to, sweep._step, sweep._errors, sweep._bits,
            sweep._rig, sweep._folder, sweep._seed, sweep._tags, sweep._scenarios, sweep._fault,
        };
        command.SetAction(sweep.Execute);
        return command;
    }

    private static Option<string> Number(string name, string description, string? usual = null) =>
        new(name) { Description = description, HelpName = "n", DefaultValueFactory = usual is null ? null : _ => usual };

    private static double? Read(ParseResult parsed, Option<string> option, double above = double.NegativeInfinity)
    {
        double? value;
        try
        {
            value = parsed.GetValue(option) is { } text ? Numbers.Parse(text) : null;
        }
        catch (InputException e)
        {
            throw new InputException($"{option.Name}: {e.Message}", e);
        }

        if (value <= above)
        {
            throw new InputException($"{option.Name}: it must be above {above}");
        }

        return value;
    }

    private static SweepRow Measure(Source source, SweepCurve curve, double levelDb, Func<ErrorRateTest, double> progress)
    {
        var line = new ProgressLine($"  {source.Name,-9} {levelDb,6} dB {curve.Axis.Word()}");
        var point = source.Sweeper.Measure(curve, levelDb, test => line.Show(progress(test)) >= 1);
        var test = point.Test;
        string bounds = $"{test.LowerBound:0.0e0} to {test.UpperBound:0.0e0}";
        line.End($"{test.Rate:0.00e0} ({bounds}), {test.Errors} in {test.Count} {point.Element}s");
        return new SweepRow(curve, source.Name, levelDb, point.Element, test);
    }

    private void Execute(ParseResult parsed)
    {
        var request = new RunRequest([parsed.GetRequiredValue(_target)], parsed.GetValue(_tags), parsed.GetValue(_scenarios));
        var rig = CommonOptions.FindRig(parsed.GetValue(_rig), parsed.GetValue(_fault), request.Targets);
        var library = BuiltIn.LibraryFor(rig);
        var selection = new Selection(library, request);
        using var interruption = new Interruption();
        var context = new RunContext(rig, parsed.GetValue(_seed), interruption.Token);
        using var device = new Sweeper(context, library.Vocabulary);
        var levelsByCurve = Curves(selection, device).ToDictionary(curve => curve, curve => Levels(parsed, curve));
        double enoughErrors = Read(parsed, _errors, above: 0)!.Value;
        double enoughBits = Read(parsed, _bits, above: 0)!.Value;
        double Progress(ErrorRateTest test) => Math.Max(test.Errors / enoughErrors, test.Count / enoughBits);

        string folder = NewFolder(parsed);
        bool isReference = rig is { RunsInProcess: true, Fault: null };
        var onReference = context with { Rig = Rig.Simulated(rig.Catalog) };
        using var reference = isReference ? null : new Sweeper(onReference, library.Vocabulary);
        Source[] sources = reference is null ? [new("device", device)] : [new("device", device), new("reference", reference)];
        List<SweepRow> rows = [];
        foreach (var (curve, levels) in levelsByCurve)
        {
            Console.WriteLine(Wording.Plain(curve.Name));
            try
            {
                foreach (var row in sources.SelectMany(_ => levels, (source, level) => Measure(source, curve, level, Progress)))
                {
                    // A long sweep that is cut short keeps what it has.
                    rows.Add(row);
                    Write(folder, parsed, context, rows);
                }
            }
            catch (NotTestedException e)
            {
                Terminal.Line(Verdict.NotTested, "NOT TESTED", e.Message);
            }
        }

        string[] problems = rows.Count == 0 ? [.. device.Close(), "nothing was measured"] : [.. device.Close()];
        if (problems.Length > 0)
        {
            throw new BenchException(string.Join('\n', problems));
        }

        Console.WriteLine(Wording.Plain($"Wrote {Path.Combine(folder, "sweep.csv")} and sweep.html"));
    }

    private string NewFolder(ParseResult parsed)
    {
        string folder = parsed.GetValue(_folder) ?? Path.Combine("runs", $"sweep-{RunHeader.NewId(DateTimeOffset.UtcNow)}");
        if (Directory.CreateDirectory(folder).EnumerateFileSystemInfos().Any())
        {
            throw new InputException($"{folder} is not empty; results are never overwritten");
        }

        return folder;
    }

    private void Write(string folder, ParseResult parsed, RunContext context, List<SweepRow> rows)
    {
        var rig = context.Rig;
        NamedValue[] facts =
        [
            new("Device", rig.Device.GetValueOrDefault("name", "not named")), new("Rig", rig.Path ?? "none"),
            new("Seed", $"{context.Seed}"), new("TestBench", RunHeaders.ToolVersion),
        ];
        string?[] warnings =
        [
            rig.Equipment.Any(item => item.Simulated) ? "Simulated equipment: these curves say nothing of hardware." : null,
            rig.Fault is null ? null : $"The fault \"{rig.Fault}\" was injected on purpose.",
        ];
        File.WriteAllText(Path.Combine(folder, "sweep.csv"), SweepReport.Csv(rows));
        File.WriteAllText(
            Path.Combine(folder, "sweep.html"),
            SweepReport.Html($"Sweep of {parsed.GetValue(_target)}", rows, facts, warnings.OfType<string>()));
    }

    private static List<SweepCurve> Curves(Selection selection, Sweeper sweeper)
    {
        var curves = sweeper.CurvesOf(selection.Scenarios);
        if (curves.Count == 0)
        {
            throw new InputException("no scenario here both adds noise and judges an error rate, so there is nothing to sweep");
        }

        // Of the first requirement, those with a theory beside them are the plain cases.
        string first = (curves.Find(curve => curve.Theory is not null) ?? curves[0]).Requirement;
        return selection.Request.Filter() is null ? curves.FindAll(curve => curve.Requirement == first) : curves;
    }

    private double[] Levels(ParseResult parsed, SweepCurve curve)
    {
        double? lowest = Read(parsed, _from), highest = Read(parsed, _to);
        double from = lowest ?? Math.Min(Math.Floor(curve.SpecifiedDb) - 4, highest ?? double.MaxValue);
        double to = highest ?? Math.Max(curve.SpecifiedDb + 2, from), step = Read(parsed, _step, above: 0)!.Value;
        double steps = ((to - from) / step) + 1e-9;
        if (steps is not (>= 0 and < MostPoints))
        {
            throw new InputException($"--from {from} --to {to} --step {step} must give from 1 to {MostPoints} points");
        }

        return [.. Enumerable.Range(0, (int)steps + 1).Select(i => Math.Round(from + (i * step), 6))];
    }

    private sealed record Source(string Name, Sweeper Sweeper);
}
