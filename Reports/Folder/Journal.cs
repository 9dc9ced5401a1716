using System.Text.Json;
using TestBench.Reports.Record;

namespace TestBench.Reports.Folder;

/// <summary>One line of journal.jsonl. The first has the format and the header; each later one has a single key.</summary>
internal sealed record JournalLine
{
    public int? Format { get; init; }

    public RunHeader? Header { get; init; }

    public ScenarioRecord? Scenario { get; init; }

    public Resumption? Resumed { get; init; }

    public RunEnd? End { get; init; }
}

internal sealed record RunEnd(DateTimeOffset Finished, IReadOnlyList<string> Problems);

/// <summary>
/// Appends to the journal. A line is on the disk when it has been appended, and is there whole or not at all.
/// </summary>
internal sealed class Journal(Stream stream) : IDisposable
{
    public const string FileName = "journal.jsonl";

    public static Journal Create(string folder) =>
        new(new FileStream(Path.Combine(folder, FileName), FileMode.CreateNew, FileAccess.Write, FileShare.Read, bufferSize: 0));

    /// <summary>Opens a journal to go on, dropping a last line that was cut short.</summary>
    public static Journal Continue(string folder, long intactBytes)
    {
        var file = new FileStream(Path.Combine(folder, FileName), FileMode.Open, FileAccess.Write, FileShare.Read, bufferSize: 0);
        file.SetLength(intactBytes);
        file.Position = intactBytes;
        return new Journal(file);
    }

    public static byte[] Encode(JournalLine line) =>
        [.. JsonSerializer.SerializeToUtf8Bytes(line, RecordJson.OneLine), (byte)'\n'];

    public void Append(JournalLine line) => Append(Encode(line));

    /// <param name="bytes">One line, from <see cref="Encode"/>.</param>
    public void Append(byte[] bytes)
    {
        long intact = stream.Position;
        try
        {
            stream.Write(bytes);
            (stream as FileStream)?.Flush(flushToDisk: true);
        }
        catch (IOException)
        {
            stream.SetLength(intact);
            stream.Position = intact;
            throw;
        }
    }

    public void Dispose() => stream.Dispose();
}
