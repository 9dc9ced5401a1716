using TestBench.Reports.Record;

namespace TestBench.Reports.Pdf;

/// <summary>The sections of a certificate that say how the results were obtained, and how to check them.</summary>
internal static class MethodSections
{
    public static void AddMethod(PageFlow flow, RunRecord run, string heading)
    {
        var header = run.Header;
        var replayed = header.Equipment.Where(equipment => equipment.Replayed).Select(equipment => equipment.Name).ToList();
        var edited = header.Inputs.Where(input => input.Origin == InputOrigin.Edited)
            .Select(input => $"{input.Name} was edited.");
        var deviations = edited.Prepend(header.Certificate.GetValueOrDefault("deviations")).OfType<string>()
            .DefaultIfEmpty("None stated.");
        flow.Heading(heading);
        AddFacts(
            flow,
            ("Method", $"TestBench {header.ToolVersion} ran the scenarios of the feature files in section 7. "
                + "Each applies a stimulus to the item and judges its answer against a limit. "
                + $"All random stimuli derive from seed {header.Seed}."),
            ("Limits", "Section 5 gives the basis of each limit. A bench convention is a choice of the test suite, "
                + "not a figure of the document."),
            ("Decision rule", header.DecisionRule.Statement()),
            ("Uncertainty", "Given with each result, as ± U or as the ends of an interval; section 5 names the method. "
                + "\"Exact\" marks a figure taken from digital data with no instrument error."),
            ("Deviations", string.Join(' ', deviations)),
            ("Test conditions", header.Certificate.GetValueOrDefault("conditions", "Not stated.")),
            ("Sampling", header.Certificate.GetValueOrDefault("sampling", "None stated.")),
            ("Outside results", replayed.Count == 0
                ? "None."
                : $"The answers of {string.Join(", ", replayed)} were recorded outside this run."));
    }

    public static void AddEquipment(PageFlow flow, RunRecord run, string heading)
    {
        flow.Heading(heading);
        flow.Table([1.1, 1.1, 2.8, 2.2, 1.2], "Name", "Driver", "Identity", "Calibration", "Status");
        foreach (var equipment in run.Header.Equipment)
        {
            Cell status = equipment switch
            {
                { Calibration: { } held } when !held.Covers(run.Header.Started, run.Finished) =>
                    Cell.Of(Verdict.Fail, "out of calibration"),
                { Simulated: true } => Cell.Of(Verdict.Inconclusive, "simulated"),
                { Calibration: not null } => "in calibration",
                { NeedsCalibration: true } => Cell.Of(Verdict.Inconclusive, "unknown"),
                _ => "",
            };
            flow.Row(
                equipment.Name, equipment.Driver, equipment.Identity ?? "not reported", RunFacts.Calibration(equipment), status);
        }

        if (run.Header.Rigs.Count > 0)
        {
            flow.Y += 10;
            flow.Table([1.1, 2, 5.3], "Rig", "Item", "Requirements that it tested, wholly or in part");
            foreach (var rig in run.Header.Rigs)
            {
                var tested = run.Scenarios.Where(scenario => scenario.Rig == rig && scenario.Verdict != Verdict.NotTested);
                flow.Row(
                    rig.Name, rig.Device, string.Join(", ", tested.SelectMany(scenario => scenario.Requirements).Distinct()));
            }
        }
    }

    public static void AddEvidence(PageFlow flow, RunRecord run, string journalSha256, string heading)
    {
        flow.Heading(heading);
        flow.Paragraph(
            "The run folder holds the journal from which this report was made, the rig and feature files, and the captures. "
            + "The journal lists the SHA-256 of each of those, so the hash below identifies them all. "
            + $"\"testbench verify\" checks the folder and recomputes its verdicts. {RunFacts.Evidence(run)}");
        flow.Table([2.9, 0.8, 5.3], "File", "Origin", "SHA-256");
        flow.Row(Folder.Journal.FileName, "this run", journalSha256);
        foreach (var input in run.Header.Inputs)
        {
            Cell origin = input.Origin == InputOrigin.Edited
                ? Cell.Of(Verdict.Fail, "edited")
                : input.Origin.ToString().ToLowerInvariant();
            flow.Row(input.Copy?.Path ?? input.Name, origin, input.Copy?.Sha256 ?? input.Sha256);
        }

        if (run.Scenarios.SelectMany(scenario => scenario.GoldenVectors).Distinct().ToList() is [_, ..] vectors)
        {
            flow.Y += 10;
            flow.Need(70);
            flow.Paragraph(
                "A golden vector is printed in the document, or comes from theory, "
                + "an outside program (peer) or TestBench's model.");
            flow.Table([2.9, 0.8, 5.3], "Golden vector", "Origin", "SHA-256");
            vectors.ForEach(vector => flow.Row($"{vector.Name}\n{vector.Source}", vector.Origin, vector.Sha256));
        }
    }

    private static void AddFacts(PageFlow flow, params (string Label, string Text)[] facts)
    {
        flow.Table([1, 5]);
        foreach (var (label, text) in facts)
        {
            flow.Row(new Cell(label, TextStyle.Label), new Cell(text, TextStyle.Body));
        }
    }
}
