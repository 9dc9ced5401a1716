using TestBench.Engine.Coding;
using TestBench.Engine.Statistics;
using TestBench.Engine.Systems.DiscRecording;
using TestBench.Tests.Support;

namespace TestBench.Tests.Engine.Systems;

internal sealed class DiscRecordingTests
{
    [Test]
    public void The_mended_table_takes_all_words_but_11111_that_keep_runs_of_zeros_to_two()
    {
        var allowed = Enumerable.Range(0, 31).Select(word => $"{word:B5}")
            .Where(
                word => !word.Contains("000") && !word.StartsWith("00", StringComparison.Ordinal)
                    && !word.EndsWith("00", StringComparison.Ordinal));
        var table = Enumerable.Range(0, 16).Select(nibble => Bits.Format(TableCode.FourFive.Encode(Bits.FromWords([nibble], 4))));
        Assert.That(table, Is.EquivalentTo(allowed));
    }

    [Test]
    public void The_CRC_has_the_check_value_of_CCITT_FALSE() =>
        Assert.That(SectorFormat.Check.OfBytes("123456789"u8), Is.EqualTo(0x29B1));

    [Test]
    public void A_loop_that_restarts_loses_most_sectors() => Assert.That(
        Scenarios.Run(Scenarios.Of("disc-recording", "@DSC-08 and not @edition-2"))
            .Select(scenario => scenario.Comparisons.Single().Value),
        Has.Exactly(2).InRange(10, 60));

    [TestCase(24, 0, 30)]
    [TestCase(384, 97, 100)]
    public void Two_clocks_need_a_long_preamble(int preamble, int least, int most)
    {
        var random = new SeededRandom(1);
        var format = new SectorFormat(CodePair.A, ClockedCode.Fm, TableCode.FourFive, preamble);
        Sector[] sectors = [.. Enumerable.Range(0, 100).Select(n => new Sector(n, random.Bytes(SectorFormat.PayloadBytes)))];
        var payloads = TwoClocks.Payloads(sectors, format, new Playback(0.01, 0.05), random);
        Assert.That(payloads.Count(payload => payload is not null), Is.InRange(least, most));
    }
}
