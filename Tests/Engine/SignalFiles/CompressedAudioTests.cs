using System.Buffers.Binary;
using TestBench.Engine;
using TestBench.Engine.Coding;
using TestBench.Engine.SignalFiles;
using TestBench.Tests.Support;

namespace TestBench.Tests.Engine.SignalFiles;

/// <summary>libFLAC and libvorbis write the files, through SoX, and what they decode is the truth.</summary>
[Category(Needs.OutsideProgram)]
internal sealed class CompressedAudioTests
{
    private static readonly Crc OggCrc = new(32, 0x04C11DB7);

    [TestCase("x.flac", "-r 48000 -b 16 -c 2", "-C 8", "synth 3 sine 1000 sine 1001 gain -3", 0)]
    [TestCase("x.flac", "-r 44100 -b 16 -c 2", "-C 8", "synth 1 pinknoise sine 300 gain -9 remix 1 1v0.9,2v0.01", 0)]
    [TestCase("x.flac", "-r 250000 -b 24 -c 2", "-C 0", "synth 0.2 whitenoise square 50 gain -1 pad 0.1 0.1", 0)]
    [TestCase("x.flac", "-r 11025 -b 8 -c 3", "-C 5", "synth 1 sawtooth 90 whitenoise square 7", 0)]
    [TestCase("x.ogg", "-r 48000 -c 2", "-C 10", "synth 1 sine 1000 pinknoise gain -6", 1e-4)]
    [TestCase("x.ogg", "-r 8000 -c 2", "-C 0", "synth 2 sine 300-3000 sine 700 gain -6", 1e-4)]
    public void It_decodes_as_its_own_library_does(string name, string form, string quality, string effects, double error)
    {
        using var folder = new ScratchFolder();
        byte[] content = Encode(folder, name, $"{form} {quality}", effects);
        OutsideProgram.Run("sox", folder.PathOf(name), "-D", "-e", "float", "-b", "32", folder.PathOf("x.wav")).Succeeded();
        var expected = ContainerTests.Open("x.wav", File.ReadAllBytes(folder.PathOf("x.wav")), "1,0");
        var capture = ContainerTests.Open(name, content, "1,0");
        float[] values = CaptureFileTests.Values(capture), truth = CaptureFileTests.Values(expected);
        Assert.That((values.Length, capture.SampleRateHz), Is.EqualTo((truth.Length, expected.SampleRateHz)));
        Assert.That(values.Zip(truth, (value, right) => Math.Abs(value - right)).Max(), Is.AtMost(error));
    }

    [Test]
    public void One_wrong_byte_among_the_samples_is_found([Values("x.flac", "x.ogg")] string name)
    {
        using var folder = new ScratchFolder();
        byte[] content = Encode(folder, name, "-r 8000 -c 1", "synth 2 pinknoise");
        content[^500] ^= 4;
        Assert.That(
            () => ContainerTests.Open(name, content).ReadAll(), Throws.TypeOf<InputException>().With.Message.Contains("damaged"));
    }

    [Test]
    public void A_recording_that_broke_off_is_read_and_marked()
    {
        using var folder = new ScratchFolder();
        byte[] content = Encode(folder, "x.ogg", "-r 8000 -c 1", "synth 10 pinknoise");
        var capture = ContainerTests.Open("x.ogg", content[..^6000]);
        Assert.That(capture.ReadAll().Length, Is.InRange(40_000, 79_000));
        Assert.That(capture.Warnings, Has.One.Matches<CaptureWarning>(warning => warning.SamplesLost));
    }

    [Test]
    public void Damage_ends_in_samples_or_a_clear_error([Values("x.flac", "x.ogg")] string name)
    {
        using var folder = new ScratchFolder();
        byte[] content = Encode(folder, name, "-r 8000 -c 1", "synth 0.2 pinknoise");
        ContainerTests.SurvivesDamage(name, content, null, 20_000_000, name == "x.ogg" ? MendPageChecksums : null);
    }

    private static byte[] Encode(ScratchFolder folder, string name, string form, string effects)
    {
        OutsideProgram.Run("sox", ["-R", "-n", .. form.Split(' '), folder.PathOf(name), .. effects.Split(' ')]).Succeeded();
        return File.ReadAllBytes(folder.PathOf(name));
    }

    private static void MendPageChecksums(byte[] file)
    {
        for (int at = 0; at + 27 < file.Length && at + 27 + file[at + 26] <= file.Length;)
        {
            int length = 27 + file[at + 26] + file.Skip(at + 27).Take(file[at + 26]).Sum(segment => segment);
            var page = file.AsSpan(at, Math.Min(length, file.Length - at));
            page.Slice(22, 4).Clear();
            BinaryPrimitives.WriteUInt32LittleEndian(page[22..], (uint)OggCrc.OfBytes(page));
            at += length;
        }
    }
}
