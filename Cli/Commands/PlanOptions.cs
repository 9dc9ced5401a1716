using System.CommandLine;
using System.Diagnostics;
using TestBench.Cli.Output;
using TestBench.Engine;
using TestBench.Runner.Execution;
using TestBench.Runner.Planning;
using TestBench.Runner.Specifications;

namespace TestBench.Cli.Commands;

/// <summary>The options of <c>run --plan</c>.</summary>
internal sealed class PlanOptions
{
    private readonly Option<bool> _plan =
        new("--plan") { Description = "Runs nothing on the device. Says what this rig can test, and how long that takes" };

    private readonly Option<bool> _json = new("--json") { Description = "With --plan, prints JSON" };

    public void AddTo(Command command)
    {
        command.Add(_plan);
        command.Add(_json);
    }

    public bool IsAsked(ParseResult parsed)
    {
        bool plans = parsed.GetValue(_plan);
        return plans || !parsed.GetValue(_json)
            ? plans
            : throw new InputException("--json needs --plan; the results of a run are in run.json, in its folder");
    }

    public int Show(ParseResult parsed, RunContext context, Selection selection)
    {
        using var tool = Process.GetCurrentProcess();
        double startSeconds = (DateTime.Now - tool.StartTime).TotalSeconds;
        var report = new PlanReport(RunPlan.Make(context, selection), selection.Suites(), startSeconds);
        if (parsed.GetValue(_json))
        {
            report.PrintJson();
        }
        else
        {
            report.Print();
        }

        return 0;
    }
}
