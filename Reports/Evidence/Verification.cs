using System.Text.Json;
using TestBench.Reports.Folder;
using TestBench.Reports.Record;

namespace TestBench.Reports.Evidence;

/// <summary>
/// The check of a run folder: its files against the manifest, the signature, and the verdicts against the measurements.
/// </summary>
internal sealed class Verification
{
    private readonly List<Finding> _findings = [];
    private readonly string _folder;
    private readonly SortedDictionary<string, string> _files;

    private Verification(string folder, SigningKey? trustedKey)
    {
        _folder = folder;
        _files = Manifest.HashFiles(folder);
        byte[]? manifest = Read(Manifest.FileName);
        _findings.AddRange(manifest is null
            ? [new Finding(FindingKind.Missing, Manifest.FileName, "the run did not finish, or its manifest was removed")]
            : Manifest.Check(manifest, _files));
        Meaning = CheckSignature(manifest ?? [], trustedKey);
        CheckRecord();
    }

    public IReadOnlyList<Finding> Findings => _findings;

    public bool Holds => _findings.Count == 0;

    public int FileCount => _files.Count;

    /// <summary>Null if the journal cannot be read.</summary>
    public RunRecord? Run { get; private set; }

    /// <summary>What it proves if the check holds, and what it does not.</summary>
    public string Meaning { get; }

    /// <param name="trustedKey">The lab's public key, from somewhere other than the folder.</param>
    public static Verification Of(string folder, SigningKey? trustedKey = null)
    {
        if (!File.Exists(Path.Combine(folder, Manifest.FileName)) && !File.Exists(Path.Combine(folder, Journal.FileName)))
        {
            throw JournalContents.NotARunFolder(folder);
        }

        return ReportException.Guard($"cannot read {folder}", () => new Verification(folder, trustedKey));
    }

    private byte[]? Read(string name) =>
        File.Exists(Path.Combine(_folder, name)) ? File.ReadAllBytes(Path.Combine(_folder, name)) : null;

    private string CheckSignature(byte[] manifest, SigningKey? trustedKey)
    {
        if (Read(Manifest.SignatureFileName) is not { } signature)
        {
            if (trustedKey is not null || _files.ContainsKey(Manifest.SignerFileName))
            {
                Report(FindingKind.Signature, Manifest.SignatureFileName, "there is none, so the folder is not signed");
            }

            return "The folder is not signed. This check shows that no file was damaged or changed by accident. It does not "
                + "show who made "
                + "the folder, or that nobody altered it on purpose: anyone who can change a file can write a new manifest.";
        }

        using var enclosedKey = trustedKey is null ? EnclosedKey() : null;
        var key = trustedKey ?? enclosedKey;
        if (key?.Verifies(manifest, signature) != true)
        {
            string whose = trustedKey is null ? Manifest.SignerFileName : "the key given";
            Report(FindingKind.Signature, Manifest.SignatureFileName, $"it is not a signature of this manifest by {whose}");
        }

        return trustedKey is null
            ? $"The folder is signed by the key that it encloses (SHA-256 {key?.Fingerprint}). Anyone can enclose a key, "
                + "so this proves "
                + "no more than an unsigned folder. Give the lab's public key with --key to learn who signed it."
            : $"The folder is signed by the key given (SHA-256 {trustedKey.Fingerprint}), "
                + "and no file has changed since its holder "
                + "signed. That does not show that the bench was wired or described correctly.";
    }

    private SigningKey? EnclosedKey()
    {
        try
        {
            return SigningKey.LoadPublic(Path.Combine(_folder, Manifest.SignerFileName));
        }
        catch (ReportException)
        {
            return null;
        }
    }

    private void CheckRecord()
    {
        try
        {
            Run = JournalContents.Read(_folder).ToRecord();
        }
        catch (ReportException e) when (e.InnerException is JsonException || !Holds)
        {
            Report(FindingKind.Verdict, Journal.FileName, $"no verdict can be recomputed: {e.Message}");
            return;
        }

        var recorded = Run.Header.Inputs.Select(input => input.Copy).OfType<EvidenceFile>()
            .Concat(Run.Scenarios.SelectMany(s => s.Evidence));
        var known = _findings.Select(finding => finding.Subject).ToHashSet();
        foreach (var file in recorded.Where(
            file => _files.GetValueOrDefault(file.Path) != file.Sha256 && !known.Contains(file.Path)))
        {
            Report(
                _files.ContainsKey(file.Path) ? FindingKind.Changed : FindingKind.Missing,
                file.Path,
                "the journal has another hash for it");
        }

        foreach (var scenario in Run.Scenarios)
        {
            _findings.AddRange(VerdictAudit.Objections(scenario, Run.Header.DecisionRule)
                .Select(objection => new Finding(FindingKind.Verdict, scenario.Title(), objection)));
        }

        if (!SummaryAgrees(Run))
        {
            Report(FindingKind.Verdict, Renderer.RecordFileName, "its verdicts or measurements are not those of the journal");
        }
    }

    // Compared by meaning, not by bytes: a later release may word its caveats differently or add keys.
    private bool SummaryAgrees(RunRecord run)
    {
        var fromJournal = new Summary(run.Verdict, run.Seed, run.Header, run.Requirements, run.Scenarios);
        try
        {
            var stored = JsonSerializer.Deserialize<Summary>(Read(Renderer.RecordFileName) ?? [], RecordJson.OneLine);
            return JsonSerializer.Serialize(
                stored, RecordJson.OneLine) == JsonSerializer.Serialize(fromJournal, RecordJson.OneLine);
        }
        catch (JsonException)
        {
            return false;
        }
    }

    private void Report(FindingKind kind, string subject, string detail) => _findings.Add(new Finding(kind, subject, detail));

    private sealed record Summary(
        Verdict Verdict, long Seed, RunHeader Header, IReadOnlyList<RequirementResult> Requirements,
        IReadOnlyList<ScenarioRecord> Scenarios);
}
