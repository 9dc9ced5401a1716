using System.Globalization;
using System.Xml.Linq;
using TestBench.Reports.Record;

namespace TestBench.Reports.Outputs;

/// <summary>
/// junit.xml, in the form that Jenkins, GitLab and GitHub read: a test suite for each suite, a case for each scenario.
/// </summary>
internal static class JUnitReport
{
    public const string FileName = "junit.xml";

    public static string Render(RunRecord run)
    {
        var suites = run.Scenarios.Concat(run.RequirementsWithoutScenario()).GroupBy(scenario => scenario.Suite)
            .Select(suite => Suite(run, suite.Key, [.. suite.Select(Case)])).ToList();
        if (run.Breakdown() is { } breakdown)
        {
            suites.Insert(
                0, Suite(run, "run", [Case("run", "The run is complete", 0, Outcome(Verdict.Error, breakdown, breakdown))]));
        }

        string title = RunFacts.DeviceName(run) + (run.Standing.IsPassInPart ? $" ({run.Headline})" : "");
        var root = new XElement("testsuites", Attribute("name", title), Totals([.. suites.Elements("testcase")]), suites);
        return $"<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n{root}\n".ReplaceLineEndings("\n");
    }

    private static XElement Suite(RunRecord run, string name, List<XElement> cases)
    {
        var facts = RunFacts.All(run).Concat(run.Caveats.Select(caveat => new NamedValue("Caveat", caveat)));
        return new XElement(
            "testsuite",
            Attribute("name", run.Simulated ? $"{name} (simulated)" : name),
            Totals(cases),
            new XAttribute("skipped", cases.Elements("skipped").Count()),
            new XAttribute("timestamp", run.Header.Started.UtcDateTime.ToString("s", CultureInfo.InvariantCulture)),
            new XElement(
                "properties",
                facts.Select(fact => new XElement("property", Attribute("name", fact.Name), Attribute("value", fact.Value)))),
            cases,
            Output(run.Caveats));
    }

    private static XElement Case(ScenarioRecord scenario)
    {
        string reason = Wording.Reason(scenario);
        return Case(
            $"{scenario.Suite}.{string.Join('+', scenario.Requirements)}",
            scenario.Title(),
            scenario.DurationSeconds,
            Outcome(scenario.Verdict, reason, $"{reason}\n{scenario.File}:{scenario.Line}\nRepeat: {scenario.Repeat}"),
            Output([.. scenario.Measurements().Select(Wording.Describe), .. Wording.Circumstances(scenario)]));
    }

    private static XElement Case(string group, string name, double seconds, params XElement?[] content) =>
        new("testcase", Attribute("classname", group), Attribute("name", name), Time(seconds), content);

    // JUnit has no "inconclusive". As "skipped" it would leave the build green, so it is an error of that type.
    private static XElement? Outcome(Verdict verdict, string reason, string text) => verdict switch
    {
        Verdict.Pass => null,
        Verdict.NotTested => new XElement("skipped", Attribute("message", reason)),
        _ => new XElement(
            verdict == Verdict.Fail ? "failure" : "error",
            Attribute("type", verdict.Word()),
            Attribute("message", reason.Split('\n')[0]),
            Wording.Lines(text)),
    };

    private static XElement Output(IEnumerable<string> lines) =>
        new("system-out", string.Join('\n', lines.Select(Wording.Plain)));

    private static XAttribute[] Totals(List<XElement> cases) =>
    [
        new("tests", cases.Count),
        new("failures", cases.Elements("failure").Count()),
        new("errors", cases.Elements("error").Count()),
        Time(cases.Attributes("time").Sum(time => (double)time)),
    ];

    private static XAttribute Time(double seconds) => new("time", seconds.ToString("0.000", CultureInfo.InvariantCulture));

    private static XAttribute Attribute(string name, string text) => new(name, Wording.Plain(text));
}
