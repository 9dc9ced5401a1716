using System.CommandLine;
using TestBench.Cli.Output;
using TestBench.Engine;
using TestBench.Engine.SignalFiles;
using TestBench.Reports.Lots;
using TestBench.Reports.Record;

namespace TestBench.Cli.Commands;

internal sealed class LotCommand
{
    private const int LinesShown = 10;

    private readonly Argument<string[]> _folders =
        new("folders") { Description = "Run folders, or folders that hold them", Arity = ArgumentArity.OneOrMore };

    private readonly Option<string> _html =
        new("--html") { Description = "A page with the yield and a histogram of each measurement", HelpName = "file" };

    private readonly Option<string> _csv =
        new("--csv") { Description = "The mean, spread and Cpk of each measurement", HelpName = "file" };

    private readonly Option<int> _group = new("--group")
    {
        Description = "Which of several products or specifications, as the notes number them",
        HelpName = "n",
        DefaultValueFactory = _ => 1,
    };

    private readonly Option<bool> _json = CommonOptions.Json();

    public static Command Create()
    {
        var lot = new LotCommand();
        Command command = new("lot", CommonOptions.WithExamples(
            "Sums up the runs of many units: yield, retests, failures, and the spread of each measurement.",
            "lot runs --html lot.html",
            "lot runs/202612* --json"))
        {
            lot._folders, lot._html, lot._csv, lot._group, lot._json,
        };
        command.SetAction(lot.Execute);
        return command;
    }

    private static void Print(LotReport report)
    {
        Console.WriteLine(Wording.Plain($"{report.Lot.Key}"));
        foreach (var (name, value) in report.Facts())
        {
            Console.WriteLine($"  {name,-18}{value}");
        }

        PrintList(
            "Failures by requirement, in the first run and in the last",
            report.Lot.Failures().Select(each => $"{each.First,5}{each.Final,5}  {each.Requirement} {each.Title}"));
        PrintList(
            "Lowest Cpk",
            report.Spreads.Where(spread => spread.Cpk is not null).OrderBy(spread => spread.Cpk)
                .Select(spread => $"{spread.Cpk,10:F2}  {spread.Name.Key.Name}: {spread.Name.Scenario}"));
        foreach (string note in report.Notes())
        {
            Terminal.Line(Verdict.Inconclusive, "Note:", note);
        }
    }

    private static void PrintList(string heading, IEnumerable<string> lines)
    {
        if (lines.Take(LinesShown).Select(Wording.Plain).ToList() is [_, ..] shown)
        {
            Console.WriteLine($"{heading}\n{string.Join('\n', shown)}");
        }
    }

    private static void Write(string? path, Func<string> render)
    {
        if (path is not null)
        {
            OutputFile.WriteText(path, render());
        }
    }

    private int Execute(ParseResult parsed)
    {
        string[] folders = parsed.GetRequiredValue(_folders);
        var shelf = RunShelf.Read(folders, withValues: true);
        var lots = Lot.Sort(shelf.Runs);
        if (lots.Count == 0)
        {
            string cause = shelf.Runs.Count > 0 ? "no run has a serial number; give each unit's with 'run --serial'"
                : shelf.Unread.Count > 0 ? shelf.Unread[0]
                : "there is no run folder";
            throw new InputException($"{Wording.Some(folders)}: {cause}");
        }

        int group = parsed.GetValue(_group);
        var lot = lots.ElementAtOrDefault(group - 1)
            ?? throw new InputException($"--group {group}: these runs form {Wording.Count(lots.Count, "group")}, counted from 1");
        var report = new LotReport(lot, lots, shelf);
        Write(parsed.GetValue(_html), () => LotPage.Render(report));
        Write(parsed.GetValue(_csv), report.Csv);
        if (parsed.GetValue(_json))
        {
            Console.WriteLine(System.Text.Json.JsonSerializer.Serialize(report.Json(), RecordJson.Indented));
        }
        else
        {
            Print(report);
        }

        return 0;
    }
}
