using TestBench.Engine.SignalFiles.Containers;
using TestBench.Engine.SignalFiles.Tables;
using TestBench.Engine.Text;

namespace TestBench.Engine.SignalFiles;

/// <summary>Opens what labs record. What the file does not state is asked for, never guessed.</summary>
internal static class CaptureFile
{
    // Instruments print a rate to about seven digits.
    private const double RateRoundingPpm = 1;

    private static readonly string[] CommonFormats = ["cu8", "cs8", "cs16", "cf32", "s16", "f32", "wav", "sigmf", "text"];

    public static CapturedSignal Open(string path, CaptureOptions options) =>
        Open(FileSource.OnDisk(!File.Exists(path) && File.Exists(path + SigMfReader.MetaExtension)
            ? path + SigMfReader.MetaExtension : path), options);

    public static CapturedSignal Open(FileSource source, CaptureOptions options)
    {
        var named = options.AsksWhenUnsure ? CaptureName.Certain(source.Name) : CaptureName.Declared(source.Name);
        var capture = Read(source, options with { Pairing = named.Pairing }, named);
        if (options.Complex is { } complex && complex != capture.IsComplex)
        {
            throw source.Refusal(complex ? "it holds real samples, not IQ" : "it holds IQ, not real samples");
        }

        double? statedHz = capture.SampleRateHz ?? named.SampleRateHz;
        capture = capture with
        {
            SampleRateHz = statedHz,

            // Audio files are often named for their rate.
            CentreHz = capture.CentreHz ?? (named.CentreHz == statedHz ? null : named.CentreHz),
        };
        return options.SampleRateHz is { } givenHz ? AtRate(capture, givenHz) : capture;
    }

    /// <summary>The format that a file's name stands for, as <c>--format</c> would give it; null if it tells nothing.</summary>
    public static string? FormatOf(string path)
    {
        string extension = Path.GetExtension(path).ToLowerInvariant();
        if (extension is ".csv" or ".tsv" or ".txt" or ".pm3")
        {
            return "text";
        }

        if (extension is ".gz" or ".xz" or ".zip" or ".zst" or ".bz2" or ".mp3")
        {
            throw new InputException($"{path}: it is compressed; unpack it, or convert it to WAV, first");
        }

        return Container.OfExtension(extension)?.Name
            ?? CaptureName.Certain(path).Format
            ?? SampleFormat.OfExtension(path)?.ToString();
    }

    private static CapturedSignal Read(FileSource source, CaptureOptions options, CaptureName named)
    {
        string? given = options.Format?.ToLowerInvariant();
        if (Container.OfHeader(source) is { } container)
        {
            if (given is null || given == container.Name)
            {
                return container.Open(source, options);
            }

            // A raw format is the way to rescue a WAV file whose header is wrong.
            return container.Name == "wav"
                ? ReadAs(given, source, options).Warned($"it is a WAV file, and --format {given} reads its header as samples")
                : container.Open(source, options).Warned($"its header gives its format, so --format {given} is not used");
        }

        if (ForeignFile.Recognise(source) is { } foreign)
        {
            return given is null
                ? throw source.Refusal($"it is {foreign.Kind}, which is not read; {foreign.Advice}")
                : ReadAs(given, source, options).Warned($"it is {foreign.Kind}, and --format reads its header as samples");
        }

        bool anyonesData = source.Name.EndsWith(".data", StringComparison.OrdinalIgnoreCase) && !named.IsRtl433;
        string format = given
            ?? (anyonesData && options.AsksWhenUnsure ? null : FormatOf(source.Name))
            ?? throw source.Refusal(
                $"its name does not tell the sample format; give --format, one of {string.Join(", ", CommonFormats)}");
        return ReadAs(format, source, options);
    }

    private static CapturedSignal ReadAs(string format, FileSource source, CaptureOptions options)
    {
        if (format is "text" or "txt" or "csv")
        {
            return TextSamples.Open(source, options);
        }

        if (Container.Named(format) is { } container)
        {
            return container.Open(source, options);
        }

        var raw = SampleFormat.Parse(format) ?? throw new InputException(Spelling.Unknown("format", format, CommonFormats));
        return BinarySamples.Open(source.Name, [source], raw, 1, options) with { IsRaw = true };
    }

    private static CapturedSignal AtRate(CapturedSignal capture, double givenHz)
    {
        double differencePpm = 1e6 * Math.Abs((givenHz / capture.SampleRateHz) - 1 ?? 0);
        if (differencePpm > RateRoundingPpm + capture.RateUncertaintyPpm)
        {
            capture = capture.Warned($"the file gives a rate of {capture.SampleRateHz:G9} Hz; --rate {givenHz} is used instead");
        }

        return capture with { SampleRateHz = givenHz, RateUncertaintyPpm = 0 };
    }
}
