using TestBench.Engine.Text;

namespace TestBench.Engine.SignalFiles;

/// <summary>Opens what labs record. What the file does not state is asked for, never guessed.</summary>
internal static class CaptureFile
{
    private static readonly string[] CommonFormats = ["cu8", "cs8", "cs16", "cf32", "s16", "f32", "wav", "sigmf", "text"];

    public static CapturedSignal Open(string path, CaptureOptions options) =>
        Open(FileSource.OnDisk(!File.Exists(path) && File.Exists(path + SigMfReader.MetaExtension)
            ? path + SigMfReader.MetaExtension : path), options);

    public static CapturedSignal Open(FileSource source, CaptureOptions options)
    {
        var named = CaptureName.Parse(source.Name);
        string format = options.Format?.ToLowerInvariant()
            ?? (WavReader.Recognises(source) ? "wav" : FormatOf(source.Name))
            ?? throw source.Refusal(
                $"its name does not tell the sample format; give --format, one of {string.Join(", ", CommonFormats)}");
        var capture = format switch
        {
            "wav" => WavReader.Open(source, options),
            "sigmf" => SigMfReader.Open(source, options),
            "text" or "txt" or "csv" => TextSamples.Open(source, options),
            _ => BinarySamples.Open(
                source.Name,
                [source],
                SampleFormat.Parse(format) ?? throw new InputException(Spelling.Unknown("format", format, CommonFormats)),
                1,
                options.Channel),
        };
        if (options.Complex is { } complex && complex != capture.IsComplex)
        {
            throw source.Refusal(complex ? "it holds real samples, not IQ" : "it holds IQ, not real samples");
        }

        double? statedHz = capture.SampleRateHz ?? named.SampleRateHz;
        return capture with
        {
            SampleRateHz = options.SampleRateHz ?? statedHz,

            // Audio files are often named for their rate.
            CentreHz = capture.CentreHz ?? (named.CentreHz == statedHz ? null : named.CentreHz),
            Warnings = Math.Abs((options.SampleRateHz / statedHz) - 1 ?? 0) > 1e-9
                ? [.. capture.Warnings,
                    new($"the file gives a rate of {statedHz} Hz; --rate {options.SampleRateHz} is used instead")]
                : capture.Warnings,
        };
    }

    /// <summary>The format that a file's name stands for, as <c>--format</c> would give it; null if it tells nothing.</summary>
    public static string? FormatOf(string path) => Path.GetExtension(path).ToLowerInvariant() switch
    {
        ".wav" or ".rf64" => "wav",
        ".sigmf" or SigMfReader.MetaExtension or SigMfReader.DataExtension => "sigmf",
        ".csv" or ".tsv" or ".txt" or ".pm3" => "text",
        ".gz" or ".xz" or ".zip" or ".zst" or ".bz2" or ".flac" or ".ogg" or ".mp3" =>
            throw new InputException($"{path}: it is compressed; unpack it, or convert it to WAV, first"),
        _ => SampleFormat.OfExtension(path)?.ToString() ?? CaptureName.Parse(path).Format,
    };
}
