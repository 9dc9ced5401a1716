using PdfSharp.Drawing;
using TestBench.Reports.Record;

namespace TestBench.Reports.Pdf;

/// <summary>Page one: the result, all that limits it, and who tested what for whom (ISO/IEC 17025 7.8.2.1).</summary>
internal static class CoverPage
{
    private const string NotStated = "not stated";

    /// <summary>Long enough for any real entry, and short enough that none can push a limitation off page one.</summary>
    private const int LongestEntry = 320;

    public static void Add(PageFlow flow, RunRecord run)
    {
        AddLetterhead(flow, run.Header);
        AddResult(flow, run);
        AddLimitations(flow, run);
        AddParticulars(flow, run);
        AddApproval(flow, run.Header);
    }

    private static void AddLetterhead(PageFlow flow, RunHeader header)
    {
        flow.Y = 42;
        flow.Paragraph(Brief(header.Lab.GetValueOrDefault("name", "Laboratory not stated")), TextStyle.Heading(15), after: 0);
        flow.Paragraph(Brief(header.Lab.GetValueOrDefault("address", "Address not stated")), TextStyle.Label, after: 6);
        flow.Page.DrawLine(new XPen(TextStyle.Navy, 1.5), PageFlow.Left, flow.Y, PageFlow.Left + PageFlow.Width, flow.Y);
        flow.Y += 38;
        flow.Put(flow.Page, "TEST REPORT", PageFlow.Left, flow.Y, 220, TextStyle.Heading(24));
        flow.Put(
            flow.Page, $"No. {header.Id}", PageFlow.Left + 200, flow.Y, PageFlow.Width - 200, TextStyle.Heading(10), align: 1);
        flow.Y += 14;
    }

    private static void AddResult(PageFlow flow, RunRecord run)
    {
        // The rows of a table are set close, and the banner gets a strip of its colour above and below.
        const double rowGap = 8, strip = 6, spaceBelow = 21;
        var tone = TextStyle.Of(run.Standing).Colour;
        var white = TextStyle.Body with { Colour = XColors.White };
        var headline = new Cell(run.Standing.Word().ToUpperInvariant(), white with { Size = 17, Bold = true });
        string tally = $"Requirements: {Wording.Tally(run.Requirements)}.";
        string rule = $"Decision rule: {run.Header.DecisionRule.Name()}.";

        flow.Table([0.06, 1.7, 4]);
        flow.Row(["", "", ""], tone, rule: false);
        flow.Y -= rowGap;
        flow.Row(["", headline, new($"{Brief(Statement(run))}\n{tally}\n{rule}", white)], tone, rule: false);
        flow.Y -= rowGap;
        flow.Page.DrawRectangle(new XSolidBrush(tone), PageFlow.Left, flow.Y + rowGap - 1, PageFlow.Width, strip);
        flow.Y += spaceBelow;
    }

    private static string Statement(RunRecord run)
    {
        string subject = run.Simulated ? "The simulation" : "The item";
        var failed = run.Requirements.Where(requirement => requirement.Verdict == Verdict.Fail);
        return run.Verdict switch
        {
            Verdict.Pass when run.Coverage.Whole => $"{subject} meets every requirement in section 1.",
            Verdict.Pass => $"Tested: {run.Coverage}. {subject} passed the tests that were run; section 2 lists the others.",
            Verdict.Fail => $"{subject} does not meet {Wording.Some(failed.Select(requirement => requirement.Id))}.",
            Verdict.Inconclusive => "Some results neither pass nor fail. No statement of conformity is made.",
            Verdict.Error => "The tests could not be completed. No statement of conformity is made.",
            _ => "Nothing was tested. No statement of conformity is made.",
        };
    }

    private static string Specification(RunRecord run)
    {
        const int mostNamed = 3;
        var edited = run.Header.Inputs.Where(input => input.Origin == InputOrigin.Edited).Select(input => input.Name).ToHashSet();
        if (run.Header.Suites.Count > mostNamed)
        {
            return $"{run.Header.Suites.Count} suites, listed in section 1{(edited.Count > 0 ? "; some are edited" : "")}";
        }

        string Name(SuiteRecord suite)
        {
            string title = suite.TitleWithEdition();
            string name = Brief(suite.Document is null ? title : $"{suite.Document}: {title}");
            var scenarios = run.Scenarios.Where(each => each.Suite == suite.Id && edited.Contains(each.File)).ToList();
            var sources = scenarios.Select(scenario => scenario.Source ?? scenario.Feature).Distinct();
            string cited = Brief(Wording.Some(sources, 2));
            return scenarios.Count == 0 ? name : $"An edited version of {name}. The edits cite: {cited}";
        }

        return string.Join('\n', run.Header.Suites.Select(Name));
    }

    private static void AddLimitations(PageFlow flow, RunRecord run)
    {
        // Caveats come first and in order of weight; problems may be many, and section 1 has them all.
        var limitations = run.Caveats.Concat(run.Problems.Take(3)).Select(Brief).ToList();
        if (limitations.Count == 0)
        {
            return;
        }

        var amber = XColor.FromArgb(0xFF, 0xF4, 0xD9);
        var style = TextStyle.Body with { Size = limitations.Count > 8 ? 7.5 : 9 };
        flow.Table([1, 50]);
        flow.Row(
            [new("Limitations of this report", TextStyle.Of(Verdict.Inconclusive) with { Size = 9 }, 2)], amber, rule: false);
        foreach (var (index, limitation) in limitations.Index())
        {
            flow.Y -= 0.5;
            flow.Row([new("•", style), new(limitation, style with { Bold = run.Simulated && index == 0 })], amber, rule: false);
        }

        flow.Y += 8;
    }

    private static void AddParticulars(PageFlow flow, RunRecord run)
    {
        var header = run.Header;
        (string Label, string? Text)[] rows =
        [
            ("Customer", Entries(header.Customer) ?? NotStated),
            ("Item tested", Entries(header.Device, except: ["condition", "received"]) ?? RunFacts.DeviceName(run)),
            ("Condition of the item", header.Device.GetValueOrDefault("condition", NotStated)),
            ("Specification", Specification(run)),
            ("Place of test", header.Lab.GetValueOrDefault("location") ?? header.Lab.GetValueOrDefault("address", NotStated)),
            ("Laboratory", Entries(header.Lab, except: ["name", "address", "location", "operator"])),
            ("Date of receipt", header.Device.GetValueOrDefault("received", NotStated)),
            ("Date of test", $"{Wording.Time(header.Started)} to {Wording.Time(run.Finished)}"),
            ("Date of issue", $"{run.Finished.UtcDateTime:yyyy-MM-dd}"),
            ("Replaces report", header.Certificate.GetValueOrDefault("replaces")),
        ];
        flow.Table([1, 3.6]);
        foreach (var (label, text) in rows.Where(row => row.Text is not null))
        {
            flow.Row(new Cell(label, TextStyle.Label), new Cell(text!, TextStyle.Body));
        }
    }

    private static void AddApproval(PageFlow flow, RunHeader header)
    {
        const double height = 125, width = (PageFlow.Width - 40) / 2;
        flow.Need(height);
        flow.Y = Math.Max(flow.Y, Math.Min(flow.Y + 40, PageFlow.Bottom - height));
        (string Role, string? Name)[] people =
        [
            ("Tested by", header.Lab.GetValueOrDefault("operator")),
            ("Approved by", header.Certificate.GetValueOrDefault("approver")),
        ];
        foreach (var (index, (role, name)) in people.Index())
        {
            double x = PageFlow.Left + (index * (width + 40));
            flow.Put(flow.Page, role, x, flow.Y + 18, width, TextStyle.Label);
            flow.Put(flow.Page, name ?? NotStated, x, flow.Y + 31, width, TextStyle.Body with { Bold = name is not null });
            flow.Page.DrawLine(new XPen(TextStyle.Label.Colour, 0.5), x, flow.Y + 68, x + width, flow.Y + 68);
            flow.Put(flow.Page, "Signature and date", x, flow.Y + 78, width, TextStyle.Note);
        }

        flow.Y = PageFlow.Bottom - 32;
        flow.Paragraph(
            "The results relate only to the item tested, as it was received. This report is not approved until it is signed, "
            + "and may be reproduced only in full. Its contents follow ISO/IEC 17025:2017, 7.8; "
            + "it makes no claim of accreditation.",
            TextStyle.Note);
    }

    /// <summary>A section of the rig, a line for each entry, its name first.</summary>
    private static string? Entries(IReadOnlyDictionary<string, string> section, string[]? except = null)
    {
        var lines = section.Where(entry => except?.Contains(entry.Key) != true).OrderBy(entry => entry.Key != "name")
            .Select(entry => entry.Key is "name" or "address" or ""
                ? entry.Value
                : $"{char.ToUpperInvariant(entry.Key[0])}{entry.Key[1..]}: {entry.Value}");
        return string.Join('\n', lines) is { Length: > 0 } text ? text : null;
    }

    private static string Brief(string text)
    {
        text = text.ReplaceLineEndings(", ");
        return text.Length <= LongestEntry ? text : text[..LongestEntry] + "…";
    }
}
