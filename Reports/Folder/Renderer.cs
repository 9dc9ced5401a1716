using TestBench.Reports.Evidence;
using TestBench.Reports.Html;
using TestBench.Reports.Outputs;
using TestBench.Reports.Pdf;
using TestBench.Reports.Plots;
using TestBench.Reports.Record;

namespace TestBench.Reports.Folder;

/// <summary>Writes every file that is derived from the journal.</summary>
internal static class Renderer
{
    public const string RecordFileName = "run.json";

    private static readonly string[] FileNames =
        [RecordFileName, JUnitReport.FileName, MeasurementCsv.FileName, HtmlReport.FileName, Certificate.FileName];

    /// <summary>Whether a path in the run folder is one that rendering writes.</summary>
    public static bool Writes(string relativePath) =>
        FileNames.Contains(relativePath) || relativePath.StartsWith($"{AllureResults.FolderName}/", StringComparison.Ordinal);

    /// <summary>Does beforehand what takes long only the first time: reflecting on the record, and loading the fonts.</summary>
    public static void WarmUp()
    {
        RecordJson.OneLine.MakeReadOnly(populateMissingResolver: true);
        RecordJson.OneLine.GetTypeInfo(typeof(JournalLine));
        Certificate.WarmUp();
    }

    /// <summary>Renders the reports of a run without results and drops them, after which their code is compiled.</summary>
    public static void Rehearse(RunHeader header)
    {
        var run = RunRecord.From(header with { PlannedScenarios = [] }, scenarios: [], problems: [], header.Started);
        Certificate.Render(run, journalSha256: "");
        RecordJson.ToIndentedBytes(run);
        JUnitReport.Render(run);
        HtmlReport.Render(run, new RunPlots());
    }

    public static void Render(RunRecord run, string folder, SigningKey? key)
    {
        // The certificate takes about as long as all the rest.
        string journalSha256 = Manifest.HashFile(Path.Combine(folder, Journal.FileName));
        var certificate = Task.Run(() => Certificate.Render(run, journalSha256));
        Clear(folder);

        var plots = new RunPlots();
        WholeFile.Write(Path.Combine(folder, RecordFileName), RecordJson.ToIndentedBytes(run));
        WholeFile.Write(Path.Combine(folder, JUnitReport.FileName), JUnitReport.Render(run));
        WholeFile.Write(Path.Combine(folder, MeasurementCsv.FileName), MeasurementCsv.Render(run));
        WholeFile.Write(Path.Combine(folder, HtmlReport.FileName), HtmlReport.Render(run, plots));
        AllureResults.Write(
            run, plots, folder, Directory.CreateDirectory(Path.Combine(folder, AllureResults.FolderName)).FullName);
        WholeFile.Write(Path.Combine(folder, Certificate.FileName), certificate.GetAwaiter().GetResult());
        Manifest.Seal(folder, key);
    }

    /// <summary>Removes the manifest and the reports, which no longer hold once the journal goes on.</summary>
    public static void Clear(string folder)
    {
        var allure = new DirectoryInfo(Path.Combine(folder, AllureResults.FolderName));
        string[] reports =
        [
            .. FileNames.Select(name => Path.Combine(folder, name)).Where(File.Exists),
            .. allure.Exists ? Directory.GetFiles(allure.FullName) : [],
        ];

        // Windows deletes no file that is open. To find that out half way would cost the folder its signature.
        Array.ForEach(reports, RefuseIfHeld);
        Manifest.Unseal(folder);
        Array.ForEach(reports, File.Delete);
        if (allure.Exists)
        {
            allure.Delete(recursive: true);
        }
    }

    private static void RefuseIfHeld(string report) => ReportException.Guard(
        $"cannot replace {report}; close the program that has it open",
        () => File.OpenHandle(report, FileMode.Open, FileAccess.Read, FileShare.None).Dispose());
}
