using Spectre.Console;
using TestBench.Reports.Record;

namespace TestBench.Cli.Output;

/// <summary>A progress bar on a terminal, and in a pipe one plain line for each scenario that was tested.</summary>
internal static class RunProgress
{
    /// <param name="earlier">The results that a resumed run already has.</param>
    /// <param name="execute">Runs the scenarios, reporting each result from any thread.</param>
    /// <param name="plain">Lines even on a terminal, because the bar would draw over a prompt.</param>
    /// <param name="timeLeft">Gives null while that is not known.</param>
    public static void Show(
        RunHeader header, IReadOnlyList<ScenarioRecord> earlier, Action<Action<ScenarioRecord>> execute, bool plain,
        Func<TimeSpan?> timeLeft)
    {
        string Left() => timeLeft()?.TotalSeconds is >= 1 and var seconds ? $" (about {PlanReport.InWords(seconds)} left)" : "";

        int total = header.PlannedScenarios.Count;
        string rig = header.Rigs.Count > 0 ? string.Join(", ", header.Rigs)
            : header.RigFile is null ? "the simulated device (no rig file)"
            : $"the rig {header.RigFile}";
        Console.WriteLine(Wording.Plain($"Running {Wording.Count(total, "scenario")} on {rig}, seed {header.Seed}"));

        List<Verdict> verdicts = [.. earlier.Select(scenario => scenario.Verdict)];
        void Execute(Action<ScenarioRecord> show) => execute(scenario =>
        {
            lock (verdicts)
            {
                verdicts.Add(scenario.Verdict);
                show(scenario);
            }
        });

        if (plain || !Terminal.IsInteractive)
        {
            Execute(scenario => PrintLine(scenario, $"[{verdicts.Count}/{total}]", Left()));
            return;
        }

        AnsiConsole.Progress().AutoClear(true)
            .Columns(new ProgressBarColumn(), new PercentageColumn(), new ElapsedTimeColumn(), new TaskDescriptionColumn())
            .Start(progress =>
            {
                var bar = progress.AddTask("starting", maxValue: total - earlier.Count);
                Execute(scenario =>
                {
                    bar.Description = Markup.Escape($"{scenario.Suite}: {Wording.Tally(verdicts)}{Left()}");
                    bar.Increment(1);
                });
            });
    }

    // The summary counts those that were not tested.
    private static void PrintLine(ScenarioRecord scenario, string progress, string timeLeft)
    {
        if (scenario.Verdict != Verdict.NotTested)
        {
            Console.WriteLine(Wording.Plain($"{progress} {scenario.Verdict.Word()} {RunSummary.Heading(scenario)}{timeLeft}"));
        }
    }
}
