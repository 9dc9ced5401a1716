using TestBench.Engine.Coding;
using TestBench.Engine.Modulation;
using TestBench.Engine.Systems.PmpFdma;
using TestBench.Tests.Support;

namespace TestBench.Tests.Engine.Systems;

/// <summary>Checks of the reference and the bench alone, which therefore count towards no device's verdict.</summary>
internal sealed class PmpFdmaTests
{
    [Test]
    public void The_preamble_starts_FF83DF17() =>
        Assert.That(Constellation.Psk(2).SliceBits(FdmaChannel.Preamble.AsSpan(0, 32)), Is.EqualTo(Bits.FromHex("FF83DF17")));

    [TestCase("psk2", 6.2, 1.4e-3, 3.1e-3)]
    [TestCase("qam32", 19.9, 1.4e-3, 3.1e-3)]
    [TestCase("psk4", 9.2 - 14, 0.1, 0.6)] // 5 km away with no gain control
    public void The_noise_is_as_strong_as_the_bench_says(string modulation, double esN0Db, double least, double most)
    {
        var record = Scenarios.RunSteps(
            $"""
            Given one subscriber with 4096 kbit/s in {modulation}
            And each admitted subscriber has 40 ms of random data
            And the reference sends all carriers as one composite
            And the receiver has noise for {esN0Db} dB Es/N0
            When the device demodulates carrier 1
            Then the bit error rate is at most 0.01
            """,
            suite: "pmp-fdma");
        Assert.That(record.Steps[^1].Measurements.Single().Value, Is.InRange(least, most));
    }
}
