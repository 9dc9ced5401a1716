using System.Globalization;

namespace TestBench.Engine.SignalFiles;

/// <summary>A run of bytes that can be read again and again, at any place: a file, part of an archive, or memory.</summary>
/// <param name="Name">Stands in messages.</param>
internal sealed record FileSource(string Name, long Length, Func<Stream> OpenWhole, long Start = 0)
{
    private const int BlockBytes = 1 << 18;

    public static FileSource OnDisk(string path)
    {
        using var stream = OpenFile(path);
        return stream.CanSeek
            ? new FileSource(path, stream.Length, () => OpenFile(path))
            : throw new InputException($"{path}: a capture is read more than once, so it must be a file and not a pipe");
    }

    public static FileSource InMemory(string name, byte[] content) =>
        new(name, content.Length, () => new MemoryStream(content, false));

    /// <summary>A rate, a time or a factor as an instrument prints it; null if the text is none.</summary>
    public static double? TryPositive(string? text) =>
        double.TryParse(text?.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            && value is > 1e-18 and < 1e15 ? value : null;

    public double Positive(string field, string text) =>
        TryPositive(text) ?? throw Refusal($"its {field} is '{text}', and must be a number above 0");

    public FileSource Part(long offset, long length) => this with { Start = Start + offset, Length = length };

    /// <summary>The bytes from an offset on; none if it lies beyond the end.</summary>
    public FileSource From(long offset) => Part(Math.Min(offset, Length), Math.Max(0, Length - offset));

    public Stream Open() => new WindowStream(OpenWhole(), Start, Length);

    public bool StartsWith(ReadOnlySpan<byte> mark) => mark.SequenceEqual(Read(0, mark.Length));

    /// <summary>Up to <paramref name="count"/> bytes; fewer at the end.</summary>
    public byte[] Read(long offset, int count)
    {
        byte[] bytes = new byte[Math.Clamp(Length - offset, 0, count)];
        using var stream = OpenWhole();
        Fill(stream, offset, bytes);
        return bytes;
    }

    /// <summary>All the bytes, in blocks that are whole multiples of <paramref name="unit"/> and share one buffer.</summary>
    public IEnumerable<ReadOnlyMemory<byte>> Blocks(int unit = 1)
    {
        byte[] buffer = new byte[Math.Min(Length, Math.Max(1, BlockBytes / unit) * unit)];
        using var stream = OpenWhole();
        for (long offset = 0; offset < Length; offset += buffer.Length)
        {
            var block = buffer.AsMemory(0, (int)Math.Min(buffer.Length, Length - offset));
            Fill(stream, offset, block.Span);
            yield return block;
        }
    }

    public InputException Refusal(string cause) => new($"{Name}: {cause}");

    private static FileStream OpenFile(string path)
    {
        try
        {
            return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            string cause = e is FileNotFoundException or DirectoryNotFoundException ? "no such file"
                : $"cannot be read: {(Directory.Exists(path) ? "it is a folder" : e.Message)}";
            throw new InputException($"{path}: {cause}", e);
        }
    }

    private void Fill(Stream stream, long offset, Span<byte> bytes)
    {
        try
        {
            stream.Position = Start + Math.Min(offset, Length);
            stream.ReadExactly(bytes);
        }
        catch (IOException e)
        {
            throw new InputException($"{Name}: cannot be read at byte {offset}: {e.Message}", e);
        }
    }
}
