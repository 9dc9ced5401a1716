using System.CommandLine;
using TestBench.Cli.Output;
using TestBench.Engine;
using TestBench.Engine.SignalFiles;
using TestBench.Reports.Folder;
using TestBench.Reports.Outputs;
using TestBench.Reports.Record;
using TestBench.Reports.Regression;

namespace TestBench.Cli.Commands;

internal static class CompareCommand
{
    private const int ShownPerKind = 20;
    private const string DefaultTrendPage = "trend.html";

    public static Command Create()
    {
        Argument<string[]> folders = new("folders") { Description = "Run folders, oldest first. The last two are compared" };
        Option<string> html = new("--html")
        {
            Description =
                $"A page with every change and each measurement's trend. By default, for three runs or more: {DefaultTrendPage}",
            HelpName = "file",
        };
        Option<string> csv = new("--csv") { Description = "The measurements of all the runs", HelpName = "file" };
        Command command = new("compare", CommonOptions.WithExamples(
            "Finds new failures, lost coverage and lost margin. Exits 1 on a regression, and 3 if the specification was edited.",
            "compare runs/monday runs/tuesday",
            "compare runs/* --html trend.html --csv all.csv"))
        {
            folders, html, csv,
        };
        command.SetAction(parsed =>
        {
            if (parsed.GetValue(folders) is not [_, _, ..] paths)
            {
                throw new InputException("compare needs two run folders or more: the old one, then the new one");
            }

            var runs = Array.ConvertAll(paths, RunFolder.Read);
            var comparison = new RunComparison(runs[^2], runs[^1]);
            Print(comparison);
            Write(parsed.GetValue(html) ?? (runs.Length > 2 ? DefaultTrendPage : null), () => TrendPage.Render(runs, comparison));
            Write(parsed.GetValue(csv), () => MeasurementCsv.Render(runs));
            return comparison.Verdict.ExitCode();
        });
        return command;
    }

    private static void Print(RunComparison comparison)
    {
        foreach (var alike in comparison.Changes.GroupBy(change => change.Kind))
        {
            var tone = alike.First().IsRegression ? Verdict.Fail : alike.First().IsEdit ? Verdict.Inconclusive : Verdict.Pass;
            Terminal.Line(tone, Change.Heading(alike.Key), $"({alike.Count()})");
            foreach (var change in alike.Take(ShownPerKind))
            {
                Console.WriteLine($"  {change.Subject}\n    {change.Detail.Replace("\n", "\n    ", StringComparison.Ordinal)}");
            }

            Console.WriteLine(
                alike.Count() > ShownPerKind ? $"  and {alike.Count() - ShownPerKind} more; --html lists them all\n" : "");
        }

        comparison.Notes().ToList().ForEach(note => Terminal.Line(Verdict.Inconclusive, "Note:", note));
        Console.WriteLine(comparison.Conclusion);
    }

    private static void Write(string? path, Func<string> render)
    {
        if (path is not null)
        {
            OutputFile.WriteText(path, render());
            Console.WriteLine($"Wrote {Wording.Plain(path)}");
        }
    }
}
