using TestBench.Engine.Coding;

namespace TestBench.Tests.Engine.Coding;

internal sealed class BlockInterleaverTests
{
    [Test]
    public void Rows_go_in_and_columns_come_out_block_by_block()
    {
        var interleaver = BlockInterleaver.RowsToColumns(rows: 2, columns: 3);
        Assert.That(new string(interleaver.Interleave<char>("abcdefABCDEF")), Is.EqualTo("adbecfADBECF"));
        Assert.That(new string(interleaver.Deinterleave<char>("adbecf")), Is.EqualTo("abcdef"));
    }

    [Test]
    public void An_order_that_repeats_a_place_is_refused() =>
        Assert.That(() => new BlockInterleaver([0, 1, 1]), Throws.ArgumentException);
}
