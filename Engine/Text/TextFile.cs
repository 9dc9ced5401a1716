using System.Text;

namespace TestBench.Engine.Text;

/// <summary>The one place where users' text files are decoded, however their editor saved them.</summary>
internal static class TextFile
{
    private static readonly UTF8Encoding StrictUtf8 = new(encoderShouldEmitUTF8Identifier: false, throwOnInvalidBytes: true);

    public static string Read(string path, int mostBytes = InputLimits.StreamFileBytes) =>
        Decode(ReadBytes(path, mostBytes), path);

    /// <summary>Reads a whole file, turning the system's exceptions into messages for the user.</summary>
    public static byte[] ReadBytes(string path, int mostBytes = InputLimits.StreamFileBytes)
    {
        try
        {
            using var file = File.OpenRead(path);
            return ReadAtMost(file, mostBytes) ?? throw TooLarge(path, mostBytes);
        }
        catch (Exception e) when (e is FileNotFoundException or DirectoryNotFoundException)
        {
            throw new InputException($"{path}: no such file", e);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"{path}: cannot be read: {(Directory.Exists(path) ? "it is a folder" : e.Message)}", e);
        }
    }

    /// <summary>
    /// Decodes UTF-8, UTF-16 or UTF-32 and ends every line with LF. A legacy code page is refused, not guessed.
    /// </summary>
    public static string Decode(ReadOnlySpan<byte> bytes, string name)
    {
        var (encoding, markLength) = DetectEncoding(bytes);
        bytes = bytes[markLength..];
        try
        {
            return encoding.GetString(bytes).Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n');
        }
        catch (DecoderFallbackException e)
        {
            int line = 1 + bytes[..Math.Clamp(e.Index, 0, bytes.Length)].Count((byte)'\n');
            throw InputException.At(name, line, "the text is not UTF-8 or UTF-16; save the file as UTF-8");
        }
    }

    /// <summary>The encoding that a file's first bytes show, and the length of its byte-order mark.</summary>
    public static (Encoding Encoding, int MarkLength) DetectEncoding(ReadOnlySpan<byte> start) => start switch
    {
        [0xEF, 0xBB, 0xBF, ..] => (StrictUtf8, 3),
        [0xFF, 0xFE, 0, 0, ..] => (new UTF32Encoding(false, false, true), 4),
        [0, 0, 0xFE, 0xFF, ..] => (new UTF32Encoding(true, false, true), 4),
        [0xFF, 0xFE, ..] => (new UnicodeEncoding(false, false, true), 2),
        [0xFE, 0xFF, ..] => (new UnicodeEncoding(true, false, true), 2),
        [not 0, 0, not 0, 0, ..] => (new UnicodeEncoding(false, false, true), 0),
        [0, not 0, 0, not 0, ..] => (new UnicodeEncoding(true, false, true), 0),
        _ => (StrictUtf8, 0),
    };

    private static InputException TooLarge(string path, int mostBytes) =>
        new($"{path}: the file is too large; one of its kind may have at most {mostBytes >> 20} MiB");

    // A pipe or a device does not tell its length, and may never end.
    private static byte[]? ReadAtMost(FileStream file, int mostBytes)
    {
        long length = file.CanSeek ? file.Length : 0;
        if (length > mostBytes)
        {
            return null;
        }

        var content = new MemoryStream((int)length);
        Span<byte> block = stackalloc byte[16 << 10];
        for (int count = file.Read(block); count > 0; count = file.Read(block))
        {
            if (content.Length + count > mostBytes)
            {
                return null;
            }

            content.Write(block[..count]);
        }

        return content.Length == content.Capacity ? content.GetBuffer() : content.ToArray();
    }
}
