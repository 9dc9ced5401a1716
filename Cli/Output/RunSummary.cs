using TestBench.Reports.Record;

namespace TestBench.Cli.Output;

/// <summary>What the console says at the end of a run: first what went wrong, last the verdict.</summary>
internal static class RunSummary
{
    // An outline's rows mostly fail for one reason; the report has them all.
    private const int ShownPerRequirement = 2;
    private const int MostReasonsShown = 6;

    public static string Heading(ScenarioRecord scenario) =>
        string.Join(' ', [.. scenario.Requirements.Where(id => id != scenario.Name), scenario.Title()]);

    /// <param name="certify">Whether only a run that certifies the device may exit with 0.</param>
    /// <returns>The exit code.</returns>
    public static int Print(RunRecord run, string folder, bool certify)
    {
        Console.WriteLine();
        PrintProblems(run);
        PrintNotTested(run);
        PrintSome(Verdict.Inconclusive, "Warning:", [.. run.Scenarios.SelectMany(scenario => scenario.Warnings).Distinct()]);
        run.Problems.ToList().ForEach(problem => Terminal.Line(Verdict.Error, "ERROR", problem));
        run.Caveats.ToList().ForEach(caveat => Terminal.Line(Verdict.Inconclusive, "Note:", caveat));

        int exitCode = certify ? Certification.ExitCode(run) : run.Verdict.ExitCode();
        bool fallsShort = exitCode != run.Verdict.ExitCode();
        PrintSome(Verdict.Inconclusive, "NOT CERTIFIED:", fallsShort ? [.. Certification.Obstacles(run)] : []);

        string verdict = run.Standing.IsPassInPart ? run.Headline : run.Verdict.Word();
        Console.WriteLine($"Requirements: {Wording.Tally(run.Requirements)}");
        Console.WriteLine($"Scenarios:    {Wording.Tally(run.Scenarios.Select(scenario => scenario.Verdict))}");
        Console.WriteLine($"Report:       {Wording.Plain(Path.Combine(folder, "report.html"))}");
        Terminal.Line(
            fallsShort ? Verdict.Inconclusive : run.Standing,
            $"Verdict:      {verdict}{(fallsShort ? ", not certified" : "")}",
            $"(exit code {exitCode})");
        return exitCode;
    }

    private static void PrintProblems(RunRecord run)
    {
        var groups = run.Scenarios.Where(scenario => scenario.Verdict < Verdict.Pass)
            .GroupBy(scenario => (scenario.Verdict, Requirement: scenario.Requirements[0]));
        foreach (var alike in groups.OrderBy(group => group.Key.Verdict))
        {
            alike.Take(ShownPerRequirement).ToList().ForEach(PrintProblem);
            int others = alike.Count() - ShownPerRequirement;
            if (others > 0)
            {
                Console.WriteLine($"  and {others} more in {Wording.Plain(alike.Key.Requirement)}\n");
            }
        }
    }

    private static void PrintProblem(ScenarioRecord scenario)
    {
        Terminal.Line(scenario.Verdict, scenario.Verdict.Word().ToUpperInvariant(), Heading(scenario));
        string[] causes =
        [
            .. scenario.Measurements().Where(measurement => measurement.Verdict != Verdict.Pass).Select(Wording.Describe),
            .. scenario.Message?.Split('\n') ?? [],
            $"at {scenario.File}:{scenario.Line}",
        ];
        Array.ForEach(causes, cause => Console.WriteLine(Terminal.Fitted($"  {Wording.Plain(cause)}")));

        // The command stays on one line, to be copied.
        string where = scenario.Rig is null ? "" : $" on {scenario.Rig.Name}";
        Console.WriteLine($"{Wording.Plain($"  repeat{where}: {scenario.Repeat}")}\n");
    }

    private static void PrintNotTested(RunRecord run)
    {
        var reasons =
            from scenario in run.Scenarios
            where scenario.Verdict == Verdict.NotTested
            group scenario by Wording.Reason(scenario) into alike
            let requirements = Wording.Some(alike.SelectMany(scenario => scenario.Requirements).Distinct())
            select $"{Wording.Count(alike.Count(), "scenario")} of {requirements}: {alike.Key}";
        PrintSome(Verdict.NotTested, "NOT TESTED", [.. reasons]);

        string[] bare = [.. run.Requirements.Where(each => each.Specified == 0).Select(each => each.Id)];
        PrintSome(Verdict.NotTested, "NOT TESTED", bare.Length > 0 ? [$"{Wording.Some(bare)}: there is no scenario"] : []);
    }

    private static void PrintSome(Verdict tone, string label, List<string> lines)
    {
        lines.Take(MostReasonsShown).ToList().ForEach(line => Terminal.Line(tone, label, line));
        if (lines.Count > MostReasonsShown)
        {
            Terminal.Line(tone, label, $"and {lines.Count - MostReasonsShown} more, which the report lists");
        }
    }
}
