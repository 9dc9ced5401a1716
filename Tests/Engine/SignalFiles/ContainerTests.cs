using System.Text;
using CsCheck;
using TestBench.Engine;
using TestBench.Engine.Dsp;
using TestBench.Engine.Functions;
using TestBench.Engine.SignalFiles;
using TestBench.Tests.Support;

namespace TestBench.Tests.Engine.SignalFiles;

internal sealed class ContainerTests
{
    private static readonly string[] Binary =
    [
        "x.wv", "int16.iq.tar", "polar.iq.tar", "24.sdriq", "complex64.npy", "fortran.npy", "analyzer.mat", "compressed.mat",
        "oscilloscope.mat",
    ];

    public static CapturedSignal Open(string name, byte[] content, string? channel = null, string? format = null) =>
        CaptureFile.Open(
            FileSource.InMemory(name, content),
            new() { Channel = channel is null ? null : ChannelChoice.Parse(channel), Format = format, AsksWhenUnsure = true });

    /// <summary>Damages a file 300 times. Each reading must end in samples or in an error that names the file.</summary>
    /// <param name="mend">Makes checksums fit again, so that the damage reaches the decoder.</param>
    public static void SurvivesDamage(
        string name, byte[] whole, string? channel, long mostBytes = 2_000_000, Action<byte[]>? mend = null)
    {
        byte[][] patches = [[0xFF, 0xFF, 0xFF, 0xFF], [0xF0, 0xFF, 0xFF, 0x7F], [0, 0, 0, 0x10], [0, 0],
            .. "9999999999 e99 - [ \" \n , ( }".Split(' ').Select(Encoding.ASCII.GetBytes)];
        var places = Gen.OneOf(Gen.Int[0, Math.Min(300, whole.Length - 1)], Gen.Int[0, whole.Length - 1]);
        var patch = Gen.OneOf(Gen.Int[0, patches.Length - 1].Select(n => patches[n]), Gen.Byte.Array[1, 4]);
        var random = new PCG(1, 1);
        int refused = 0;
        for (int trial = 0; trial < 300; trial++)
        {
            byte[] content = [.. whole, .. new byte[10]];
            foreach (var (place, bytes) in Gen.Select(places, patch).Array[1, 3].Generate(random, null, out _))
            {
                bytes.CopyTo(content, place);
            }

            content = content[..(trial % 5 == 0 ? places.Generate(random, null, out _) : whole.Length)];
            mend?.Invoke(content);
            long before = GC.GetAllocatedBytesForCurrentThread();
            try
            {
                Assert.That(Open(name, content, channel).Blocks.Sum(block => (long)block.Length), Is.AtMost(100L * whole.Length));
            }
            catch (InputException e)
            {
                Assert.That(e.Message, Does.StartWith(name).And.Not.Contain("give --format, one of"));
                refused++;
            }

            Assert.That(GC.GetAllocatedBytesForCurrentThread() - before, Is.LessThan(mostBytes), $"trial {trial}");
        }

        Assert.That(refused, Is.Positive);
    }

    [TestCase("x.wv", null, 1 << 15, 48e3, null)]
    [TestCase("int16.iq.tar", null, 1, 48e3, 433.92e6)]
    [TestCase("polar.iq.tar", null, 1, 48e3, 433.92e6)]
    [TestCase("second.iq.tar", "1", 1, 48e3, 433.92e6)]
    [TestCase("16.sdriq", null, 1 << 15, 48e3, 433.92e6)]
    [TestCase("24.sdriq", null, 1 << 23, 48e3, 433.92e6)]
    [TestCase("complex64.npy", null, 1, null, null)]
    [TestCase("big-endian.npy", null, 1, null, null)]
    [TestCase("columns.npy", "0,1", 1, null, null)]
    [TestCase("fortran.npy", "0,1", 1, null, null)]
    [TestCase("rows.npy", "0,1", 1, null, null)]
    [TestCase("analyzer.mat", null, 1, 48e3, 433.92e6)]
    [TestCase("compressed.mat", null, 1, 48e3, null)]
    [TestCase("rails.mat", null, 1, null, null)]
    [TestCase("matrix.mat", "0,1", 1, null, null)]
    [TestCase("oscilloscope.mat", "Channel_1.Data,Channel_2.Data", 1, 48e3, null)]
    [TestCase("savetxt.txt", null, 1, null, null)]
    [TestCase("printed.txt", null, 1, null, null)]
    [TestCase("repr.txt", null, 1, null, null)]
    public void Each_container_gives_its_samples_rate_and_centre(
        string name, string? channel, int fullScale, double? rateHz, double? centreHz)
    {
        var capture = Open(name, LabFiles.Content(name), channel);
        Assert.That(CaptureFileTests.Values(capture).Select(value => value * fullScale), Is.EqualTo(LabFiles.Rails).Within(1e-4));
        Assert.That(capture.IsComplex);
        Assert.That(capture.SampleRateHz ?? 0, Is.EqualTo(rateHz ?? 0).Within(1e-6));
        Assert.That(capture.CentreHz, Is.EqualTo(centreHz));
        Assert.That(capture.Warnings, Is.Empty);
    }

    [Test]
    public void A_header_counts_for_more_than_a_name_or_a_raw_format([Values("x.wv", "analyzer.mat", "16.sdriq")] string name)
    {
        float[] expected = CaptureFileTests.Values(Open(name, LabFiles.Content(name)));
        var renamed = Open("x.cf32", LabFiles.Content(name), format: "cs16");
        Assert.That(CaptureFileTests.Values(renamed), Is.EqualTo(expected));
        Assert.That(renamed.Warnings.Single().Text, Does.Contain("--format cs16 is not used"));
    }

    [TestCase("x.bin", "AG10....", "Keysight")]
    [TestCase("x.npz", "PK\u0003\u0004", "zip archive")]
    [TestCase("x.cu8", "\u001F\u008B\u0008", "compressed")]
    [TestCase("x.mat", "MATLAB 7.3 MAT-file", "save it with -v7")]
    [TestCase("x.wfm", "anything", "export it as CSV")]
    [TestCase("x.sdriq", "a header of thirty-two bytes, or a few more", "rescuesdriq")]
    public void A_file_that_is_not_read_is_named_and_not_offered_as_raw(string name, string start, string message) => Assert.That(
        () => Open(name, Encoding.Latin1.GetBytes(start)),
        Throws.TypeOf<InputException>().With.Message.Contains(message).And.Message.Not.Contains("--format"));

    [TestCase("{TYPE:SMU-WV}", "WWAVEFORM", "encrypted")]
    [TestCase("{TYPE:SMU-DL}", "DATA LIST", "no WAVEFORM")]
    [TestCase("{TYPE:SMU-MWV}{MWV_SEGMENT_CLOCK:1e6,2e6}", "WAVEFORM", "different clocks")]
    [TestCase("{TYPE:SMU-WV}{CLOCK:fast}", "WAVEFORM", "CLOCK is 'fast'")]
    public void A_waveform_without_plain_samples_is_refused(string tags, string waveform, string message) => Assert.That(
        () => Open("x.wv", LabFiles.Wv(tags, waveform)), Throws.TypeOf<InputException>().With.Message.Contains(message));

    [TestCase("second.iq.tar", "--channel 0 to 1")]
    [TestCase("columns.npy", "--channel 0,1")]
    [TestCase("oscilloscope.mat", "0 ('Channel_1.Data'), 1 ('Channel_2.Data')")]
    public void Several_channels_get_a_question(string name, string message) => Assert.That(
        () => Open(name, LabFiles.Content(name)), Throws.TypeOf<InputException>().With.Message.Contains(message));

    [Test]
    public void A_truncated_file_is_never_taken_as_a_whole_stream(
        [Values("x.wv", "int16.iq.tar", "complex64.npy", "analyzer.mat")] string name)
    {
        byte[] whole = LabFiles.Content(name);
        for (int length = 0; length < Array.FindLastIndex(whole, value => value != 0) - 1; length += 3)
        {
            Assert.That(() => StreamFile.Decode(whole.AsSpan(0, length), StreamKind.Iq, name), Throws.TypeOf<InputException>());
        }
    }

    [Test]
    public void Damage_ends_in_samples_or_a_clear_error([ValueSource(nameof(Binary))] string name) =>
        SurvivesDamage(name, LabFiles.Content(name), name is "fortran.npy" or "oscilloscope.mat" ? "0,1" : null);

    [Test]
    public void So_does_damage_to_text([Values("savetxt.txt", "printed.txt")] string name) =>
        SurvivesDamage(name, LabFiles.Content(name), null);

    [TestCase("x.wav", 0, null)]
    [TestCase("x.wav", 1, "--channel")]
    [TestCase("SDRSharp_20240131_120000Z_145800000Hz_IQ.wav", 1, null)]
    [TestCase("audio_145800000Hz_12-00-00_31-01-2024.wav", 0, "--channel")]
    public void Stereo_is_IQ_only_by_name_or_by_evidence(string name, int rightIsSilent, string? question)
    {
        using var folder = new ScratchFolder();
        var samples = Oscillator.Tone(400, 0.07).Select(sample => rightIsSilent == 1 ? sample.Real : sample);
        StreamFile.Write(folder.PathOf("x.wav"), new IqStream([.. samples], 48_000));
        byte[] content = File.ReadAllBytes(folder.PathOf("x.wav"));
        if (question is null)
        {
            Assert.That(Open(name, content).IsComplex);
        }
        else
        {
            Assert.That(() => Open(name, content), Throws.TypeOf<InputException>().With.Message.Contains(question));
        }
    }

    [TestCase("HackRF-20240131_120000-433_92MHz-2_048MSps-2MHz.complex16s", 433.92e6, 2.048e6)]
    [TestCase("RTL-SDR-20240131_120000-1_09GHz-250KSps.complex", 1.09e9, 250e3)]
    [TestCase("2023-08-05_08-02-00_16000000SPS_2274000000Hz.s16", 2274e6, 16e6)]
    [TestCase("g001_433.92M_1024k.data", 433.92e6, 1024e3)]
    [TestCase("door_868.3MHz_1Msps.cs8", 868.3e6, 1e6)]
    [TestCase("fsk_10k.cu8", null, null)]
    [TestCase("qam16_20M.cf32", null, null)]
    [TestCase("take_2_4MSps.cf32", null, null)]
    [TestCase("qpsk_4sps_1MHz.cf32", null, null)]
    [TestCase("from_10Msps_to_1Msps.cf32", null, null)]
    public void A_name_is_believed_only_where_it_has_one_reading(string name, double? centreHz, double? rateHz)
    {
        var capture = Open(name, new byte[16]);
        Assert.That((capture.IsComplex, capture.CentreHz, capture.SampleRateHz), Is.EqualTo((true, centreHz, rateHz)));
    }

    [Test]
    public void Anyone_may_call_a_file_data() =>
        Assert.That(() => Open("run.data", new byte[16]), Throws.TypeOf<InputException>().With.Message.Contains("--format"));
}
