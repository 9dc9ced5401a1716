using System.Globalization;
using System.Text;

namespace TestBench.Engine.SignalFiles.Containers;

/// <summary>
/// Where the files of a tar archive lie, so that they can be read in place. System.Formats.Tar is not used for this,
/// because it sizes buffers by what extended headers claim.
/// </summary>
internal static class TarIndex
{
    private const int Block = 512;
    private const int LongestExtension = 1 << 16;

    public static bool Recognises(FileSource source) => source.From(257).StartsWith("ustar"u8);

    public static Dictionary<string, FileSource> Read(FileSource archive)
    {
        var files = new Dictionary<string, FileSource>();
        var extended = new Dictionary<string, string>();
        for (long position = 0; archive.Read(position, Block) is var header && header.Any(value => value != 0);)
        {
            if (header.Length < Block || Number(header.AsSpan(148, 8)) != Checksum(header))
            {
                throw archive.Refusal($"it is not a tar archive, or is damaged at byte {position}");
            }

            string prefix = header.AsSpan(257).StartsWith("ustar\0"u8) ? Text(header.AsSpan(345, 155)) : "";
            string name = extended.GetValueOrDefault("path") ?? $"{prefix}/{Text(header.AsSpan(0, 100))}".TrimStart('/');
            long size = long.TryParse(extended.GetValueOrDefault("size"), CultureInfo.InvariantCulture, out long large)
                ? large
                : Number(header.AsSpan(124, 12));
            position += Block;
            if (size < 0 || size > archive.Length - position)
            {
                throw archive.Refusal($"it is cut short inside {name}");
            }

            var content = archive.Part(position, size) with { Name = $"{archive.Name} ({name})" };
            extended = (char)header[156] switch
            {
                'x' => PaxRecords(Text(content.Read(0, LongestExtension))),
                'L' => new() { ["path"] = Text(content.Read(0, LongestExtension)) },
                _ => [],
            };
            if (header[156] is 0 or (byte)'0')
            {
                files[name] = content;
            }

            position += (size + Block - 1) / Block * Block;
        }

        return files;
    }

    // The checksum's own field counts as spaces.
    private static int Checksum(byte[] header) => header.Select((value, i) => i is >= 148 and < 156 ? 0x20 : (int)value).Sum();

    // Each record reads "<length> <key>=<value>".
    private static Dictionary<string, string> PaxRecords(string text) => text.Split('\n')
        .Select(line => line[(line.IndexOf(' ', StringComparison.Ordinal) + 1)..].Split('=', 2))
        .Where(pair => pair.Length == 2).DistinctBy(pair => pair[0]).ToDictionary(pair => pair[0], pair => pair[1]);

    private static string Text(ReadOnlySpan<byte> field) => Encoding.UTF8.GetString(field).Split('\0')[0];

    // Octal digits, or GNU's base 256 for 8 GiB and more. Negative if it is neither.
    private static long Number(ReadOnlySpan<byte> field) => field[0] == 0x80
        ? System.Buffers.Binary.BinaryPrimitives.ReadInt64BigEndian(field[^8..])
        : Text(field).Trim()
            .Aggregate(0L, (value, digit) => value >= 0 && digit is >= '0' and <= '7' ? (8 * value) + digit - '0' : -1);
}
