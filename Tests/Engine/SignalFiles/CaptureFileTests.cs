using System.Text;
using CsCheck;
using TestBench.Engine;
using TestBench.Engine.Dsp;
using TestBench.Engine.Functions;
using TestBench.Engine.SignalFiles;
using TestBench.Tests.Support;

namespace TestBench.Tests.Engine.SignalFiles;

internal sealed class CaptureFileTests
{
    private static readonly IqStream Signal = new([.. Oscillator.Tone(40, 0.07).Select(sample => 0.9f * sample)], 48_000);

    public static float[] Values(CapturedSignal capture) => [.. capture.Blocks.SelectMany(block => block.ToArray())];

    [TestCase("ru8", "00C0", -1, 0.5)]
    [TestCase("cs8", "8040", -1, 0.5)]
    [TestCase("ci16_le", "00800040", -1, 0.5)]
    [TestCase("ri16_be", "80004000", -1, 0.5)]
    [TestCase("cu16_be", "0000C000", -1, 0.5)]
    [TestCase("s24", "000080000040", -1, 0.5)]
    [TestCase("ci32_be", "8000000040000000", -1, 0.5)]
    [TestCase("cu32_le", "00000000000000C0", -1, 0.5)]
    [TestCase("cf32_be", "3F800000C0000000", 1, -2)]
    [TestCase("rf64_le", "000000000000F03F00000000000000C0", 1, -2)]
    public void Each_sample_format_has_its_scale_and_byte_order(string format, string hex, double first, double second)
    {
        var capture = CaptureFile.Open(FileSource.InMemory("x.raw", Convert.FromHexString(hex)), new() { Format = format });
        Assert.That(Values(capture), Is.EqualTo(new[] { first, second }));
        Assert.That(SampleFormat.Parse(format)!.Encode(Values(capture)), Is.EqualTo(Convert.FromHexString(hex)));
    }

    [TestCase("g001_433.92M_250k.cu8", "cu8", 433.92e6, 250e3)]
    [TestCase("g002_868M.cs16", "cs16", 868e6, 250e3)]
    [TestCase("HackRF-433,92MHz-2MSps-1MHz.complex16s", "cs8", 433.92e6, 2e6)]
    [TestCase("gqrx_20240131_120000_145800000_1800000_fc.raw", "cf32", 145.8e6, 1.8e6)]
    [TestCase("take2.cfile", "cf32", null, null)]
    public void A_name_gives_format_frequency_and_rate(string name, string format, double? centreHz, double? rateHz)
    {
        var capture = CaptureFile.Open(FileSource.InMemory(name, new byte[16]), new());
        Assert.That((capture.Format, capture.CentreHz, capture.SampleRateHz), Is.EqualTo((format, centreHz, rateHz)));
    }

    [Test]
    public void A_name_that_tells_nothing_gets_the_flag_to_give() => Assert.That(
        () => CaptureFile.Open(FileSource.InMemory("x.raw", new byte[16]), new()),
            Throws.TypeOf<InputException>().With.Message.Contains("--format"));

    [TestCase("x.wav", 0, 48_000)]
    [TestCase("x.sigmf", 0, 48_000)]
    [TestCase("x.sigmf-meta", 0, 48_000)]
    [TestCase("x.csv", 0, null)]
    [TestCase("x.cs16", 3e-5, null)]
    [TestCase("x.cu8", 6e-3, null)]
    public void What_is_written_is_read_back(string name, double tolerance, double? rateHz)
    {
        using var folder = new ScratchFolder();
        StreamFile.Write(folder.PathOf(name), Signal);
        var read = (IqStream)StreamFile.Read(folder.PathOf(name), StreamKind.Iq);
        Assert.That(TestSignals.Distance(read.Samples, Signal.Samples), Is.AtMost(tolerance));
        Assert.That(read.SampleRateHz, Is.EqualTo(rateHz));
    }

    [Test]
    public void A_truncated_file_is_never_taken_as_a_whole_stream([Values("x.wav", "x.sigmf")] string name)
    {
        byte[] whole = Saved(name);
        int end = name == "x.wav" ? whole.Length - 17 : Array.FindLastIndex(whole, value => value != 0);
        for (int length = 0; length < end; length += 7)
        {
            Assert.That(() => StreamFile.Decode(whole.AsSpan(0, length), StreamKind.Iq, name), Throws.TypeOf<InputException>(),
                $"{length} bytes");
        }
    }

    [Test]
    public void Damage_ends_in_samples_or_a_clear_error_and_never_in_a_large_allocation(
        [Values("x.wav", "x.sigmf", "x.sigmf-meta", "x.csv", "x.cs16")] string name)
    {
        using var folder = new ScratchFolder();
        StreamFile.Write(folder.PathOf(name), Signal);
        byte[] whole = File.ReadAllBytes(folder.PathOf(name));
        byte[][] patches = [[0xFF, 0xFF, 0xFF, 0xFF], [0xF0, 0xFF, 0xFF, 0x7F], [0, 0],
            .. "9999999999 e99 - [ \" \n null \\ud800".Split(' ').Select(Encoding.ASCII.GetBytes)];
        var places = Gen.OneOf(Gen.Int[0, 60], Gen.Int[0, whole.Length - 1]);
        var damage = Gen.Select(places, Gen.OneOf(Gen.Int[0, patches.Length - 1].Select(n => patches[n]), Gen.Byte.Array[1, 4]))
            .Array[1, 3];
        var random = new PCG(1, 1);
        for (int trial = 0; trial < 400; trial++)
        {
            byte[] content = [.. whole, .. new byte[10]];
            Array.ForEach(damage.Generate(random, null, out _), edit => edit.Item2.CopyTo(content, edit.Item1));
            long before = GC.GetAllocatedBytesForCurrentThread();
            try
            {
                Assert.That(StreamFile.Decode(content.AsSpan(..^10), StreamKind.Iq, folder.PathOf(name)).Length,
                    Is.AtMost(whole.Length));
            }
            catch (InputException e)
            {
                Assert.That(e.Message, Does.StartWith(folder.Root));
            }

            Assert.That(GC.GetAllocatedBytesForCurrentThread() - before, Is.LessThan(2_000_000));
        }
    }

    private static byte[] Saved(string name)
    {
        using var folder = new ScratchFolder();
        StreamFile.Write(folder.PathOf(name), Signal);
        return File.ReadAllBytes(folder.PathOf(name));
    }
}
