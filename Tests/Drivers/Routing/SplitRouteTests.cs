using TestBench.Cli;
using TestBench.Drivers.Simulators;
using TestBench.Engine.Systems;
using TestBench.Reports.Record;
using TestBench.Runner.Specifications;
using TestBench.Tests.Support;

namespace TestBench.Tests.Drivers.Routing;

/// <summary>
/// The released features of c4fm-cqpsk through generator → board and board → SDR, on the rig that simulate writes.
/// </summary>
internal sealed class SplitRouteTests
{
    [Test]
    public void The_transmitter_and_the_receiver_pass_over_the_air()
    {
        var records = Run(Scenarios.Of("c4fm-cqpsk", "not @digital").DistinctBy(scenario => scenario.Name));

        Assert.That(records.Where(record => record.Verdict < Verdict.Pass).Select(Wording.Reason), Is.Empty);
        Assert.That(
            records.Where(record => record.Verdict == Verdict.Pass).SelectMany(record => record.Requirements).Distinct(),
            Is.EquivalentTo("02 03 04 05 06 07 10 11 12 13 14".Split(' ').Select(number => $"CFM-{number}")));
    }

    [Test]
    public void A_transmitter_with_15_percent_too_much_deviation_fails_over_the_air()
    {
        var record = Run(Scenarios.Of("c4fm-cqpsk", "@CFM-02 and not @digital").Take(1), fault: "deviation-high").Single();

        var deviation = record.Measurements().First(measurement => measurement.Name == "deviation");
        Assert.That((record.Verdict, deviation.Verdict), Is.EqualTo((Verdict.Fail, Verdict.Fail)));
        Assert.That(deviation.Value, Is.EqualTo(1.15 * 1805).Within(10));
    }

    [TestCase("When the device runs c4fm-cqpsk/tx\nThen the output matches the reference's within 0.1", "raw samples")]
    [TestCase(
        "And the reference runs c4fm-cqpsk/tx\nWhen the device runs c4fm-cqpsk/rx\nThen it makes no bit error", "exact length")]
    public void What_the_route_does_not_preserve_is_not_held_against_the_device(string steps, string reason)
    {
        using var bench = new SimulatedBench(BuiltInSystems.Catalog) { UsePtys = false };

        var record = Scenarios.RunSteps($"Given 1000 random data bits\n{steps}", new SimulatedRigs(bench).Radio);

        Assert.That(record.Verdict, Is.EqualTo(Verdict.NotTested));
        Assert.That(record.Message, Does.Contain(reason));
    }

    [TestCase(null, Verdict.Pass)]
    [TestCase("noise", Verdict.Fail)]
    public void The_analyzer_example_judges_the_transmitter(string? fault, Verdict verdict)
    {
        var record = Run(Scenarios.Of(Repository.PathOf("examples/spectrum")), fault).Single();

        Assert.That(record.Verdict, Is.EqualTo(verdict), record.Message);
        Assert.That(record.Measurements().Select(each => each.Uncertainty.High - each.Value), Is.All.InRange(0.5, 0.501));
    }

    private static List<ScenarioRecord> Run(IEnumerable<ScenarioSpecification> scenarios, string? fault = null)
    {
        using var bench = new SimulatedBench(BuiltInSystems.Catalog, fault: fault) { UsePtys = false };
        using var scratch = new ScratchFolder();
        return Scenarios.Run(scenarios, scratch.Write("rig.json", new SimulatedRigs(bench).Radio));
    }
}
