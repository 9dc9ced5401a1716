using TestBench.Engine.Coding;

namespace TestBench.Tests.Engine.Coding;

internal sealed class MuLawTests
{
    [Test]
    public void It_has_the_levels_of_G711()
    {
        // Segment s and step k decode to (2k + 33)·2^s − 33, of a full scale of 8192.
        var levels = Enumerable.Range(0, 128).Select(code => ((((2 * (code % 16)) + 33) << (code / 16)) - 33) / 8192f);
        Assert.That(Enumerable.Range(0, 40_000).Select(pcm => MuLaw.Quantise(pcm / 32768f)).Distinct(), Is.EqualTo(levels));
        Assert.That(MuLaw.Quantise(-0.3f), Is.EqualTo(-0.3).Within(0.008));
    }
}
