using System.Security.Cryptography;
using System.Text.Json.Nodes;
using TestBench.Engine.Text;

namespace TestBench.Engine.SignalFiles.Containers;

/// <summary>SigMF 1.2 recordings: a metadata file beside its dataset, or both in a tar archive.</summary>
internal static class SigMfReader
{
    public const string MetaExtension = ".sigmf-meta";
    public const string DataExtension = ".sigmf-data";

    private const int LongestMetadata = 16 << 20;

    public static bool Recognises(FileSource source) => TarIndex.Recognises(source)
        && (source.Name.EndsWith(".sigmf", StringComparison.OrdinalIgnoreCase)
            || TarIndex.Read(source).Keys.Any(name => name.EndsWith(MetaExtension, StringComparison.Ordinal)));

    public static CapturedSignal Open(FileSource source, CaptureOptions options)
    {
        var (metaFile, baseName, sibling) = Locate(source, options.Recording);
        if (metaFile.Length > LongestMetadata)
        {
            throw metaFile.Refusal("it is over 16 MB, which is too long for SigMF metadata");
        }

        var root = StreamFile.ParseJson(TextFile.Decode(metaFile.Read(0, LongestMetadata), metaFile.Name), metaFile.Name);
        var meta = new Fields(metaFile, root, "the metadata");
        var global = meta.Child("global");
        string datatype = global.Text("core:datatype") ?? throw metaFile.Refusal("core:datatype is missing");
        var format = SampleFormat.Parse(datatype)
            ?? throw metaFile.Refusal($"core:datatype '{datatype}' is not a SigMF type such as cf32_le");
        if (global.List("core:extensions").FirstOrDefault(extension => extension.Flag("optional") == false) is { } needed)
        {
            throw metaFile.Refusal($"it cannot be read without the extension '{needed.Text("name")}', which is not supported");
        }

        var data = OpenDataset(global, metaFile, baseName, sibling);
        int channels = (int)(global.Number("core:num_channels", 1, 1000) ?? 1);
        var segments = meta.List("captures");
        var runs = SampleRuns(data, global, segments, format.ValueBytes * format.Rails * channels);
        var capture = BinarySamples.Open(source.Name, runs, format, channels, options);
        double?[] centresHz = [.. segments.Select(segment => segment.Number("core:frequency", -1e12, 1e12)).Distinct()];
        return capture with
        {
            Format = $"SigMF {datatype}",
            SampleRateHz = global.Number("core:sample_rate", 1e-6, 1e12),
            CentreHz = centresHz.Length == 1 ? centresHz[0] : null,
            Warnings = [.. capture.Warnings, .. Breaks(segments, centresHz)],
        };
    }

    private static (FileSource Meta, string BaseName, Func<string, FileSource> Sibling) Locate(FileSource source,
        string? recording)
    {
        string extension = Path.GetExtension(source.Name).ToLowerInvariant();
        if (extension is MetaExtension or DataExtension)
        {
            return (
                extension == MetaExtension ? source : FileSource.OnDisk(Path.ChangeExtension(source.Name, MetaExtension)),
                Path.GetFileNameWithoutExtension(source.Name),
                name => FileSource.OnDisk(Path.Combine(Path.GetDirectoryName(source.Name) ?? "", name)));
        }

        var files = TarIndex.Read(source);
        string[] recordings =
        [
            .. files.Keys.Where(name => name.EndsWith(MetaExtension, StringComparison.Ordinal))
                .Where(name => !Path.GetFileName(name).StartsWith("._", StringComparison.Ordinal)) // resource forks from macOS
                .Select(name => name[..^MetaExtension.Length]),
        ];
        string chosen = recordings.Where(name => recording is null || name == recording || Path.GetFileName(name) == recording)
            .ToArray() switch
        {
            [var only] => only,
            _ when recordings.Length == 0 => throw source.Refusal($"the archive holds no {MetaExtension} file"),
            _ => throw source.Refusal($"choose one of its recordings with --recording: {string.Join(", ", recordings)}"),
        };
        string folder = chosen[..(chosen.LastIndexOf('/') + 1)];
        return (
            files[chosen + MetaExtension],
            chosen[folder.Length..],
            name => files.GetValueOrDefault(folder + name) ?? throw source.Refusal($"the archive lacks {folder}{name}"));
    }

    private static FileSource OpenDataset(Fields global, FileSource metaFile, string baseName, Func<string, FileSource> sibling)
    {
        string? dataset = global.Text("core:dataset");
        if (dataset is null && global.Flag("core:metadata_only") == true)
        {
            throw metaFile.Refusal("it is marked core:metadata_only, so it has no samples");
        }

        if (dataset is not null && dataset.IndexOfAny(['/', '\\', ':']) >= 0)
        {
            throw metaFile.Refusal($"core:dataset must name a file in the same folder, not the path '{dataset}'");
        }

        var data = sibling(dataset ?? baseName + DataExtension);
        if (global.Text("core:sha512") is { } expected)
        {
            using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA512);
            foreach (var block in data.Blocks())
            {
                hash.AppendData(block.Span);
            }

            if (!Convert.ToHexString(hash.GetHashAndReset()).Equals(expected, StringComparison.OrdinalIgnoreCase))
            {
                throw data.Refusal("it does not match core:sha512 in its metadata: it is damaged, cut short or edited");
            }
        }

        return data;
    }

    // Each segment's header lies just before its first sample, so the headers add up along the file.
    private static List<FileSource> SampleRuns(FileSource data, Fields global, Fields[] segments, int frameBytes)
    {
        long end = data.Length - global.Count("core:trailing_bytes"), position = 0;
        long offset = global.Count("core:offset");

        // Indices should include core:offset, but many writers count from the start of the file.
        long index = segments.Length > 0 && segments[0].Count("core:sample_start") < offset ? 0 : offset;
        var runs = new List<FileSource>();
        foreach (var segment in segments)
        {
            long start = segment.Count("core:sample_start"), header = segment.Count("core:header_bytes");
            if (start < index || start - index > (end - position - header) / frameBytes || header > end - position)
            {
                throw data.Refusal(start < index
                    ? "its captures are not in the order of core:sample_start"
                    : $"it is shorter than its metadata says: the capture at sample {start} lies beyond its end");
            }

            if (header > 0)
            {
                runs.Add(data.Part(position, (start - index) * frameBytes));
                (position, index) = (position + runs[^1].Length + header, start);
            }
        }

        return end >= position
            ? [.. runs, data.Part(position, end - position)]
            : throw data.Refusal("it is shorter than core:trailing_bytes");
    }

    private static IEnumerable<CaptureWarning> Breaks(Fields[] segments, double?[] centresHz)
    {
        if (centresHz.Count(centre => centre is not null) > 1)
        {
            yield return new("the receiver was retuned during the recording (core:frequency changes)", SamplesLost: true);
        }

        long[] skipped =
        [
            .. segments.Where(segment => segment.Number("core:global_index", 0, double.MaxValue) is not null)
                .Select(segment => segment.Count("core:global_index") - segment.Count("core:sample_start")),
        ];
        if (skipped.Distinct().Count() > 1)
        {
            yield return new($"{skipped.Max() - skipped.Min()} samples were lost while recording (core:global_index jumps)",
                SamplesLost: true);
        }
    }

    /// <summary>One JSON object of the metadata, whose fields are checked as they are read.</summary>
    private sealed class Fields(FileSource file, JsonNode? node, string place)
    {
        private readonly JsonObject _fields = node as JsonObject ?? throw file.Refusal($"{place} must be a JSON object");

        public Fields Child(string name) => new(file, _fields[name], name);

        // Before version 1.0, core:extensions was an object; nothing in it is binding.
        public Fields[] List(string name) => _fields[name] switch
        {
            JsonArray items => [.. items.Select(item => new Fields(file, item, $"each entry of {name}"))],
            null => [],
            _ => name == "core:extensions" ? [] : throw file.Refusal($"{name} must be a list"),
        };

        public string? Text(string name) => _fields[name] is not { } field ? null
            : field is JsonValue value && value.TryGetValue(out string? text) ? text
            : throw file.Refusal($"{name} must be a string");

        public bool? Flag(string name) => _fields[name] is not { } field ? null
            : field is JsonValue value && value.TryGetValue(out bool flag) ? flag
            : throw file.Refusal($"{name} must be true or false");

        public double? Number(string name, double min, double max) => _fields[name] is not { } field ? null
            : field is JsonValue value && value.TryGetValue(out double number) && number >= min && number <= max ? number
            : throw file.Refusal($"{name} must be a number from {min:G3} to {max:G3}, not {field.ToJsonString()}");

        /// <summary>A whole number; zero if the field is absent.</summary>
        public long Count(string name)
        {
            const long Limit = 1L << 61;
            if (_fields[name] is JsonValue value && value.TryGetValue(out long exact) && exact is >= 0 and < Limit)
            {
                return exact;
            }

            double number = Number(name, 0, Limit) ?? 0;
            if (!double.IsInteger(number))
            {
                throw file.Refusal($"{name} must be a whole number");
            }

            return (long)number;
        }
    }
}
