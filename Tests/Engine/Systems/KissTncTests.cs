using TestBench.Engine;
using TestBench.Engine.Channels;
using TestBench.Engine.Coding;
using TestBench.Engine.Dsp;
using TestBench.Engine.Functions;
using TestBench.Engine.SignalFiles;
using TestBench.Engine.Statistics;
using TestBench.Engine.Systems.KissTnc;
using TestBench.Tests.Support;

namespace TestBench.Tests.Engine.Systems;

internal sealed class KissTncTests
{
    private const string Figure34 = "9C946EA04040E09C6E988A9A40613EF0";

    [Test]
    public void The_FCS_is_that_of_the_catalogue_and_goes_low_octet_first()
    {
        Assert.That(Hdlc.Fcs.OfBytes("123456789"u8), Is.EqualTo(0x906E));
        Assert.That(Convert.ToHexString(Hdlc.WithFcs(Convert.FromHexString(Figure34))), Is.EqualTo($"{Figure34}69EF"));
    }

    [Test]
    public void KISS_escapes_its_two_marks_and_nothing_else() => Assert.That(
        Convert.ToHexString(Kiss.Frame(KissCommand.Data, 0xC0, 0xDB, 0xDC, 0xDD)), Is.EqualTo("C000DBDCDBDDDCDDC0"));

    [TestCase(1200, 8000, 1e-6, 0)]
    [TestCase(1200, 44100, -30000, 0)]
    [TestCase(1200, 48000, 1, 0.03)]
    [TestCase(1200, 48000, 1, -0.03)]
    [TestCase(9600, 22050, -1e-6, 0)]
    [TestCase(9600, 192000, 30000, 0.005)]
    public void A_recording_may_have_any_usual_rate_level_polarity_and_clock(int baud, int rateHz, double gain, double clockError)
    {
        float[] audio = Resampler.Resample(Sent(baud), rateHz / 48000.0 / (1 + clockError));
        float[] withOffset = Array.ConvertAll(audio, sample => (float)(gain * (sample + 0.5)));

        Assert.That(Frames(new RealStream(withOffset, rateHz), baud), Is.EqualTo([Figure34]));
    }

    [Test]
    public void Silence_noise_and_scraps_hold_no_frame([Values(1200, 9600)] int baud, [Values(0, 1, 200_000)] int length)
    {
        Assert.That(Frames(new RealStream(new float[length]), baud), Is.Empty);
        Assert.That(Frames(new RealStream(Awgn.Apply(new float[length], 1, new SeededRandom(1))), baud), Is.Empty);
    }

    [Test]
    public void Audio_that_cannot_hold_the_signal_is_refused()
    {
        Assert.That(() => Frames(new RealStream([0], 8000), 9600), Throws.TypeOf<InputException>().With.Message.Contains("8000"));
        Assert.That(() => Frames(new RealStream([0, float.NaN]), 1200), Throws.TypeOf<InputException>());
    }

    [Test]
    [Category(Needs.OutsideProgram)]
    public void In_rising_noise_it_reads_at_least_as_many_frames_as_direwolf([Values(1200, 9600)] int baud)
    {
        using var scratch = new ScratchFolder();
        string file = scratch.PathOf("noisy.wav");
        OutsideProgram.Run("gen_packets", "-B", $"{baud}", "-n", "100", "-o", file).Succeeded();
        int theirs = OutsideProgram.Run("atest", "-B", $"{baud}", file).Output.Split("DECODED[").Length - 1;

        string[] ours = Frames(StreamFile.Read(file, StreamKind.Real), baud);

        Assert.That(theirs, Is.GreaterThan(50));
        Assert.That(ours, Is.Unique.And.Length.GreaterThanOrEqualTo(theirs));
        Assert.That(ours, Is.All.EndsWith(Convert.ToHexString(" of 0100"u8)));
    }

    // The limits are those of the scenario. One kind of TNC tries at once, and the other after a slot and some latency.
    [Test]
    public void A_sound_TNC_misses_the_limits_on_its_waits_in_under_one_run_of_4000([Values(0, 0.6)] double firstWaitS)
    {
        const int Runs = 40_000;
        var random = new SeededRandom(1);
        double Wait() => firstWaitS + (0.3 * Math.Floor(Math.Log(1 - random.NextDouble()) / Math.Log(0.75)));
        bool Misses(int run)
        {
            double[] waits = [.. Enumerable.Range(0, 60).Select(_ => Wait())];
            double mean = waits.Average();
            double deviation = Math.Sqrt(waits.Average(wait => (wait - mean) * (wait - mean)));
            return mean is < 0.42 or > 2.1 || deviation is < 0.42 or > 2.2;
        }

        Assert.That(Enumerable.Range(0, Runs).Count(Misses), Is.LessThan(Runs / 4000));
    }

    private static float[] Sent(int baud) =>
        new Tnc().Transmit(Kiss.Frame(KissCommand.Data, Convert.FromHexString(Figure34)), baud);

    private static string[] Frames(DataStream audio, int baud) =>
        [.. ((MessageStream)Reference.Run("kiss-tnc/receive", audio, $"baud={baud}")).Json!.AsArray().Select(each => $"{each}")];
}
