namespace TestBench.Engine.SignalFiles;

/// <summary>Interleaved binary samples, in one or more runs of bytes.</summary>
internal static class BinarySamples
{
    /// <summary>One signal as a capture. A run that ends inside a sample is cut there, with a warning.</summary>
    public static CapturedSignal Open(string name, IReadOnlyList<FileSource> runs, SampleFormat format, int channels,
        CaptureOptions options, Pairing pairing = Pairing.Separate)
    {
        int frameBytes = format.ValueBytes * format.Rails * channels;
        long spare = runs.Sum(run => run.Length % frameBytes);
        var whole = runs.Select(run => run.Part(0, run.Length - (run.Length % frameBytes)));
        var frames = Decode(whole, format, frameBytes);
        var table = new SampleTable(name, "", channels, columns => Select(frames, channels, columns, format.Rails))
        {
            IsComplex = _ => format.IsComplex,
            Pairing = pairing,
        };
        var capture = table.Pick(options) with { FullScale = format.FullScale };
        capture = capture with { Format = (format with { IsComplex = capture.IsComplex }).ToString() };
        return spare == 0
            ? capture
            : capture.Warned($"it ends {spare} bytes into a sample of {frameBytes}: it was cut short, or is not {format}", true);
    }

    /// <summary>Some of the channels of interleaved frames, in the order given.</summary>
    public static IEnumerable<ReadOnlyMemory<float>> Select(
        IEnumerable<ReadOnlyMemory<float>> frames, int channels, int[] columns, int rails = 1)
    {
        int[] places = [.. columns.SelectMany(column => Enumerable.Range(column * rails, rails))];
        bool takesAll = places.Length == channels * rails && places[0] == 0;
        return takesAll ? frames : Gather(frames, channels * rails, places);
    }

    private static IEnumerable<ReadOnlyMemory<float>> Gather(IEnumerable<ReadOnlyMemory<float>> frames, int width, int[] places)
    {
        float[] values = [];
        foreach (var block in frames)
        {
            int count = block.Length / width * places.Length;
            values = values.Length < count ? new float[count] : values;
            var source = block.Span;
            for (int rail = 0; rail < places.Length; rail++)
            {
                for (int to = rail, from = places[rail]; to < count; to += places.Length, from += width)
                {
                    values[to] = source[from];
                }
            }

            yield return values.AsMemory(0, count);
        }
    }

    private static IEnumerable<ReadOnlyMemory<float>> Decode(IEnumerable<FileSource> runs, SampleFormat format, int frameBytes)
    {
        float[] values = [];
        foreach (var bytes in runs.SelectMany(run => run.Blocks(frameBytes)))
        {
            int count = bytes.Length / format.ValueBytes;
            values = values.Length < count ? new float[count] : values;
            format.Decode(bytes.Span, values.AsSpan(0, count));
            yield return values.AsMemory(0, count);
        }
    }
}
