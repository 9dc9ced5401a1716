namespace TestBench.Engine.SignalFiles;

/// <summary>Interleaved binary samples, in one or more runs of bytes.</summary>
internal static class BinarySamples
{
    /// <summary>One channel as a capture. A run that ends inside a sample is cut there, with a warning.</summary>
    public static CapturedSignal Open(string name, IReadOnlyList<FileSource> runs, SampleFormat format, int channels,
        int? channel)
    {
        int frameBytes = format.ValueBytes * format.Rails * channels;
        long spare = runs.Sum(run => run.Length % frameBytes);
        var whole = runs.Select(run => run.Part(0, run.Length - (run.Length % frameBytes)));
        return new CapturedSignal(name, format.ToString(), format.IsComplex,
            Read(whole, format, channels, Choose(name, channels, channel)))
        {
            FullScale = format.FullScale,
            Warnings = spare == 0
                ? []
                : [new($"it ends {spare} bytes into a sample of {frameBytes}: it was cut short, or is not {format}", true)],
        };
    }

    public static int Choose(string name, int channels, int? channel) => channel switch
    {
        null when channels == 1 => 0,
        null => throw new InputException($"{name}: it holds {channels} channels; choose one with --channel 0 to {channels - 1}"),
        _ when channel >= 0 && channel < channels => channel.Value,
        _ => throw new InputException($"{name}: there is no channel {channel}; it holds {channels}, counted from 0"),
    };

    private static IEnumerable<ReadOnlyMemory<float>> Read(IEnumerable<FileSource> runs, SampleFormat format, int channels,
        int channel)
    {
        float[] values = [];
        int rails = format.Rails;
        foreach (var bytes in runs.SelectMany(run => run.Blocks(format.ValueBytes * rails * channels)))
        {
            int count = bytes.Length / format.ValueBytes;
            values = values.Length < count ? new float[count] : values;
            format.Decode(bytes.Span, values.AsSpan(0, count));
            for (int n = 0; channels > 1 && n < count / channels; n++)
            {
                values[n] = values[(((n / rails * channels) + channel) * rails) + (n % rails)];
            }

            yield return values.AsMemory(0, count / channels);
        }
    }
}
