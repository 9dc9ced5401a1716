using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using TestBench.Reports.Html;
using TestBench.Reports.Plots;
using TestBench.Reports.Record;

namespace TestBench.Reports.Outputs;

/// <summary>The allure-results folder, which Allure 2 and Allure 3 both read.</summary>
internal sealed class AllureResults
{
    public const string FolderName = "allure-results";

    /// <summary>
    /// Captures are attached only where someone will look at them, and only up to this size; all are in evidence/.
    /// </summary>
    private const long LargestAttachmentBytes = 64 << 10;

    private readonly RunRecord _run;
    private readonly string _runFolder;
    private readonly string _folder;
    private readonly Dictionary<(string Suite, string Id), (RequirementResult Result, List<Attachment> Plots)> _requirements;

    private AllureResults(RunRecord run, RunPlots plots, string runFolder, string folder)
    {
        (_run, _runFolder, _folder) = (run, runFolder, folder);
        _requirements = run.Requirements.ToDictionary(r => (r.Suite, r.Id), r => (r, plots.Of(r).Select(plot =>
            Attach(plot.Title, $"{r.Suite}\n{r.Id}", ".svg", "image/svg+xml", Encoding.UTF8.GetBytes(plot.Svg))).ToList()));
    }

    /// <param name="runFolder">Where the evidence is.</param>
    /// <param name="folder">An empty folder.</param>
    public static void Write(RunRecord run, RunPlots plots, string runFolder, string folder)
    {
        var results = new AllureResults(run, plots, runFolder, folder);
        foreach (var (index, scenario) in run.Scenarios.Concat(run.RequirementsWithoutScenario()).Index())
        {
            results.WriteResult(scenario, index);
        }

        if (run.Breakdown() is { } breakdown)
        {
            results.WriteResult(RunAsScenario(run, breakdown), -1);
        }

        results.WriteRunFiles();
    }

    private static ScenarioRecord RunAsScenario(RunRecord run, string breakdown) => new()
    {
        Id = "run",
        Suite = "run",
        Feature = "The run as a whole",
        Name = "The run is complete",
        File = "journal.jsonl",
        Line = 1,
        Requirements = [],
        Verdict = Verdict.Error,
        Message = breakdown,
        Started = run.Finished,
        DurationSeconds = 0,
        Repeat = "testbench run --resume <run folder>",
    };

    // Allure has no "inconclusive". As "skipped" it would leave the report green, so it is broken, in a category of its own.
    private static string Status(Verdict verdict) => verdict switch
    {
        Verdict.Pass => "passed",
        Verdict.Fail => "failed",
        Verdict.NotTested => "skipped",
        _ => "broken",
    };

    private static string Hash(string text) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)), 0, 16);

    private static Pair Named(string name, string value) => new(Wording.Plain(name), Wording.Plain(value));

    private static IEnumerable<Step> Steps(ScenarioRecord scenario)
    {
        var start = scenario.Started;
        foreach (var step in scenario.Steps)
        {
            var stop = start.AddSeconds(step.DurationSeconds);
            var (from, to) = (start.ToUnixTimeMilliseconds(), stop.ToUnixTimeMilliseconds());
            var measurements = step.Measurements.Select(
                m => new Step($"{Wording.Describe(m)} [{Wording.Plain(m.Basis)}]", Status(m.Verdict), to, to, []));
            yield return new Step(
                Wording.Plain($"{step.Keyword.Trim()} {step.Text}"), Status(step.Verdict), from, to, [.. measurements]);
            start = stop;
        }
    }

    private static string Property(string text, string special) =>
        string.Concat(
            Wording.Plain(text).Select(c => c > '~' ? $"\\u{(int)c:X4}" : special.Contains(c) ? $"\\{c}" : c.ToString()));

    private void WriteResult(ScenarioRecord scenario, int index)
    {
        string device = RunFacts.DeviceName(_run), uuid = Uuid($"{index}");
        var requirements = scenario.Requirements.Select(id => _requirements[(scenario.Suite, id)]).ToList();
        string story = requirements is [var (first, _), ..]
            ? (first.Id == first.Title ? first.Id : $"{first.Id} {first.Title}")
            : scenario.Feature;
        var caveats = _run.Caveats.Select(caveat => ((Markup)$"<p><b>{caveat}</b></p>").ToString());
        var notes = Wording.Circumstances(scenario).Prepend($"Source: {scenario.Source ?? "not stated"}")
            .Select(note => ((Markup)$"<p>{note}</p>").ToString());

        // Allure folds results of one identity into retries and shows only the last. Depending on its version the identity
        // is historyId, or testCaseId with the parameters: each is unique to row and device, and the same in every run.
        WriteJson($"{uuid}-result.json", new
        {
            uuid,
            name = Wording.Plain(scenario.Title()),
            fullName = Wording.Plain($"{scenario.Suite}: {scenario.Feature}: {scenario.Title()}"),
            testCaseId = Hash(scenario.Id),
            historyId = Hash($"{scenario.Id}\n{device}"),
            status = Status(scenario.Verdict),
            statusDetails = scenario.Verdict == Verdict.Pass ? null : new
            {
                message = $"{scenario.Verdict.Word()}: {Wording.Reason(scenario)}",
                trace = Wording.Lines($"{scenario.File}:{scenario.Line}\nRepeat: {scenario.Repeat}"),
            },
            stage = "finished",
            descriptionHtml = string.Concat(caveats.Concat(notes)),
            start = scenario.Started.ToUnixTimeMilliseconds(),
            stop = scenario.Started.AddSeconds(scenario.DurationSeconds).ToUnixTimeMilliseconds(),
            steps = Steps(scenario),
            parameters = scenario.Row().Select(cell => Named(cell.Name, cell.Value)).Append(Named("device", device)),
            labels = (Pair[])
            [
                Named("parentSuite", scenario.Suite), Named("suite", story),
                Named("epic", scenario.Suite), Named("feature", scenario.Feature), Named("story", story),
                Named("framework", "TestBench"),
                .. scenario.Rig is { } rig ? [Named("host", $"{rig}")] : Array.Empty<Pair>(),
                .. scenario.Tags.Concat(_run.Simulated ? ["simulated"] : []).Select(tag => Named("tag", tag.TrimStart('@'))),
            ],
            links = scenario.Requirements.Select(id =>
                new
                {
                    name = Wording.Plain(id),
                    type = "tms",
                    url = $"../{HtmlReport.FileName}#{HtmlReport.Anchor(scenario.Suite, id)}"
                }),
            attachments = requirements.SelectMany(requirement => requirement.Plots)
                .Where(drawn => scenario.Plots.Any(plot => Wording.Plain(plot.Title) == drawn.Name))
                .Concat(Captures(scenario)),
        });
    }

    private IEnumerable<Attachment> Captures(ScenarioRecord scenario)
    {
        foreach (var file in scenario.Evidence.Where(
            file => scenario.Verdict != Verdict.Pass && file.Bytes <= LargestAttachmentBytes))
        {
            if (Folder.EvidenceStore.Locate(_runFolder, file) is { } path)
            {
                string extension = Path.GetExtension(path);
                string type = extension is ".bits" or ".sym" or ".txt" or ".json" ? "text/plain" : "application/octet-stream";
                yield return Attach(file.Name, file.Path, extension, type, File.ReadAllBytes(path));
            }
        }
    }

    private void WriteRunFiles()
    {
        (string Name, Verdict Verdict)[] categories =
        [
            ("Outside a limit", Verdict.Fail),
            ("The bench could not measure", Verdict.Error),
            ("Inconclusive", Verdict.Inconclusive),
            ("Not tested", Verdict.NotTested),
        ];
        WriteJson("categories.json", categories.Select(category => new
        {
            name = category.Name,
            matchedStatuses = new[] { Status(category.Verdict) },
            messageRegex = $@"^{category.Verdict.Word()}: [\s\S]*",
        }));
        WriteJson("executor.json", new
        {
            name = "TestBench",
            type = "testbench",
            buildName = Wording.Plain(_run.Header.Id),
            buildOrder = _run.Header.Started.ToUnixTimeSeconds(),
            reportName = (_run.Simulated ? "TestBench: simulated, certifies no hardware" : "TestBench")
                + (_run.Standing.IsPassInPart ? $" ({_run.Headline})" : ""),
        });

        var facts = _run.Caveats.Select((caveat, i) => new NamedValue($"Caveat {i + 1}", caveat)).Concat(RunFacts.All(_run));
        File.WriteAllText(
            Path.Combine(_folder, "environment.properties"),
            string.Concat(facts.Select(fact => $"{Property(fact.Name, @"\ =:#!")}={Property(fact.Value, @"\")}\n")));
    }

    private Attachment Attach(string name, string owner, string extension, string type, byte[] content)
    {
        string source = $"{Uuid($"{owner}\n{name}")}-attachment{extension}";
        File.WriteAllBytes(Path.Combine(_folder, source), content);
        return new Attachment(Wording.Plain(name), source, type);
    }

    // Made from the run's ID, so that rendering again gives the same files and two runs never share one.
    private string Uuid(string of) => Guid.ParseExact(Hash($"{_run.Header.Id}\n{of}"), "N").ToString();

    private void WriteJson<T>(string name, T content) =>
        File.WriteAllBytes(Path.Combine(_folder, name), JsonSerializer.SerializeToUtf8Bytes(content, RecordJson.OneLine));

    private sealed record Pair(string Name, string Value);

    private sealed record Attachment(string Name, string Source, string Type);

    private sealed record Step(string Name, string Status, long Start, long Stop, Step[] Steps, string Stage = "finished");
}
