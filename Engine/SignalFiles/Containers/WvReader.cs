using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace TestBench.Engine.SignalFiles.Containers;

/// <summary>The waveforms of Rohde &amp; Schwarz generators: <c>{NAME:text}</c> and <c>{NAME-length:#bytes}</c> tags.</summary>
internal static partial class WvReader
{
    private const int MostTags = 5000;
    private const int LongestOpening = 128;

    public static bool Recognises(FileSource source) => source.StartsWith("{TYPE:"u8);

    public static CapturedSignal Open(FileSource source, CaptureOptions options)
    {
        if (!Recognises(source))
        {
            throw source.Refusal("it does not start like an R&S waveform, with {TYPE:");
        }

        var (tags, data, claimedBytes) = ReadTags(source);
        string type = tags["TYPE"].Split(',')[0].Trim();
        if (type is not ("SMU-WV" or "SMU-MWV"))
        {
            throw source.Refusal($"it is an R&S file of type '{type}', and only SMU-WV and SMU-MWV hold samples that are read");
        }

        string[] segmentClocks = tags.GetValueOrDefault("MWV_SEGMENT_CLOCK", "").Split(',', StringSplitOptions.TrimEntries);
        if (segmentClocks.Distinct().Count() > 1)
        {
            throw source.Refusal("its segments have different clocks; save each as a waveform of its own");
        }

        var capture = BinarySamples.Open(source.Name, [data], new SampleFormat(true, NumberType.Signed, 16), 1, options) with
        {
            Format = "R&S waveform cs16",
            SampleRateHz = tags.TryGetValue("CLOCK", out string? clock) ? source.Positive("CLOCK", clock) : null,
        };
        if (segmentClocks.Length > 1)
        {
            capture = capture.Warned($"its {segmentClocks.Length} segments are read one after another");
        }

        return capture.Promised(claimedBytes, data.Length);
    }

    private static (Dictionary<string, string> Tags, FileSource Data, long ClaimedBytes) ReadTags(FileSource source)
    {
        var tags = new Dictionary<string, string>();
        long position = 0;
        (FileSource Data, long ClaimedBytes)? waveform = null;
        for (int count = 0; count < MostTags && position < source.Length; count++)
        {
            var opening = Opening().Match(Encoding.Latin1.GetString(source.Read(position, LongestOpening)));
            if (!opening.Success)
            {
                break;
            }

            string name = opening.Groups["name"].Value;
            position += opening.Length;
            if (!opening.Groups["length"].Success)
            {
                tags[name] = Text(source, ref position);
                continue;
            }

            // The length counts the #.
            long bytes = Math.Max(0, long.Parse(opening.Groups["length"].Value, CultureInfo.InvariantCulture) - 1);
            if (name == "WWAVEFORM")
            {
                throw source.Refusal("its samples are encrypted, as WinIQSIM2 saves them; only a generator can play it");
            }

            if (name == "WAVEFORM")
            {
                waveform ??= (source.Part(position, Math.Min(bytes, source.Length - position)), bytes);
            }

            position += bytes + 1;
        }

        if (waveform is not { } found || !tags.ContainsKey("TYPE"))
        {
            throw source.Refusal($"it has no WAVEFORM tag, or is damaged at byte {Math.Min(position, source.Length)}");
        }

        return (tags, found.Data, found.ClaimedBytes);
    }

    // Marker lists can be long, and only the short tags matter.
    private static string Text(FileSource source, ref long position)
    {
        const int Piece = 4096;
        string start = Encoding.Latin1.GetString(source.Read(position, Piece)).Split('}')[0];
        for (int end = -1; end < 0 && position < source.Length; position += end < 0 ? Piece : end + 1)
        {
            end = Array.IndexOf(source.Read(position, Piece), (byte)'}');
        }

        return start;
    }

    [GeneratedRegex(@"^\s*\{((?<name>[^:{}]+)-(?<length>[0-9]{1,15}):\s*#|(?<name>[^:{}]+):)")]
    private static partial Regex Opening();
}
