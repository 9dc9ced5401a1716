using TestBench.Drivers;
using TestBench.Engine.Systems;
using TestBench.StepDefinitions.Running;
using TestBench.StepDefinitions.Sweeping;
using TestBench.Tests.Support;

namespace TestBench.Tests.StepDefinitions;

internal sealed class SweepTests
{
    [Test]
    public void A_point_does_not_depend_on_the_number_of_threads()
    {
        var curve = SweepCurve.Of(Scenarios.Of("psk-tcm", "@PTC-09"))[0];
        (long, long) Count(int threads)
        {
            using var sweep = new Sweep(new RunContext(Rig.Simulated(BuiltInSystems.Catalog), Seed: 1), threads);
            var test = sweep.Measure(curve, levelDb: 5, test => test.Errors >= 3000).Test!;
            return (test.Errors, test.Count);
        }

        Assert.That(Count(threads: 3), Is.EqualTo(Count(threads: 1)));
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
}
