using MathNet.Numerics;
using TestBench.Engine;
using TestBench.Engine.Channels;
using TestBench.Engine.Coding;
using TestBench.Engine.Dsp;
using TestBench.Engine.Functions;
using TestBench.Engine.Statistics;
using TestBench.Engine.Systems.DectMultimod;
using TestBench.Engine.Text;
using TestBench.Tests.Support;

namespace TestBench.Tests.Engine.Systems;

/// <summary>Checks of the reference and the prior art alone, which therefore count towards no device's verdict.</summary>
internal sealed class DectMultimodTests
{
    [Test]
    public void The_prior_art_has_the_phases_of_the_worked_example()
    {
        var table = CsvTable.Read(Repository.PathOf("Features/DectMultimod/golden/handover-example.csv"));
        byte[] bits = [.. table.Rows.SelectMany(row => Bits.Parse(row["bits"]))];
        Complex32[] expected =
            [.. table.Numbers("prior_art_phase_quarter_pi").Select(count => Phase.Phasor(count * Math.PI / 4))];
        Assert.That(TestSignals.Distance(
            PhaseComputer.PriorArt.Points(bits, new FrameFormat("gfsk 5, dqpsk 4"), 0.5), expected), Is.LessThan(1e-5));
    }

    [TestCase("split", -50, -45)]
    [TestCase("single", -76, -72)]
    public void The_prior_art_breaks_the_mask_only_with_separate_filters(string filter, double leastDb, double mostDb)
    {
        var record = Scenarios.RunSteps(
            $"""
            Given the test is run 100 times
            And a frame of the format "gfsk 96, dqpsk 320" with the sync word and random data
            When the device transmits it with filter={filter}
            Then the power in adjacent channel 2 is at most -54 dB of the total
            """,
            fault: "psk-restarts",
            suite: "dect-multimod");
        Assert.That(record.Steps[^1].Measurements.Single().Value, Is.InRange(leastDb, mostDb));
    }

    [Test]
    public void The_receiver_finds_a_weak_burst_in_a_long_capture()
    {
        var (random, format) = (new SeededRandom(1), new FrameFormat(FrameFormat.Default));
        int Errors()
        {
            byte[] bits = [.. FrameFormat.SyncWord, .. random.Bits(format.BitCount - 32)];
            var burst = Awgn.Apply(new Transmitter().SplitFilters(bits, format, 0.5), 16 / Decibels.ToPower(10), random);
            var capture = Awgn.Apply(Padding.Slice<Complex32>(burst, -8000, 24_000), 1e-5, random);
            return Differences.Between<byte>(bits, new Receiver().Decide(capture, format, gain: 1)).Length;
        }

        Assert.That(Enumerable.Range(0, 300).Select(_ => Errors()).Where(count => count > 60), Is.Empty);
    }

    [TestCase(10, 8.65e-3)]
    [TestCase(12, 1.28e-3)]
    public void Differential_detection_has_the_error_rate_of_the_Marcum_formula(double esN0Db, double rate) =>
        Assert.That(ErrorRateTheory.Dqpsk(esN0Db - Decibels.FromPower(2)), Is.EqualTo(rate).Within(0.5).Percent);

    [TestCase("gfsk 96, qam 4", "'qam 4' is not")]
    [TestCase("gfsk 96, dqpsk 4", "holds 104 bits, not 100")]
    public void A_format_that_does_not_fit_is_refused(string format, string cause) => Assert.That(
        () => Reference.Run("dect-multimod/tx", new BitStream(new byte[100]), $"format={format}"),
        Throws.TypeOf<InputException>().With.Message.Contains(cause));
}
