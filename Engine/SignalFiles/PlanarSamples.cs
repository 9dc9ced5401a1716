namespace TestBench.Engine.SignalFiles;

/// <summary>The values of one channel or rail, stored apart from the others.</summary>
/// <param name="Open">Gives a stream that stands at the first value.</param>
internal sealed record SamplePlane(Func<Stream> Open, SampleFormat Format, long Samples);

/// <summary>Reads samples whose channels or rails are stored one after another.</summary>
internal static class PlanarSamples
{
    private const int BlockSamples = 1 << 13;

    /// <summary>One plane, or two real ones interleaved as I and Q.</summary>
    public static IEnumerable<ReadOnlyMemory<float>> Read(string file, IReadOnlyList<SamplePlane> planes)
    {
        if (planes.Any(plane => plane.Samples != planes[0].Samples))
        {
            throw new InputException($"{file}: I has {planes[0].Samples} samples and Q has {planes[1].Samples}");
        }

        return planes.Count == 1 ? Read(file, planes[0]) : Interleave(Read(file, planes[0]), Read(file, planes[1]));
    }

    private static IEnumerable<ReadOnlyMemory<float>> Interleave(
        IEnumerable<ReadOnlyMemory<float>> inPhase, IEnumerable<ReadOnlyMemory<float>> quadrature)
    {
        float[] values = new float[2 * BlockSamples];
        foreach (var (first, second) in inPhase.Zip(quadrature))
        {
            for (int n = 0; n < first.Length; n++)
            {
                values[2 * n] = first.Span[n];
                values[(2 * n) + 1] = second.Span[n];
            }

            yield return values.AsMemory(0, 2 * first.Length);
        }
    }

    private static IEnumerable<ReadOnlyMemory<float>> Read(string file, SamplePlane plane)
    {
        var format = plane.Format;
        float[] values = new float[BlockSamples * format.Rails];
        byte[] bytes = new byte[values.Length * format.ValueBytes];
        using var stream = plane.Open();
        for (long done = 0; done < plane.Samples; done += BlockSamples)
        {
            int count = (int)Math.Min(BlockSamples, plane.Samples - done) * format.Rails;
            try
            {
                stream.ReadExactly(bytes, 0, count * format.ValueBytes);
            }
            catch (Exception e) when (e is IOException or InvalidDataException)
            {
                throw new InputException($"{file}: it is cut short or damaged after sample {done}", e);
            }

            format.Decode(bytes.AsSpan(0, count * format.ValueBytes), values.AsSpan(0, count));
            yield return values.AsMemory(0, count);
        }
    }
}
