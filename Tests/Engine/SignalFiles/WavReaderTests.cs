using System.Text;
using TestBench.Engine;
using TestBench.Engine.Dsp;
using TestBench.Engine.Functions;
using TestBench.Engine.SignalFiles;
using TestBench.Tests.Support;

namespace TestBench.Tests.Engine.SignalFiles;

internal sealed class WavReaderTests
{
    private static readonly byte[] Stereo16 =
        Chunk("fmt ", Convert.FromHexString("01000200" + "80BB0000" + "00EE0200" + "04001000"));
    private static readonly byte[] Frames = Convert.FromHexString("00400080" + "002000C0");
    private static readonly float[] FrameValues = [0.5f, -1, 0.25f, -0.5f];

    [TestCase("unsigned", 8)]
    [TestCase("signed", 16)]
    [TestCase("signed", 24)]
    [TestCase("signed", 32)]
    [TestCase("float", 64)]
    [Category(Needs.OutsideProgram)]
    public void Sox_reads_our_file_and_we_read_its_conversion(string encoding, int bits)
    {
        using var folder = new ScratchFolder();
        var signal = new IqStream([.. Oscillator.Tone(101, 0.07).Select(sample => 0.9f * sample)], 96_000);
        StreamFile.Write(folder.PathOf("ours.wav"), signal);
        OutsideProgram.Run("sox", "-D", folder.PathOf("ours.wav"), "-e", encoding, "-b", $"{bits}", folder.PathOf("sox.wav"))
            .Succeeded();
        var read = (IqStream)StreamFile.Read(folder.PathOf("sox.wav"), StreamKind.Iq);
        Assert.That(TestSignals.Distance(read.Samples, signal.Samples), Is.LessThan(Math.Max(1e-6, Math.Pow(2, 1 - bits))));
        Assert.That(read.SampleRateHz, Is.EqualTo(96_000));
    }

    [Test]
    public void A_wrong_length_gives_all_the_samples_and_a_warning([Values(0u, 4u, 24u, uint.MaxValue)] uint claimed)
    {
        var capture = Open("RIFF", new() { Complex = true }, Stereo16, Chunk("data", Frames, claimed));
        Assert.That(CaptureFileTests.Values(capture), Is.EqualTo(FrameValues));
        Assert.That(capture.Warnings.Single().Text, Does.Contain("wrong length"));
    }

    [Test]
    public void Rf64_takes_its_length_from_ds64_and_metadata_may_follow_the_samples()
    {
        byte[] sizes = [.. new byte[8], .. BitConverter.GetBytes(8L), .. new byte[12]];
        byte[] auxi = [.. new byte[32], .. BitConverter.GetBytes(145_800_000)];
        var capture = Open("RF64", new(), Chunk("ds64", sizes), Chunk("odd ", [1]), Stereo16,
            Chunk("data", Frames, uint.MaxValue), Chunk("auxi", auxi));
        Assert.That(CaptureFileTests.Values(capture), Is.EqualTo(FrameValues));
        Assert.That((capture.CentreHz, capture.Warnings.Count), Is.EqualTo((145.8e6, 0)));
    }

    [Test]
    public void The_centre_frequency_may_be_in_xml() => Assert.That(
        Open("RIFF", new(), Stereo16, Chunk("auxi", Encoding.Unicode.GetBytes("<D RadioCenterFreq=\"7100000\"/>")),
            Chunk("data", Frames)).CentreHz,
        Is.EqualTo(7.1e6));

    [Test]
    public void Audio_from_stereo_needs_a_channel_unless_both_are_the_same()
    {
        byte[] data = Chunk("data", Frames);
        Assert.That(() => Open("RIFF", new() { Complex = false }, Stereo16, data),
            Throws.TypeOf<InputException>().With.Message.Contains("--channel"));
        var second = Open("RIFF", new() { Channel = ChannelChoice.Parse("1") }, Stereo16, data);
        Assert.That(CaptureFileTests.Values(second), Is.EqualTo(new[] { -1, -0.5 }));
        Assert.That(Open("RIFF", new(), Stereo16, Chunk("data", Convert.FromHexString("0040004000200020"))).IsComplex, Is.False);
    }

    private static byte[] Chunk(string id, byte[] body, uint? claimed = null) =>
        [.. Encoding.ASCII.GetBytes(id), .. BitConverter.GetBytes(claimed ?? (uint)body.Length), .. body,
            .. new byte[body.Length % 2]];

    private static CapturedSignal Open(string magic, CaptureOptions options, params byte[][] chunks) =>
        CaptureFile.Open(FileSource.InMemory("x.wav", Chunk(magic, [.. "WAVE"u8, .. chunks.SelectMany(chunk => chunk)])),
            options);
}
