using System.Text.Json.Serialization;

namespace TestBench.Reports.Record;

/// <summary>What one scenario, or one example row of an outline, did and found. One line of the journal.</summary>
internal sealed record ScenarioRecord
{
    /// <summary>A hash of feature, name and example row, the same in every run.</summary>
    public required string Id { get; init; }

    public required string Suite { get; init; }

    public required string Feature { get; init; }

    /// <summary>The title as written, the same for all rows of an outline.</summary>
    public required string Name { get; init; }

    /// <summary>The example row, in column order; empty for a plain scenario.</summary>
    public IReadOnlyList<NamedValue> Example { get; init; } = [];

    /// <summary>The columns of <see cref="Example"/> that reached no step, and so were no condition of the test.</summary>
    public IReadOnlyList<string> UnusedColumns { get; init; } = [];

    public required string File { get; init; }

    public required int Line { get; init; }

    /// <summary>Never empty: a scenario with no requirement tag is a requirement of its own.</summary>
    public required IReadOnlyList<string> Requirements { get; init; }

    public IReadOnlyList<string> Tags { get; init; } = [];

    /// <summary>Where the document says so.</summary>
    public string? Source { get; init; }

    public required Verdict Verdict { get; init; }

    /// <summary>Why the scenario stopped early or was not tested. What a measurement says is not repeated here.</summary>
    public string? Message { get; init; }

    /// <summary>The message is about how the scenario is written, and not about the device or the bench.</summary>
    public bool IsMiswritten { get; init; }

    /// <summary>What the scenario states to no effect. None of it changes the verdict.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>The carrier, the level at the device, the loss and the instruments' settings.</summary>
    public IReadOnlyList<NamedValue> Conditions { get; init; } = [];

    /// <summary>What the operator was asked, and answered.</summary>
    public IReadOnlyList<string> Remarks { get; init; } = [];

    public required DateTimeOffset Started { get; init; }

    public required double DurationSeconds { get; init; }

    public IReadOnlyList<StepRecord> Steps { get; init; } = [];

    /// <summary>The rig that ran it, in a run that several shared.</summary>
    public RigRecord? Rig { get; init; }

    /// <summary>The functions called, and the equipment that answered each.</summary>
    public IReadOnlyList<RouteRecord> Routes { get; init; } = [];

    public IReadOnlyList<GoldenVectorRecord> GoldenVectors { get; init; } = [];

    public IReadOnlyList<Comparison> Comparisons { get; init; } = [];

    public IReadOnlyList<Plot> Plots { get; init; } = [];

    public IReadOnlyList<EvidenceFile> Evidence { get; init; } = [];

    /// <summary>The names of captures that did not fit the evidence budget.</summary>
    public IReadOnlyList<string> OmittedEvidence { get; init; } = [];

    /// <summary>The command line that runs this scenario alone, with the same stimulus.</summary>
    public required string Repeat { get; init; }

    [JsonIgnore]
    public bool HasEmptyLimit => Measurements().Any(measurement => measurement.CannotFail);

    public IEnumerable<Measurement> Measurements() => Steps.SelectMany(step => step.Measurements);

    /// <summary>The cells of the example row that were applied. Where some were not, the row's line tells it from others.</summary>
    public IReadOnlyList<NamedValue> Row() => UnusedColumns.Count == 0
        ? Example
        : [.. Example.Where(cell => !UnusedColumns.Contains(cell.Name)), new NamedValue("line", $"{Line}")];

    /// <summary>The name, followed by the example row if there is one.</summary>
    public string Title() => Example.Count == 0 ? Name : $"{Name} [{string.Join(", ", Row())}]";

    /// <summary>Empty on a route without instruments.</summary>
    public string ConditionsInWords() => string.Join("; ", Conditions.Select(condition => $"{condition.Name} {condition.Value}"));
}

internal sealed record NamedValue(string Name, string Value)
{
    public override string ToString() => $"{Name}={Value}";
}

/// <param name="Verdict"><c>not-tested</c> for a step that was not reached, or that had no effect.</param>
internal sealed record StepRecord(
    string Keyword, string Text, int Line, Verdict Verdict, double DurationSeconds, IReadOnlyList<Measurement> Measurements);

/// <param name="Simulated">The reference modem, or simulated equipment, answered.</param>
internal sealed record RouteRecord(string Function, string Arguments, string Equipment, bool Simulated)
{
    /// <summary>The function of a route that is a file, which was recorded outside the run.</summary>
    public const string CaptureFile = "capture/file";
}

/// <param name="Origin">printed, theory, peer or model.</param>
internal sealed record GoldenVectorRecord(string Name, string Origin, string Source, string Sha256);

/// <param name="Path">Relative to the run folder, with forward slashes.</param>
internal sealed record EvidenceFile(string Name, string Path, long Bytes, string Sha256);

/// <summary>Evidence on its way into the run folder.</summary>
/// <param name="Name">A file name, such as <c>decode-output.bits</c>.</param>
/// <param name="Content">Called only if the file is kept.</param>
internal sealed record Capture(string Name, long EstimatedBytes, Func<byte[]> Content);
