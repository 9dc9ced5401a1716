using PdfSharp.Drawing;
using TestBench.Reports.Record;

namespace TestBench.Reports.Pdf;

/// <summary>certificate.pdf: a test report with the contents that ISO/IEC 17025:2017 7.8 asks for.</summary>
internal static class Certificate
{
    public const string FileName = "certificate.pdf";

    // PDFsharp shares its font caches between documents.
    private static readonly Lock OneAtATime = new();

    /// <param name="journalSha256">Printed, so that a signed paper copy vouches for the run folder.</param>
    public static byte[] Render(RunRecord run, string journalSha256)
    {
        lock (OneAtATime)
        {
            using var flow = new PageFlow();
            flow.Document.Info.Title = Wording.Plain($"Test report {run.Header.Id}");
            flow.Document.Info.Author = Wording.Plain(run.Header.Lab.GetValueOrDefault("name", ""));
            flow.Document.Info.Creator = $"TestBench {run.Header.ToolVersion}";
            flow.Document.Options.CompressContentStreams = true;

            CoverPage.Add(flow, run);
            flow.NewPage();
            var results = new ResultSections(flow, run);
            results.AddSummary("1  Summary of results");
            results.AddNotTested("2  What was not tested");
            MethodSections.AddMethod(flow, run, "3  Method and decision rule");
            MethodSections.AddEquipment(flow, run, "4  Equipment");
            results.AddMeasurements("5  Results");
            results.AddTraceability("6  Traceability");
            MethodSections.AddEvidence(flow, run, journalSha256, "7  Evidence");

            // There is room for it above the footer, so it never takes a page of its own.
            double end = Math.Min(flow.Y + 24, PageFlow.Bottom + 9);
            flow.Put(flow.Page, "— End of report —", PageFlow.Left, end, PageFlow.Width, TextStyle.Heading(9), align: 0.5);
            AddMargins(flow, run);
            return flow.Save();
        }
    }

    /// <summary>Writes a page that is thrown away, after which the fonts and PDFsharp's code are loaded.</summary>
    public static void WarmUp()
    {
        lock (OneAtATime)
        {
            using var flow = new PageFlow();
            flow.Document.Options.CompressContentStreams = true;
            flow.NewPage();
            flow.Put(flow.Page, "Test report", PageFlow.Left, PageFlow.Top, PageFlow.Width, TextStyle.Heading(9));
            flow.Put(flow.Page, "Test report", PageFlow.Left, PageFlow.Bottom, PageFlow.Width, TextStyle.Note);
            flow.Save();
        }
    }

    // Each page names its report, so that one cannot be passed off alone or as part of another.
    private static void AddMargins(PageFlow flow, RunRecord run)
    {
        const double left = PageFlow.Left, width = PageFlow.Width, head = PageFlow.Top - 22, foot = PageFlow.Bottom + 24;
        var rule = new XPen(TextStyle.Navy, 0.6);
        foreach (var (index, page) in flow.Pages.Index())
        {
            if (index > 0)
            {
                flow.Put(
                    page, run.Header.Lab.GetValueOrDefault("name", "Test report"), left, head, width / 2, TextStyle.Heading(8));
                flow.Put(page, RunFacts.DeviceName(run), left + (width / 2), head, width / 2, TextStyle.Note, align: 1);
                page.DrawLine(rule, left, head + 5, left + width, head + 5);
            }

            page.DrawLine(rule, left, foot - 11, left + width, foot - 11);
            flow.Put(page, $"Test report {run.Header.Id}", left, foot, width / 2, TextStyle.Note);
            flow.Put(page, $"Page {index + 1} of {flow.Pages.Count}", left, foot, width, TextStyle.Note, align: 1);
            if (run.Simulated)
            {
                flow.Put(page, "SIMULATED: certifies no hardware", left, foot, width - 80, TextStyle.Of(Verdict.Fail), align: 1);
            }
        }
    }
}
