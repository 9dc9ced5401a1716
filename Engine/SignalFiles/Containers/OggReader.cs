using NVorbis;

namespace TestBench.Engine.SignalFiles.Containers;

/// <summary>Ogg Vorbis, as SatNOGS and web receivers record audio. NVorbis decodes what has passed our checks.</summary>
internal static class OggReader
{
    private const int BlockSamples = 4096;

    public static bool Recognises(FileSource source) => source.StartsWith("OggS"u8);

    public static CapturedSignal Open(FileSource source, CaptureOptions options)
    {
        var pages = OggPages.Check(source);
        var (channels, rateHz) = VorbisHeaders.Check(source, pages.FirstPackets);
        var frames = Decode(source.Part(0, pages.WholeBytes), channels);
        var table = new SampleTable(
            source.Name, "Ogg Vorbis", channels, columns => BinarySamples.Select(frames, channels, columns))
        {
            Pairing = options.Pairing,
        };
        var capture = table.Pick(options).Warned("Vorbis is lossy, and its errors count in every figure");
        if (!pages.HasEnd)
        {
            capture = capture.Warned($"it is cut short: it lacks its last page, and is read up to byte {pages.WholeBytes}", true);
        }

        return capture with { SampleRateHz = rateHz };
    }

    private static IEnumerable<ReadOnlyMemory<float>> Decode(FileSource source, int channels)
    {
        using var stream = new BufferedStream(source.Open());
        using var reader = Guarded(source, () => new VorbisReader(stream, closeOnDispose: false) { ClipSamples = false });
        float[] values = new float[BlockSamples * channels];
        while (Guarded(source, () => reader.ReadSamples(values, 0, values.Length)) is > 0 and int count)
        {
            yield return values.AsMemory(0, count);
        }
    }

    // NVorbis has no exception of its own, and meets nonsense with whichever the runtime throws.
    private static T Guarded<T>(FileSource source, Func<T> decode)
    {
        try
        {
            return decode();
        }
        catch (SystemException e) when (e is not OutOfMemoryException)
        {
            throw new InputException($"{source.Name}: its Vorbis stream is damaged", e);
        }
    }
}
