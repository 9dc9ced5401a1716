using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using static System.Buffers.Binary.BinaryPrimitives;

namespace TestBench.Engine.SignalFiles.Containers;

/// <summary>RIFF and RF64 WAVE files.</summary>
internal sealed partial class WavReader
{
    private const int MostChunks = 1000;
    private const int LongestMetadata = 1 << 16;
    private const ushort Pcm = 1, IeeeFloat = 3, Extensible = 0xFFFE;

    private readonly FileSource _source;
    private readonly List<CaptureWarning> _warnings = [];
    private byte[]? _format;
    private FileSource? _data;
    private long? _rf64DataLength;
    private double? _centreHz;

    private WavReader(FileSource source) => _source = source;

    public static bool Recognises(FileSource source) => Encoding.Latin1.GetString(source.Read(0, 12)) is { Length: 12 } start
        && start[..4] is "RIFF" or "RF64" or "BW64" && start[8..] == "WAVE";

    public static CapturedSignal Open(FileSource source, CaptureOptions options)
    {
        if (!Recognises(source))
        {
            throw source.Refusal("it does not start like a WAV file (RIFF or RF64, then WAVE); for bare samples give --format");
        }

        var reader = new WavReader(source);
        reader.WalkChunks();
        return reader.ToCapture(options);
    }

    private static double? ReadCentreHz(byte[] auxi)
    {
        // SDR Console writes XML, often in UTF-16; HDSDR and SDRuno write two times and then the frequency.
        var xml = XmlCentre().Match(Encoding.Latin1.GetString(auxi).Replace("\0", "", StringComparison.Ordinal));
        return xml.Success ? double.Parse(xml.Groups[1].Value, CultureInfo.InvariantCulture)
            : auxi.Length >= 36 && auxi[0] != '<' && ReadUInt32LittleEndian(auxi.AsSpan(32)) is > 0 and var centre ? centre
            : null;
    }

    [GeneratedRegex("RadioCenterFreq=\"([0-9]{1,12})")]
    private static partial Regex XmlCentre();

    private void WalkChunks()
    {
        long position = 12;
        for (int count = 0; count < MostChunks && _source.Read(position, 8) is { Length: 8 } header; count++)
        {
            long size = ReadUInt32LittleEndian(header.AsSpan(4)), body = position + 8;
            byte[] Content() => _source.Read(body, (int)Math.Min(size, LongestMetadata));
            switch (Encoding.Latin1.GetString(header, 0, 4))
            {
                case "fmt ": _format ??= Content(); break;
                case "auxi": _centreHz = ReadCentreHz(Content()); break;
                case "ds64" when Content() is { Length: >= 16 } sizes:
                    _rf64DataLength = long.CreateSaturating(ReadUInt64LittleEndian(sizes.AsSpan(8)));
                    break;
                case "data" when _data is null:
                    size = DataLength(body, size == uint.MaxValue ? _rf64DataLength : size);
                    _data = _source.Part(body, size);
                    break;
            }

            position = body + size + (size & 1);
        }
    }

    // Recorders that crash, write to a pipe or pass 4 GiB leave a wrong length. It is believed only if the file ends there
    // or another chunk follows.
    private long DataLength(long start, long? claimed)
    {
        const int CubicSdrExcess = 16;
        long present = _source.Length - start;
        if (claimed is { } length && length <= present
            && (present - length <= 1 || IsChunk(start + length + (length & 1)) || IsChunk(start + length)))
        {
            return length;
        }

        // Programs that write to a pipe claim about 2 GiB, not knowing better.
        bool cutShort = claimed - present > CubicSdrExcess && claimed is not (>= 0x7FFF0000 and <= 0x80000000);
        _warnings.Add(cutShort
            ? new($"it is cut short: its header promises {claimed} bytes of samples and {present} are there", SamplesLost: true)
            : new($"its header gives a wrong length for the samples; all {present} bytes that are there are read"));
        return present;
    }

    private bool IsChunk(long position) => _source.Read(position, 8) is { Length: 8 } header
        && header[..4].All(letter => char.IsAsciiLetterOrDigit((char)letter) || letter is (byte)' ' or (byte)'_')
        && (ReadUInt32LittleEndian(header.AsSpan(4)) <= _source.Length - position - 8 || header.AsSpan().StartsWith("ID3"u8));

    private CapturedSignal ToCapture(CaptureOptions options)
    {
        var (format, channels, rateHz) = ReadFormat();
        var data = _data ?? throw _source.Refusal("it has no data chunk: the file is cut short or damaged");
        if (options.Complex == true && channels == 1)
        {
            throw _source.Refusal(
                "IQ needs 2 channels and it has 1; for real samples give --input audio or --input discriminator");
        }

        // Only SDR programs write a centre frequency.
        var pairing = options.Pairing == Pairing.Unstated && _centreHz is not null ? Pairing.IAndQ : options.Pairing;
        var capture = BinarySamples.Open(_source.Name, [data], format, channels, options, pairing);
        return capture with
        {
            Format = $"WAV {capture.Format}",
            SampleRateHz = rateHz > 0 ? rateHz : null,
            CentreHz = _centreHz,
            Warnings = [.. _warnings, .. capture.Warnings],
        };
    }

    private (SampleFormat Format, int Channels, uint RateHz) ReadFormat()
    {
        ReadOnlySpan<byte> chunk = _format is { Length: >= 16 }
            ? _format
            : throw _source.Refusal("its fmt chunk is missing or cut short");
        int tag = ReadUInt16LittleEndian(chunk), channels = ReadUInt16LittleEndian(chunk[2..]);
        int frameBytes = ReadUInt16LittleEndian(chunk[12..]), bits = (ReadUInt16LittleEndian(chunk[14..]) + 7) / 8 * 8;
        tag = tag == Extensible && chunk.Length >= 26 ? ReadUInt16LittleEndian(chunk[24..]) : tag;
        var type = (tag, bits) switch
        {
            (Pcm, 8) => NumberType.Unsigned,
            (Pcm, 16 or 24 or 32) => NumberType.Signed,
            (IeeeFloat, 32 or 64) => NumberType.Float,
            _ => throw _source.Refusal($"WAV format {tag} with {bits} bits is not read; convert it to PCM or floating point"),
        };
        return channels > 0 && frameBytes == channels * bits / 8
            ? (new SampleFormat(false, type, bits), channels, ReadUInt32LittleEndian(chunk[4..]))
            : throw _source.Refusal(
                $"its fmt chunk is damaged: {channels} channels of {bits} bits do not make {frameBytes} bytes");
    }
}
