using TestBench.Cli;
using TestBench.Drivers.Rigs;
using TestBench.Engine.Systems;
using TestBench.Runner.Execution;
using TestBench.Runner.Sweep;
using TestBench.Tests.Support;

namespace TestBench.Tests.Runner;

internal sealed class SweepTests
{
    [Test]
    public void A_point_does_not_depend_on_the_number_of_threads()
    {
        (long, long) Count(int threads)
        {
            using var sweeper = NewSweeper(threads);
            var curve = sweeper.CurvesOf(Scenarios.Of("psk-tcm", "@PTC-09"))[0];
            var test = sweeper.Measure(curve, levelDb: 5, test => test.Errors >= 3000).Test;
            return (test.Errors, test.Count);
        }

        Assert.That(Count(threads: 3), Is.EqualTo(Count(threads: 1)));
    }

    [TestCase("vsb-qam", "@VSB-12")]
    [TestCase("multilevel-coding", "@MLC-14")]
    public void A_suites_own_noise_and_error_rate_make_a_curve_that_falls(string suite, string tags)
    {
        using var sweeper = NewSweeper(threads: 1);
        var curve = sweeper.CurvesOf(Scenarios.Of(suite, tags))[0];
        double RateAt(double levelDb) => sweeper.Measure(curve, levelDb, test => test.Count >= 20_000).Test.Rate;

        Assert.That(RateAt(curve.SpecifiedDb - 6), Is.GreaterThan(2 * RateAt(curve.SpecifiedDb)));
    }

    [Test]
    public void A_faulty_device_is_drawn_beside_the_reference_and_theory()
    {
        using var scratch = new ScratchFolder();
        scratch.TestBench("sweep", "psk-tcm", "--from", "4", "--to", "5", "--bits", "1e5", "--fault", "noise", "--out", "curves")
            .Succeeded();
        string[][] rows = [.. File.ReadLines(scratch.PathOf("curves/sweep.csv")).Skip(1).Select(line => line.Split(',')[^10..])];
        double Cell(int row, int column) => double.Parse(rows[row][column], provider: null);

        Assert.That(
            rows.Select(row => $"{row[0]} {row[2]}").Take(4),
            Is.EqualTo(new[] { "device 4", "device 5", "reference 4", "reference 5" }));
        Assert.That(Cell(1, 6), Is.EqualTo(0.5).Within(0.01));
        Assert.That(
            new[] { Cell(3, 7), Cell(3, 6), Cell(3, 8), Cell(3, 9) }, Is.Ordered, "low, rate, high, and then uncoded QPSK");
        Assert.That(Cell(3, 9), Is.EqualTo(5.95e-3).Within(1).Percent);
        Assert.That(
            File.ReadAllText(scratch.PathOf("curves/sweep.html")), Does.Contain("<svg").And.Contains("injected on purpose"));
    }

    private static Sweeper NewSweeper(int threads) =>
        new(new RunContext(Rig.Simulated(BuiltInSystems.Catalog), Seed: 1), BuiltIn.Library.Vocabulary, threads);
}
