using System.Text.Json;
using TestBench.Reports.Folder;
using TestBench.Reports.Lots;
using TestBench.Reports.Record;
using TestBench.Tests.Support;
using static TestBench.Tests.Reports.SampleRun;

namespace TestBench.Tests.Reports.Lots;

[FixtureLifeCycle(LifeCycle.InstancePerTestCase)]
internal sealed class LotTests : IDisposable
{
    // Python reads the journals itself, and shares no code with the lot.
    private const string IndependentFigures = """
        import glob, json, statistics
        first = {}
        journals = [[json.loads(line) for line in open(path)] for path in glob.glob("runs/*/journal.jsonl")]
        for header, scenario, _ in sorted(journals, key=lambda lines: lines[0]["header"]["started"]):
            first.setdefault(header["header"]["device"]["serial"], scenario["scenario"]["steps"][-1]["measurements"][0]["value"])
        mean, deviation = statistics.fmean(first.values()), statistics.stdev(first.values())
        print(len(first), sum(value <= 5 for value in first.values()) / len(first), mean, deviation, (5 - mean) / 3 / deviation)
        """;

    private readonly ScratchFolder _scratch = new();
    private int _runs;

    public void Dispose() => _scratch.Dispose();

    [Test]
    public void Retests_change_the_final_yield_and_errors_of_the_bench_change_neither()
    {
        Store("A", [Verdict.Pass, Verdict.Pass]);
        Store("B", [Verdict.Fail, Verdict.Pass]);
        Store("B", [Verdict.Pass, Verdict.Pass]);
        Store("C", [Verdict.Error, Verdict.Pass]);
        Store("C", [Verdict.Pass, Verdict.Pass]);
        Store("D", [Verdict.Pass, Verdict.Pass]);
        Store("D", [Verdict.Pass, Verdict.Inconclusive]);
        Store("E", [Verdict.Error, Verdict.Error]);

        // A retest that skips what failed is no pass.
        Store("F", [Verdict.Fail, Verdict.Pass]);
        Store("F", [Verdict.NotTested, Verdict.Pass]);

        var lot = Report().Lot;
        Assert.That(lot.Units.Where(unit => unit.PassedFirst).Select(unit => unit.Serial), Is.EqualTo(["A", "C", "D"]));
        Assert.That(lot.Units.Where(unit => unit.Passed).Select(unit => unit.Serial), Is.EqualTo(["A", "B", "C"]));
        Assert.That((lot.FirstPassYield, lot.Retests, lot.Undecided, lot.RunsWithoutResult), Is.EqualTo((0.5, 2, 1, 3)));
        Assert.That(lot.Failures().Select(failure => (failure.First, failure.Final)), Is.EqualTo([(2, 2)]));
    }

    [Test]
    public void Nothing_unlike_is_blended()
    {
        Verdict[] pass = [Verdict.Pass, Verdict.Pass];
        Store("A", [Verdict.Fail, Verdict.Pass]);
        Store("B", pass);
        Store("A", [Verdict.Pass]);
        Store("A", pass, header => header with { Device = new Dictionary<string, string>(header.Device) { ["name"] = "Other" } });
        Store("A", pass, header => header with { Suites = [header.Suites[0] with { Edition = 7 }] });
        Store("A", pass, header => header with { Inputs = [InputFile.Of("my.feature", InputKind.Feature, InputOrigin.Own, "")] });
        Store("A", pass, header => header with { Device = new Dictionary<string, string>() });
        foreach (string serial in new[] { "A", "S", "T" })
        {
            Store(serial, pass, header => header with { Equipment = [new EquipmentRecord("s", "simulated", Simulated: true)] });
        }

        _scratch.Write("runs/broken/journal.jsonl", "{\n");
        _scratch.Write("runs/copy/journal.jsonl", File.ReadAllBytes(Directory.GetFiles(_scratch.PathOf($"runs/{_runs}"))[0]));

        var report = Report();
        Assert.That((report.Lot.Units.Count, report.Lot.Passed, report.Lot.Key.Simulated), Is.EqualTo((2, 1, false)));
        Assert.That(report.All.Select(lot => lot.Runs), Is.EqualTo([2, 1, 1, 1, 1, 3]));
        Assert.That(report.Notes().Count(note => note.StartsWith("Left out", StringComparison.Ordinal)), Is.EqualTo(7));
    }

    [Test]
    public void Equal_values_have_no_Cpk_and_a_missing_value_is_counted_apart()
    {
        foreach (double value in new[] { 0.1, 0.1, 0.1, double.NaN })
        {
            Store($"{_runs}", [Row(0, Measure(1) with { Value = value })]);
        }

        var spread = Report().Spreads.Single();
        Assert.That((spread.Count, spread.WithoutValue, spread.Mean), Is.EqualTo((3, 1, (double?)0.1)));
        Assert.That(spread.Cpk, Is.Null);
    }

    [Test]
    public void Serial_numbers_and_names_stay_text()
    {
        Store("<script>1</script>", [Row(0, Measure(9, name: "=1+<b>"))]);
        Assert.That(LotPage.Render(Report()), Does.Contain("&lt;script&gt;").And.Not.Contain("<script>").And.Not.Contain("+<b>"));
        Assert.That(Report().Csv(), Does.Contain(",\"'=1+<b>\","));
    }

    [Test]
    [Category(Needs.OutsideProgram)]
    public void The_figures_agree_with_Python()
    {
        var random = new Random(1);
        for (int run = 0; run < 120; run++)
        {
            Store($"{random.Next(80)}", [Row(0, Measure(3 + random.NextDouble() + (1.5 * random.NextDouble())))]);
        }

        var lot = JsonDocument.Parse(_scratch.TestBench("lot", "runs", "--json").Succeeded().Output).RootElement;
        var spread = lot.GetProperty("measurements")[0];
        JsonElement[] ours =
        [
            lot.GetProperty("units"), lot.GetProperty("firstPassYield"),
            spread.GetProperty("mean"), spread.GetProperty("standardDeviation"), spread.GetProperty("cpk"),
        ];
        var python = OutsideProgram.Run(
            new System.Diagnostics.ProcessStartInfo("python3", ["-c", IndependentFigures]) { WorkingDirectory = _scratch.Root });
        Assert.That(
            ours.Select(figure => figure.GetDouble()),
            Is.EqualTo(python.Succeeded().Output.Split(' ').Select(figure => double.Parse(figure, null))).Within(1e-12));
        Assert.That(
            spread.GetProperty("histogram").GetProperty("counts").EnumerateArray().Sum(count => count.GetInt32()),
            Is.EqualTo(ours[0].GetInt32()));
    }

    private LotReport Report()
    {
        var shelf = RunShelf.Read([_scratch.Root], withValues: true);
        var lots = Lot.Sort(shelf.Runs);
        return new LotReport(lots[0], lots, shelf);
    }

    private void Store(string serial, Verdict[] verdicts, Func<RunHeader, RunHeader>? change = null) =>
        Store(serial, Rows(verdicts), change);

    // The journal alone, which is all that a lot reads.
    private void Store(string serial, ScenarioRecord[] scenarios, Func<RunHeader, RunHeader>? change = null)
    {
        var header = Header(scenarios.Length) with
        {
            Id = $"{++_runs}",
            Started = Start.AddMinutes(_runs),
            Device = new Dictionary<string, string> { ["name"] = "Radio", ["serial"] = serial },
        };
        JournalLine[] lines =
        [
            new() { Format = 1, Header = change?.Invoke(header) ?? header },
            .. scenarios.Select(scenario => new JournalLine { Scenario = scenario }),
            new() { End = new RunEnd(header.Started, []) },
        ];
        var texts = lines.Select(line => JsonSerializer.Serialize(line, RecordJson.OneLine) + "\n");
        _scratch.Write($"runs/{_runs}/journal.jsonl", string.Concat(texts));
    }
}
