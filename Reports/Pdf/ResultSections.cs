using TestBench.Reports.Folder;
using TestBench.Reports.Plots;
using TestBench.Reports.Record;

namespace TestBench.Reports.Pdf;

/// <summary>
/// The sections of a certificate that hold results. Scenarios are numbered as tests, so that sections can cite them.
/// </summary>
internal sealed class ResultSections(PageFlow flow, RunRecord run)
{
    // A record of format 1 may hold advice for the scenario's author in a measurement's detail.
    private const string AdviceInDetail = ": allow more with";

    private readonly Dictionary<ScenarioRecord, int> _numbers = NumberTests(run);

    public void AddSummary(string heading)
    {
        flow.Heading(heading);
        foreach (string problem in run.Problems)
        {
            flow.Paragraph(problem, TextStyle.Of(Verdict.Error));
        }

        flow.Table([1.1, 5.6, 0.9, 1.3], "Requirement", "Statement", "Tests run", "Verdict");
        foreach (var suite in run.Requirements.GroupBy(requirement => requirement.Suite))
        {
            AddCaption(SuiteTitle(suite.Key), columns: 4);
            if (Suite(suite.Key)?.Note is { } note)
            {
                flow.Row(new Cell(note, TextStyle.Note, 4));
            }

            foreach (var r in suite)
            {
                flow.Row(r.Id, r.Title, $"{r.Tested} of {r.Specified}", VerdictOf(r));
            }
        }
    }

    public void AddNotTested(string heading)
    {
        flow.Heading(heading);
        var incomplete = run.Requirements.Where(requirement => !requirement.TestedInFull).ToList();
        if (incomplete.Count == 0)
        {
            flow.Paragraph(
                "Every scenario of the requirements in section 1 was run. Nothing beyond those requirements was tested.");
            return;
        }

        string notRun = run.MissingScenarios.Count == 0 ? "Not selected for this run."
            : run.Header.Filter is null ? "The run was interrupted." : "Not selected, or the run was interrupted.";
        flow.Table([1.1, 1, 6.8], "Requirement", "Not tested", "Reason");
        foreach (var r in incomplete)
        {
            var reasons = r.Scenarios.Where(scenario => scenario.Verdict == Verdict.NotTested).Select(Wording.Reason).Distinct()
                .Concat(r.Scenarios.Count < r.Specified ? [notRun] : []);
            string share = r.Specified == 0 ? "all" : $"{r.Specified - r.Tested} of {r.Specified}";
            flow.Row(r.Id, share, r.Specified == 0 ? "The specification has no test for it." : string.Join('\n', reasons));
        }
    }

    public void AddMeasurements(string heading)
    {
        flow.Need(200);
        flow.Heading(heading);
        flow.Paragraph("The margin is the distance from the value to the nearer limit; it is negative outside.", after: 0);
        foreach (var requirement in run.Requirements.Where(requirement => requirement.Tested > 0))
        {
            var tests = requirement.Scenarios.Where(IsTested).ToList();
            var measurements = requirement.Scenarios.SelectMany(scenario => scenario.Measurements()).ToList();

            // Where limits differ in their basis, each row says by a letter which is its own.
            var bases = measurements.Select(m => m.Basis).Distinct().ToList();
            string Mark(string basis) => bases.Count > 1 ? $"[{(char)('a' + bases.IndexOf(basis))}]" : "";

            flow.Need(150);
            flow.Heading(
                requirement.Id == requirement.Title ? requirement.Id : $"{requirement.Id}  {requirement.Title}",
                9.5,
                bookmark: false);
            AddNote("Source", requirement.Scenarios.Select(scenario => scenario.Source));
            AddNote("Basis of limits", bases.Select(basis => $"{Mark(basis)} {basis}".Trim()));
            AddNote("Uncertainty", measurements.Select(m => m.Uncertainty.Method).Where(method => method != "exact"));
            flow.Y += 3;

            double[] widths = [0.55, 3.5, 1.2, 1.6, 1.2, 1.65, 1.25];
            flow.Table(widths, "Test", "Measurement", "Value", "Limit", "Margin", "Uncertainty", "Verdict");
            foreach (var outline in tests.GroupBy(scenario => scenario.Name))
            {
                if (outline.Key != requirement.Title || outline.Count() < tests.Count)
                {
                    AddCaption(outline.Key, columns: 7);
                }

                foreach (var scenario in outline)
                {
                    AddTest(scenario, Mark);
                }
            }

            flow.Plots(PlotMerger.Of(requirement));
        }
    }

    public void AddTraceability(string heading)
    {
        flow.Heading(heading);
        flow.Paragraph(
            "From each claim of the document to the requirements that test it, "
            + "their scenarios (with their test numbers in section 5) "
            + "and the captures in the run folder. Every measurement is also in journal.jsonl.");
        flow.Table([1.1, 1.2, 3.7, 2.5, 1.2], "Claims", "Requirement", "Scenarios", "Evidence", "Verdict");
        foreach (var suite in run.Requirements.GroupBy(requirement => requirement.Suite))
        {
            AddCaption(SuiteTitle(suite.Key), columns: 5);
            var claims = Suite(suite.Key)?.Claims ?? [];
            var unclaimed = suite.Select(requirement => requirement.Id)
                .Except(claims.SelectMany(claim => claim.Requirements)).ToList();
            foreach (var claim in claims.Concat(unclaimed.Count > 0 ? [new ClaimRecord("no claim", unclaimed)] : []))
            {
                foreach (string id in claim.Requirements.DefaultIfEmpty("none"))
                {
                    AddTrace(claim.Claims, id, suite.FirstOrDefault(requirement => requirement.Id == id));
                }
            }
        }
    }

    private static bool IsTested(ScenarioRecord scenario) => scenario.Verdict != Verdict.NotTested;

    // Only what section 5 prints gets a number.
    private static Dictionary<ScenarioRecord, int> NumberTests(RunRecord run)
    {
        Dictionary<ScenarioRecord, int> numbers = new(ReferenceEqualityComparer.Instance);
        foreach (var test in run.Requirements.SelectMany(requirement => requirement.Scenarios).Where(IsTested))
        {
            numbers.TryAdd(test, numbers.Count + 1);
        }

        return numbers;
    }

    private static Cell VerdictOf(RequirementResult r) => Cell.Of(r.Standing);

    private static Cell[] NoteRow(string text) => ["", new(text, TextStyle.Note, 6)];

    // How to write a scenario is no matter for a certificate.
    private static string MessageOf(ScenarioRecord scenario) => scenario.IsMiswritten
        ? $"The test could not be carried out as it is written at {scenario.File}:{scenario.Line}."
        : scenario.Message ?? "";

    /// <summary>For example "3–6, 9".</summary>
    private static string Ranges(IEnumerable<int> numbers) => string.Join(", ", numbers.Order().Index()
        .GroupBy(number => number.Item - number.Index, number => number.Item)
        .Select(range => range.Count() == 1 ? $"{range.First()}" : $"{range.First()}–{range.Last()}"));

    private void AddTrace(string claims, string id, RequirementResult? requirement)
    {
        if (requirement is not { Tested: > 0 })
        {
            flow.Row(claims, id, "none run", "none", Cell.Of(Verdict.NotTested));
            return;
        }

        var outlines = requirement.Scenarios.Where(IsTested).GroupBy(scenario => scenario.Name)
            .Select(outline => $"{outline.Key} ({Ranges(outline.Select(scenario => _numbers[scenario]))})");
        var folders = requirement.Scenarios.Where(scenario => scenario.Evidence.Count > 0).GroupBy(EvidenceStore.FolderOf)
            .Select(folder => $"{folder.Key} ({Wording.Count(folder.Sum(scenario => scenario.Evidence.Count), "file")})");
        flow.Row(
            claims,
            id,
            string.Join('\n', outlines),
            string.Join('\n', folders.DefaultIfEmpty("journal only")),
            VerdictOf(requirement));
    }

    private void AddTest(ScenarioRecord scenario, Func<string, string> markOfBasis)
    {
        var rows = new List<Cell[]>();
        foreach (var m in scenario.Measurements())
        {
            string name = $"{m.Name} {markOfBasis(m.Basis)}".Trim();
            var outcome = Cell.Of(m.Verdict, Wording.Outcome(m));
            rows.Add(["", name, Wording.Value(m), Wording.Limit(m), Wording.Margin(m), Wording.Uncertainty(m), outcome]);
            if (m.Verdict != Verdict.Pass && m.Detail is { } detail)
            {
                rows.Add(["", new(detail.Split(AdviceInDetail)[0], TextStyle.Of(m.Verdict) with { Bold = false }, 5)]);
            }

            if (m.ByOperator)
            {
                rows.Add(NoteRow(Wording.ByOperator));
            }

            if (m.CannotFail)
            {
                rows.Add(["", new(Wording.EmptyLimit, TextStyle.Of(Verdict.Inconclusive), 5)]);
            }
        }

        rows.AddRange(scenario.Comparisons.Select(comparison => new Cell[]
        {
            "", new(comparison.Name, TextStyle.Note), new(Wording.Quantity(comparison.Value, comparison.Unit), TextStyle.Note),
            new("for comparison, not judged", TextStyle.Note, 4),
        }));
        if (scenario.Message is not null || rows.Count == 0)
        {
            rows.Add(["", new(MessageOf(scenario), TextStyle.Small, 5), Cell.Of(scenario.Verdict)]);
        }

        rows.AddRange(scenario.Remarks.Select(NoteRow));
        if (scenario.Conditions.Count > 0)
        {
            rows.Insert(0, NoteRow($"Conditions: {scenario.ConditionsInWords()}"));
        }

        if (scenario.Example.Count > 0)
        {
            rows.Insert(0, NoteRow(string.Join(", ", scenario.Row())));
        }

        rows[0][0] = $"{_numbers[scenario]}";
        foreach (var (index, row) in rows.Index())
        {
            bool last = index == rows.Count - 1;
            flow.Row(row, fill: null, rule: last, keepWithNext: index == 0 ? Math.Min(14 * (rows.Count - 1), 120) : 0);
            flow.Y -= last ? 0 : 4;
        }
    }

    private void AddNote(string label, IEnumerable<string?> items)
    {
        if (items.OfType<string>().Distinct().ToList() is [_, ..] distinct)
        {
            flow.Paragraph($"{label}: {string.Join("; ", distinct)}", TextStyle.Note, after: 0);
        }
    }

    private void AddCaption(string text, int columns) =>
        flow.Row([new(text, TextStyle.Strong, columns)], TextStyle.Wash, keepWithNext: 40);

    private SuiteRecord? Suite(string id) => run.Header.Suites.FirstOrDefault(suite => suite.Id == id);

    private string SuiteTitle(string id) =>
        Suite(id) is { } suite ? $"{suite.TitleWithEdition()} ({suite.Document ?? id})" : id;
}
