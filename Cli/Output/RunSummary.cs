using TestBench.Reports.Record;

namespace TestBench.Cli.Output;

/// <summary>What the console says at the end of a run: first what went wrong, last the verdict.</summary>
internal static class RunSummary
{
    // An outline's rows mostly fail for one reason; the report has them all.
    private const int ShownPerRequirement = 2;

    public static string Heading(ScenarioRecord scenario) =>
        string.Join(' ', [.. scenario.Requirements.Where(id => id != scenario.Name), scenario.Title()]);

    public static void Print(RunRecord run, string folder)
    {
        Console.WriteLine();
        foreach (var alike in run.Scenarios.Where(scenario => scenario.Verdict < Verdict.Pass)
            .GroupBy(scenario => (scenario.Verdict, Requirement: scenario.Requirements[0])).OrderBy(group => group.Key.Verdict))
        {
            alike.Take(ShownPerRequirement).ToList().ForEach(PrintProblem);
            if (alike.Count() > ShownPerRequirement)
            {
                Console.WriteLine(
                    Wording.Plain($"  and {alike.Count() - ShownPerRequirement} more in {alike.Key.Requirement}") + "\n");
            }
        }

        foreach (var alike in run.Scenarios.Where(scenario => scenario.Verdict == Verdict.NotTested).GroupBy(Wording.Reason))
        {
            string requirements = Wording.Some(alike.SelectMany(scenario => scenario.Requirements).Distinct());
            Terminal.Line(
                Verdict.NotTested, "NOT TESTED", $"{Wording.Count(alike.Count(), "scenario")} of {requirements}: {alike.Key}");
        }

        foreach (string problem in run.Problems)
        {
            Terminal.Line(Verdict.Error, "ERROR", problem);
        }

        foreach (string caveat in run.Caveats)
        {
            Terminal.Line(Verdict.Inconclusive, "Note:", caveat);
        }

        Console.WriteLine($"Requirements: {Wording.Tally(run.Requirements.Select(requirement => requirement.Verdict))}");
        Console.WriteLine($"Scenarios:    {Wording.Tally(run.Scenarios.Select(scenario => scenario.Verdict))}");
        Console.WriteLine($"Report:       {Wording.Plain(Path.Combine(folder, "report.html"))}");
        Terminal.Line(run.Verdict, $"Verdict:      {run.Verdict.Word()}", $"(exit code {run.Verdict.ExitCode()})");
    }

    private static void PrintProblem(ScenarioRecord scenario)
    {
        Terminal.Line(scenario.Verdict, scenario.Verdict.Word().ToUpperInvariant(), Heading(scenario));
        string[] lines =
        [
            .. scenario.Measurements().Where(measurement => measurement.Verdict != Verdict.Pass).Select(Wording.Describe),
            .. scenario.Message?.Split('\n') ?? [],
            $"at {scenario.File}:{scenario.Line}",
            $"repeat{(scenario.Rig is null ? "" : $" on {scenario.Rig.Name}")}: {scenario.Repeat}",
        ];
        Console.WriteLine(string.Concat(lines.Select(line => $"  {Wording.Plain(line)}\n")));
    }
}
