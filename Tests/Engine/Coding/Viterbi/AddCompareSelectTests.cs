using TestBench.Engine.Coding;
using TestBench.Engine.Coding.Viterbi;
using TestBench.Engine.Statistics;

namespace TestBench.Tests.Engine.Coding.Viterbi;

internal sealed class AddCompareSelectTests
{
    private static readonly string[] Codes =
        ["3 7 5", "5 23 35", "6 53 75 47", "7 171 133", "7 170 133", "7 133 171 145 133", "9 561 753"];

    [Test]
    public void Every_width_decides_as_the_plain_kernel_does(
        [ValueSource(nameof(Codes))] string generators, [Values("dearest", "ties", "never merging")] string costs)
    {
        string[] words = generators.Split(' ');
        var code = new ConvolutionalCode(int.Parse(words[0], provider: null), words[1..]);
        var random = new SeededRandom(1, generators + costs);
        int most = AddCompareSelect.MaxBranchMetric(code);

        // With costless steps in its middle, a frame cannot be entered there: the earlier metrics never wash out.
        ushort[] metrics = [.. Enumerable.Range(0, 1501 << code.OutputsPerBit).Select(i => (ushort)(costs switch
        {
            "dearest" => random.Next(8) == 0 ? random.Next(most) : most,
            "ties" => random.Next(3),
            _ => (i >> code.OutputsPerBit) is < 4 or > 1000 ? random.Next(500) : 0,
        }))];

        foreach (bool tracksBestState in new[] { true, false })
        {
            var expected = Run(code, VectorWidth.Plain, metrics, tracksBestState);
            Assert.That(
                Enum.GetValues<VectorWidth>().Where(width => Run(code, width, metrics, tracksBestState) != expected), Is.Empty);
        }
    }

    [Test]
    public void A_branch_metric_that_could_overflow_is_refused()
    {
        var code = ConvolutionalCode.K7;
        ushort[] metrics = [0, 0, 0, (ushort)(AddCompareSelect.MaxBranchMetric(code) + 1)];
        Assert.Throws<ArgumentOutOfRangeException>(() => AddCompareSelect.Create(code).Run(metrics, new byte[8], []));
    }

    private static (string Decisions, string BestStates, string Metrics, long Offset) Run(
        ConvolutionalCode code, VectorWidth width, ushort[] metrics, bool tracksBestState)
    {
        var forward = AddCompareSelect.Create(code, width);
        forward.StartInZeroState();
        int steps = metrics.Length >> code.OutputsPerBit, done = 0;
        byte[] decisions = new byte[steps * forward.DecisionBytesPerStep], bestStates = new byte[steps];
        foreach (int piece in new[] { 1, 4, 1, steps - 6 })
        {
            forward.Run(
                metrics.AsSpan(done << code.OutputsPerBit, piece << code.OutputsPerBit),
                decisions.AsSpan(done * forward.DecisionBytesPerStep),
                tracksBestState ? bestStates.AsSpan(done) : []);
            done += piece;
        }

        return (Convert.ToHexString(decisions), Convert.ToHexString(bestStates), string.Join(' ', forward.PathMetrics),
            forward.Offset);
    }
}
