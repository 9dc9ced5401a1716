using System.Text.Json;
using TestBench.Reports.Record;

namespace TestBench.Reports.Folder;

/// <summary>What a journal holds. It is the one source of a run: every other file of the folder is rendered from it.</summary>
/// <param name="End">Null if the run was killed, or is still going.</param>
/// <param name="IntactBytes">Where the last whole line ends.</param>
internal sealed record JournalContents(
    RunHeader Header, IReadOnlyList<ScenarioRecord> Scenarios, IReadOnlyList<Resumption> Resumptions, RunEnd? End,
    long IntactBytes)
{
    public static JournalContents Read(string folder, JsonSerializerOptions? options = null)
    {
        string path = Path.Combine(folder, Journal.FileName);
        if (!File.Exists(path))
        {
            throw NotARunFolder(folder);
        }

        ReadOnlySpan<byte> rest = ReportException.Guard($"cannot read {path}", () => ReadShared(path));
        var lines = new List<JournalLine>();
        long intact = 0;

        // What follows the last line break was being written when the run died, and never counted.
        for (int end; (end = rest.IndexOf((byte)'\n')) >= 0; rest = rest[(end + 1)..], intact += end + 1)
        {
            lines.Add(Parse(rest[..end], $"{path}:{lines.Count + 1}", isFirst: lines.Count == 0, options));
        }

        if (lines is not [{ Header: { } header }, ..])
        {
            throw new ReportException($"{path}:1: the journal has no header, so the run recorded nothing; start a new run");
        }

        var scenarios = lines.Select(line => line.Scenario).OfType<ScenarioRecord>();
        var resumptions = lines.Select(line => line.Resumed).OfType<Resumption>();
        return new JournalContents(header, [.. scenarios], [.. resumptions], lines[^1].End, intact);
    }

    public static ReportException NotARunFolder(string folder) =>
        new(Directory.Exists(folder)
            ? $"{folder} is not a run folder: it has no {Journal.FileName}"
            : $"{folder}: no such run folder");

    public RunRecord ToRecord()
    {
        var lastSign = Scenarios.Select(scenario => scenario.Started.AddSeconds(scenario.DurationSeconds))
            .Append(Header.Started).Max();
        var end = End ?? new RunEnd(lastSign, ["The run did not finish: its journal has no closing line."]);
        return RunRecord.From(Header, Scenarios, end.Problems, end.Finished, Resumptions);
    }

    private static byte[] ReadShared(string path)
    {
        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        byte[] bytes = new byte[file.Length];
        file.ReadExactly(bytes);
        return bytes;
    }

    private static JournalLine Parse(ReadOnlySpan<byte> text, string place, bool isFirst, JsonSerializerOptions? options)
    {
        try
        {
            if (isFirst
                && JsonSerializer.Deserialize<FormatOnly>(text,
                    RecordJson.OneLine) is { Format: > RunRecord.CurrentFormat } newer)
            {
                throw new ReportException($"{place}: this run has format {newer.Format}; it needs a later release of TestBench");
            }

            return JsonSerializer.Deserialize<JournalLine>(text, options ?? RecordJson.OneLine) ?? throw new JsonException();
        }
        catch (JsonException e)
        {
            throw new ReportException($"{place}: the journal is damaged at column {e.BytePositionInLine + 1 ?? 1}", e);
        }
    }

    private sealed record FormatOnly(int Format);
}
