using TestBench.Engine.Statistics;

namespace TestBench.Tests.Engine.Statistics;

internal sealed class SeededRandomTests
{
    // Worked out apart from the engine: xoshiro256++ from the SHA-256 of "1/test". Stored seeds rely on it.
    [Test]
    public void Its_sequence_is_fixed()
    {
        var random = new SeededRandom(1, "test");
        Assert.That(new[] { random.NextUInt64(), random.NextUInt64(), random.NextUInt64() }, Is.EqualTo(
            new ulong[] { 0xd0723c853aca3ac, 0xed3933547d0f8b43, 0x19a4b5406fc9b903 }));
    }

    [Test]
    public void Bits_are_those_of_its_words_lowest_first([Values(0, 5, 64, 67, 141)] int count)
    {
        var words = new SeededRandom(7);
        var expected = Enumerable.Range(0, 3).Select(_ => words.NextUInt64())
            .SelectMany(word => Enumerable.Range(0, 64).Select(i => (word >> i) & 1));
        Assert.That(new SeededRandom(7).Bits(count), Is.EqualTo(expected.Take(count).ToArray()));
    }
}
