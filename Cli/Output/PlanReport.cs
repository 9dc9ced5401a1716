using TestBench.Reports.Record;
using TestBench.Runner.Planning;

namespace TestBench.Cli.Output;

/// <summary>What <c>run --plan</c> prints.</summary>
/// <param name="startSeconds">What the tool has taken to start and to read the files.</param>
internal sealed class PlanReport(RunPlan plan, IReadOnlyList<SuiteRecord> suites, double startSeconds)
{
    // Like the start, the reports are mostly the loading of code, of which they need about twice as much.
    private const double ReportsOverStart = 2;

    private double Seconds => startSeconds + plan.Seconds + (ReportsOverStart * startSeconds);

    private string[] Untimed => [.. plan.Forecasts.SelectMany(each => each.Untimed).Distinct().Order(StringComparer.Ordinal)];

    /// <summary>Such as "40 s", "12 min" or "3 h 05 min".</summary>
    public static string InWords(double seconds)
    {
        long minutes = (long)Math.Round(seconds / 60);
        return seconds switch
        {
            < 300 => $"{Math.Ceiling(seconds)} s",
            < 6000 => $"{minutes} min",
            _ => $"{minutes / 60} h {minutes % 60:00} min",
        };
    }

    public void Print()
    {
        Console.WriteLine("Plan. Nothing has been run on the device.");
        Terminal.Columns(
        [
            ["Suite", "Scenarios", "Requirements in full", "Traffic", "Time"],
            .. from suite in suites
               let forecasts = ForecastsOf(suite)
               select new[]
               {
                   Wording.Plain(suite.Id),
                   $"{forecasts.Count(CanBeTested)} of {forecasts.Count}",
                   $"{suite.Requirements.Count(each => Testable(suite, each) == Coverage.Full)} of {suite.Requirements.Count}",
                   $"{forecasts.Sum(each => each.Bytes) / 1e6:0.00} MB",
                   InWords(forecasts.Sum(each => each.Seconds)),
               },
        ]);

        foreach (var alike in plan.Forecasts.Where(each => !CanBeTested(each)).GroupBy(each => (each.Foregone, each.Reason)))
        {
            var verdict = alike.Key.Foregone!.Value;
            string requirements = Wording.Some(alike.SelectMany(each => each.Scenario.Requirements).Distinct());
            string label = verdict == Verdict.Error ? "ERROR" : "NOT TESTED";
            Terminal.Line(verdict, label, $"{Wording.Count(alike.Count(), "scenario")} of {requirements}: {alike.Key.Reason}");
        }

        foreach (string problem in plan.Unreached)
        {
            Terminal.Line(Verdict.Inconclusive, "Warning:", $"{problem}. It is taken to offer all that is bound to it");
        }

        foreach (var (name, link) in plan.Links.Where(link => link.Value.Speed is not null))
        {
            string source = link.Profile is null ? "by the rig's baud rate" : "as measured";
            string speed = $"{link.Speed!.BytesPerSecond / 1e3:0.#} kB/s";
            Console.WriteLine(Wording.Plain($"Line:         {name} carries {speed}, {source}"));
        }

        Console.WriteLine($"Scenarios:    this rig can test {plan.Forecasts.Count(CanBeTested)} of {plan.Forecasts.Count}");
        string besides = Untimed.Length == 0 ? "" : $", and the time taken by {Wording.Some(Untimed)}";
        Console.WriteLine(Wording.Plain($"Time:         about {InWords(Seconds)}{besides}"));
    }

    public void PrintJson() => Terminal.Json(new
    {
        Seconds = Math.Round(Seconds, 1),
        Bytes = plan.Forecasts.Sum(each => each.Bytes),
        Testable = plan.Forecasts.Count(CanBeTested),
        NotTested = plan.Forecasts.Count(each => each.Foregone == Verdict.NotTested),
        Errors = plan.Forecasts.Count(each => each.Foregone == Verdict.Error),
        Untimed,
        Warnings = plan.Unreached,
        Lines = plan.Links.Select(link => new { Equipment = link.Key, link.Value.Speed?.BytesPerSecond }),
        Suites = suites.Select(suite => new
        {
            suite.Id,
            Seconds = Math.Round(ForecastsOf(suite).Sum(each => each.Seconds), 1),
            Bytes = ForecastsOf(suite).Sum(each => each.Bytes),
            Requirements = suite.Requirements.Select(each => new { each.Id, Testable = Testable(suite, each) }),
        }),
        Scenarios = plan.Forecasts.Select(each => new
        {
            each.Scenario.Id,
            Suite = each.Scenario.FiledUnder.Id,
            each.Scenario.Name,
            each.Scenario.Requirements,
            Testable = CanBeTested(each),
            each.Reason,
            Seconds = Math.Round(each.Seconds, 3),
            each.Bytes,
        }),
    });

    private static bool CanBeTested(Forecast forecast) => forecast.Foregone is null;

    private List<Forecast> ForecastsOf(SuiteRecord suite) =>
        [.. plan.Forecasts.Where(each => each.Scenario.FiledUnder.Id == suite.Id)];

    private Coverage Testable(SuiteRecord suite, RequirementDefinition requirement)
    {
        int count = ForecastsOf(suite).Count(each => CanBeTested(each) && each.Scenario.Requirements.Contains(requirement.Id));
        return count == 0 ? Coverage.None : count < requirement.Scenarios ? Coverage.Part : Coverage.Full;
    }

    private enum Coverage
    {
        None,
        Part,
        Full,
    }
}
