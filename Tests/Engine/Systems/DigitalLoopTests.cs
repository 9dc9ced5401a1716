using TestBench.Engine.Channels;
using TestBench.Engine.Statistics;
using TestBench.Engine.Systems.DigitalLoop;

namespace TestBench.Tests.Engine.Systems;

internal sealed class DigitalLoopTests
{
    [Test]
    public void Two_kilometres_delay_a_burst_by_46_or_47_samples()
    {
        var random = new SeededRandom(1);
        float[] line = BurstModulator.Modulate([.. Enumerable.Range(0, 50).Select(_ => random.Bits(19))]);
        var bursts = new SyncDetector().Detect(new TwistedPair(2).Apply(line, BurstModulator.SampleRateHz), symbols: 20);
        Assert.That(bursts.Select(burst => burst.Start % BurstModulator.SamplesPerFrame), Has.Exactly(50).InRange(46, 47));
    }

    [Test]
    public void A_line_shorter_than_a_burst_has_none([Values(0, 1, 50, 160)] int length) =>
        Assert.That(new SyncDetector().Detect(BurstModulator.Modulate([new byte[19]])[..length], symbols: 20), Is.Empty);
}
