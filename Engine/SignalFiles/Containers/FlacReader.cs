using static System.Buffers.Binary.BinaryPrimitives;

namespace TestBench.Engine.SignalFiles.Containers;

/// <summary>What a FLAC file's STREAMINFO block says.</summary>
/// <param name="Samples">In each channel; 0 if the encoder did not know.</param>
internal sealed record FlacStreamInfo(int RateHz, int Channels, int Bits, long Samples);

/// <summary>FLAC files, by RFC 9639.</summary>
internal static class FlacReader
{
    private const int MostMetadataBlocks = 1000;
    private const int LastBlockFlag = 0x80;

    public static bool Recognises(FileSource source) => source.StartsWith("fLaC"u8);

    public static CapturedSignal Open(FileSource source, CaptureOptions options)
    {
        var info = ReadStreamInfo(source);
        var frames = Decode(source.From(FirstFrameAt(source)), info);
        var table = new SampleTable(
            source.Name, $"FLAC s{info.Bits}", info.Channels, columns => BinarySamples.Select(frames, info.Channels, columns))
        {
            Pairing = options.Pairing,
        };
        return table.Pick(options) with
        {
            SampleRateHz = info.RateHz > 0 ? info.RateHz : null,
            FullScale = 1 - Math.ScaleB(1, 1 - info.Bits),
        };
    }

    private static FlacStreamInfo ReadStreamInfo(FileSource source)
    {
        const int FieldsAt = 18;
        byte[] start = source.Read(0, FieldsAt + 8);
        if (!Recognises(source) || start.Length < FieldsAt + 8 || (start[4] & ~LastBlockFlag) != 0)
        {
            throw source.Refusal("it does not start like a FLAC file, with fLaC and STREAMINFO");
        }

        // 20 bits of rate, 3 of channels − 1, 5 of bits − 1 and 36 of length.
        ulong fields = ReadUInt64BigEndian(start.AsSpan(FieldsAt));
        return new FlacStreamInfo(
            RateHz: (int)(fields >> 44),
            Channels: (int)((fields >> 41) & 7) + 1,
            Bits: (int)((fields >> 36) & 31) + 1,
            Samples: (long)(fields & 0xF_FFFF_FFFF));
    }

    private static long FirstFrameAt(FileSource source)
    {
        long position = 4;
        for (int count = 0; count < MostMetadataBlocks && source.Read(position, 4) is { Length: 4 } header; count++)
        {
            position += 4 + (ReadUInt32BigEndian(header) & 0xFF_FFFF);
            if ((header[0] & LastBlockFlag) != 0 && position <= source.Length)
            {
                return position;
            }
        }

        throw source.Refusal("its metadata is cut short or damaged");
    }

    private static IEnumerable<ReadOnlyMemory<float>> Decode(FileSource frames, FlacStreamInfo info)
    {
        using var stream = frames.Open();
        var bits = new FlacBits(stream);
        var decoder = new FlacDecoder(bits, info);

        // Where the length is known, whatever follows the last frame is a tag.
        while (info.Samples > 0 ? decoder.SamplesDone < info.Samples : !bits.IsAtEnd())
        {
            ReadOnlyMemory<float> frame;
            try
            {
                frame = decoder.ReadFrame();
            }
            catch (Exception e) when (e is IOException or InvalidDataException)
            {
                string cause = e is EndOfStreamException ? "it is cut short" : $"it is damaged ({e.Message})";
                throw new InputException($"{frames.Name}: {cause} after sample {decoder.SamplesDone}", e);
            }

            yield return frame;
        }
    }
}
