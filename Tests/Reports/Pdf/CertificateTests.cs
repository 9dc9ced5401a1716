using System.Text.RegularExpressions;
using TestBench.Reports.Pdf;
using TestBench.Reports.Record;
using TestBench.Tests.Support;
using static TestBench.Reports.Record.Verdict;
using static TestBench.Tests.Reports.SampleRun;

namespace TestBench.Tests.Reports.Pdf;

/// <summary>Poppler reads the certificates back.</summary>
[Category(Needs.OutsideProgram)]
internal sealed partial class CertificateTests
{
    [Test]
    public void Every_page_is_numbered_and_every_result_is_there()
    {
        string[] pages = Pages(RunOf([.. Enumerable.Range(0, 70).Select(row => Row(row, Measure(1 + (row / 100.0), 0.2)))]));
        foreach (var (index, page) in pages.Index())
        {
            Assert.That(page, Does.Contain($"Page {index + 1} of {pages.Length}").And.Contain(Header(0).Id));
        }

        string all = string.Join(' ', pages);
        Assert.That(pages[0], Does.Contain("PASS").And.Contain("no claim of accreditation").And.Not.Contain("Limitations"));
        Assert.That(Result().Count(all), Is.EqualTo(70));
        Assert.That(all, Does.Contain("ILAC G8:09/2019").And.Contain("1-3 REQ-01 The constellation is clean (1–70)"));
        Assert.That(pages[^1], Does.Contain("End of report"));
    }

    [Test]
    public void A_partial_run_has_its_own_headline_and_cites_only_the_tests_that_it_prints()
    {
        string[] pages = Pages(RunOf(Rows(NotTested, Pass, NotTested)));
        Assert.That(pages[0], Does.Contain("PASS IN PART").And.Contain("1 of 1 requirement, 0 in full"));
        Assert.That(string.Join(' ', pages), Does.Contain("The constellation is clean (1) "));
    }

    [Test]
    public void It_shows_conditions_and_remarks_and_no_advice_on_Gherkin()
    {
        var undecided = Row(0, Measure(4.9, 0.2) with { Advice = "allow more with 'Given x'" }) with
        {
            Conditions = [new("carrier", "851 MHz")],
            Remarks = ["done, at 21 cm"],
        };
        var miswritten = Row(1, Error) with { Message = "no Given step has made a stimulus", IsMiswritten = true };
        Assert.That(
            string.Join(' ', Pages(RunOf(undecided, miswritten))),
            Does.Contain("carrier 851 MHz").And.Contain("at 21 cm").And.Not.Contain("Given x").And.Not.Contain("Given step"));
    }

    [Test]
    public void Page_one_states_every_limitation_even_of_twenty_suites()
    {
        var suites = Enumerable.Range(0, 19)
            .Select(i => new SuiteRecord($"suite{i}", "Title", null, string.Concat(Enumerable.Repeat("A note. ", 40)), [], []));
        var header = Header(3) with
        {
            Filter = "--tags @fast",
            Suites = [.. Header(3).Suites, .. suites],
            Inputs = [InputFile.Of("accuracy.feature", InputKind.Feature, InputOrigin.Edited, "")],
            Equipment = [new("gen", "scpi-generator", false) { Calibration = new(new DateOnly(2025, 1, 31)) }],
        };
        string[] pages = Pages(RunOf(header, Row(0, Pass) with { Routes = [new("demo/tx", "", "model", Simulated: true)] }));
        foreach (string words in (string[])["Simulated device", "Interrupted", "Filtered", "Partly tested", "Edited",
            "Out of calibration: gen"])
        {
            Assert.That(pages[0], Does.Contain(words));
        }

        Assert.That(pages, Has.All.Contains("certifies no hardware"));
    }

    [Test]
    public void Names_in_any_script_print_from_embedded_fonts()
    {
        const string name = "Müller Łódź Δοκιμή Связь 试验室 モデム 시험소";
        var run = RunOf(Header(1) with { Customer = new Dictionary<string, string> { ["name"] = $"{name} ก" } }, Rows(Pass));
        Assert.That(Pages(run)[0], Does.Contain($"{name} [U+0E01]"));
        Assert.That(
            Poppler("pdffonts", run).Split('\n', StringSplitOptions.RemoveEmptyEntries).Skip(2),
            Is.Not.Empty.And.All.Contains("yes yes yes"));
    }

    [Test]
    public void Hostile_text_is_printed_and_a_reply_of_many_pages_is_printed_whole()
    {
        var (header, scenario) = HostileRun();
        string all = string.Join(' ', Pages(RunOf(header, scenario with { Message = new string('Ж', 20_000) })));
        Assert.That(all, Does.Contain(@"<script>alert(""x"")</script>&amp; ]]> \x1B[31m\x00\u202E"));
        Assert.That(all.Count(c => c == 'Ж'), Is.EqualTo(20_000));
    }

    private static string[] Pages(RunRecord run) =>
        [.. Poppler("pdftotext", run, "-layout", "-").Split('\f').SkipLast(1).Select(page => Blanks().Replace(page, " "))];

    private static string Poppler(string program, RunRecord run, params string[] options)
    {
        using var scratch = new ScratchFolder();
        var result = OutsideProgram.Run(
            program, [scratch.Write("c.pdf", Certificate.Render(run, new string('0', 64))), .. options]).Succeeded();
        Assert.That(result.Errors, Is.Empty);
        return result.Output;
    }

    [GeneratedRegex(@"\s+")]
    private static partial Regex Blanks();

    [GeneratedRegex(@"EVM [\d.]+ ?% ≤ ?5 ?% \+[\d.]+ ?% ± 0.2 % pass")]
    private static partial Regex Result();
}
