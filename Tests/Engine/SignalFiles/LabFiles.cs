using System.Buffers.Binary;
using System.Formats.Tar;
using System.Runtime.InteropServices;
using System.Text;
using TestBench.Engine.Coding;
using TestBench.Tests.Support;

namespace TestBench.Tests.Engine.SignalFiles;

/// <summary>The same 40 samples in each container: stored by NumPy and SciPy, or laid out as its maker does.</summary>
internal static class LabFiles
{
    public static readonly float[] Rails = [.. Enumerable.Range(0, 40).SelectMany(n => new float[] { n - 20, 3 - (2 * n) })];

    public static byte[] Content(string name) => name switch
    {
        "x.wv" => Wv("{TYPE: SMU-WV,0}{COMMENT:a-1:#}{CLOCK:48e3}{EMPTYTAG-4:#}{}}{MARKER LIST 1: 0:1;32:0}"),
        "int16.iq.tar" => IqTar("complex", "int16", Bytes(Array.ConvertAll(Rails, value => (short)(4 * value))), scale: 0.25),
        "polar.iq.tar" => IqTar("polar", "float64", Bytes([.. Rails.Chunk(2).SelectMany(Polar)])),
        "second.iq.tar" => IqTar("complex", "float32", Bytes([.. Rails.Chunk(2).SelectMany(AsSecondChannel)]), channels: 2),
        "16.sdriq" => Sdriq(16, Bytes(Array.ConvertAll(Rails, value => (short)value))),
        "24.sdriq" => Sdriq(24, Bytes(Array.ConvertAll(Rails, value => (int)value))),
        _ => File.ReadAllBytes(Repository.PathOf($"Tests/Fixtures/captures/{name}")),
    };

    public static byte[] Wv(string tags, string waveform = "WAVEFORM")
    {
        byte[] samples = Bytes(Array.ConvertAll(Rails, value => (short)value));
        return [.. Encoding.ASCII.GetBytes($"{tags}{{{waveform}-{samples.Length + 1}:#"), .. samples, (byte)'}'];
    }

    private static float[] AsSecondChannel(float[] iq) => [7, 7, .. iq];

    private static double[] Polar(float[] iq) => [double.Hypot(iq[0], iq[1]), Math.Atan2(iq[1], iq[0])];

    private static byte[] Bytes<T>(T[] values)
        where T : struct => MemoryMarshal.AsBytes(values.AsSpan()).ToArray();

    private static byte[] IqTar(string layout, string type, byte[] samples, int channels = 1, double scale = 1)
    {
        string xml = $"""
            <?xml version="1.0" encoding="UTF-8"?>
            <RS_IQ_TAR_FileFormat fileFormatVersion="2"><Samples>40</Samples><Clock unit="Hz">48000</Clock>
            <Format>{layout}</Format><DataType>{type}</DataType><ScalingFactor unit="V">{scale}</ScalingFactor>
            <NumberOfChannels>{channels}</NumberOfChannels><DataFilename>x.data</DataFilename>
            <UserData><RohdeSchwarz><Format>other</Format><CenterFrequency unit="Hz">433920000</CenterFrequency></RohdeSchwarz>
            </UserData></RS_IQ_TAR_FileFormat>
            """;
        using var archive = new MemoryStream();
        using (var writer = new TarWriter(archive, leaveOpen: true))
        {
            foreach (var (name, content) in new[] { ("x.xml", Encoding.UTF8.GetBytes(xml)), ("x.data", samples) })
            {
                writer.WriteEntry(new UstarTarEntry(TarEntryType.RegularFile, name)
                {
                    DataStream = new MemoryStream(content),
                    ModificationTime = DateTimeOffset.UnixEpoch,
                });
            }
        }

        return archive.ToArray();
    }

    private static byte[] Sdriq(int bits, byte[] samples)
    {
        byte[] header = new byte[32];
        BinaryPrimitives.WriteInt32LittleEndian(header, 48_000);
        BinaryPrimitives.WriteInt64LittleEndian(header.AsSpan(4), 433_920_000);
        BinaryPrimitives.WriteInt32LittleEndian(header.AsSpan(20), bits);
        BinaryPrimitives.WriteUInt32LittleEndian(header.AsSpan(28), (uint)Crc.Crc32.OfBytes(header.AsSpan(0, 28)));
        return [.. header, .. samples];
    }
}
