using TestBench.Engine.Coding;
using static System.Buffers.Binary.BinaryPrimitives;

namespace TestBench.Engine.SignalFiles.Containers;

/// <summary>SDRangel's recordings: rate, centre, time, sample size, a spare word and a CRC, then I and Q.</summary>
internal static class SdriqReader
{
    private const int HeaderBytes = 32;
    private const int CentreAt = 4, SampleBitsAt = 20, CrcAt = 28;

    public static bool Recognises(FileSource source)
    {
        byte[] header = source.Read(0, HeaderBytes);
        return header.Length == HeaderBytes
            && Crc.Crc32.OfBytes(header.AsSpan(0, CrcAt)) == ReadUInt32LittleEndian(header.AsSpan(CrcAt))
            && ReadUInt32LittleEndian(header.AsSpan(SampleBitsAt)) is 16 or 24;
    }

    public static CapturedSignal Open(FileSource source, CaptureOptions options)
    {
        if (!Recognises(source))
        {
            throw source.Refusal("its header is damaged, or is from an early SDRangel; SDRangel's rescuesdriq mends both");
        }

        byte[] header = source.Read(0, HeaderBytes);
        uint rateHz = ReadUInt32LittleEndian(header);
        ulong centreHz = ReadUInt64LittleEndian(header.AsSpan(CentreAt));

        // 24-bit samples stand in the low part of 32-bit words.
        bool wide = ReadUInt32LittleEndian(header.AsSpan(SampleBitsAt)) == 24;
        var format = new SampleFormat(true, NumberType.Signed, wide ? 32 : 16);
        var capture = BinarySamples.Open(source.Name, [source.From(HeaderBytes)], format, 1, options);
        return (wide ? capture.Scaled(256) with { FullScale = 1 - Math.ScaleB(1, -23) } : capture) with
        {
            Format = $"SDRangel cs{(wide ? 24 : 16)}",
            SampleRateHz = rateHz > 0 ? rateHz : null,
            CentreHz = centreHz > 0 ? centreHz : null,
        };
    }
}
