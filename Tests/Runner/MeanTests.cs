using TestBench.Reports.Record;
using TestBench.Tests.Support;

namespace TestBench.Tests.Runner;

internal sealed class MeanTests
{
    // The energy of square 256-QAM has a mean of 170 and a standard deviation of 106.9.
    [Test]
    public void The_uncertainty_of_a_mean_over_several_trials_is_two_standard_errors()
    {
        var mean = MeanEnergy(10_001, "170 ± 3").Steps[^1].Measurements.Single();
        Assert.That(mean.Verdict, Is.EqualTo(Verdict.Pass));
        Assert.That(mean.Uncertainty.High - mean.Value, Is.EqualTo(2 * 106.9 / Math.Sqrt(40_004)).Within(15).Percent);
    }

    [Test]
    public void Too_few_values_cannot_pass() => Assert.That(MeanEnergy(25, "170 ± 3").Verdict, Is.Not.EqualTo(Verdict.Pass));

    private static ScenarioRecord MeanEnergy(int count, string limit) => Scenarios.RunSteps($"""
        Given the test is run 4 times
        And {count} random data bytes
        When the device runs stepped-qam/map with mode=square
        Then the energy of the points averages {limit}
        """);
}
