using TestBench.Cli;
using TestBench.Drivers.Simulators;
using TestBench.Drivers.Simulators.SmartCards;
using TestBench.Engine.Systems;
using TestBench.Engine.Systems.SmartCard;
using TestBench.Reports.Record;
using TestBench.Tests.Support;

namespace TestBench.Tests.Suites;

/// <summary>The suite through the real drivers. A raw reader takes 0.3 s for each reset, so most tests run only a part.</summary>
[Parallelizable(ParallelScope.Children)]
internal sealed class SmartCardReaderTests
{
    private static IEnumerable<string> Faults => SmartCardFaults.All.Select(fault => fault.Name);

    [Test]
    public void The_reference_card_keeps_its_protocols_in_a_raw_reader()
    {
        var records = RunOnReferenceCard("@CRD-15 or @CRD-21");

        Assert.That(records.Select(record => record.Verdict), Is.EqualTo([Verdict.Pass, Verdict.Pass]), Reasons(records));
    }

    [TestCase("t0-no-ack")]
    [TestCase("t1-wrong-lrc")]
    public void A_breach_of_a_protocol_fails_the_card_in_a_raw_reader(string fault) =>
        Every_seeded_fault_is_caught_in_a_raw_reader(fault);

    [TestCaseSource(nameof(Faults))]
    [Explicit("Takes minutes")]
    public void Every_seeded_fault_is_caught_in_a_raw_reader(string fault)
    {
        var records = RunOnReferenceCard($"@{SmartCardFaults.All.Single(each => each.Name == fault).CaughtBy[0]}", fault);

        Assert.That(records.Select(record => record.Verdict), Does.Contain(Verdict.Fail), Reasons(records));
    }

    [Test]
    public void A_parity_error_is_the_benchs_and_does_not_fail_the_card()
    {
        using var bench = new SimulatedBench(BuiltInSystems.Catalog);
        int count = 0;
        bench.Phoenix.Contacts = bytes => ++count == 3 ? [.. bytes[..^1], (byte)(bytes[^1] ^ 1)] : bytes;

        var records = Run("@CRD-17", new SimulatedRigs(bench).Phoenix("T=1"));

        Assert.That(Reasons(records), Does.StartWith("CRD-17 error").And.Contain("parity"));
    }

    // This card shares no code with the reference, nor with the terminal.
    [Test]
    public void The_simulators_own_card_passes_all_that_a_PN532_can_test()
    {
        using var bench = new SimulatedBench(BuiltInSystems.Catalog);

        var records = Run(tags: null, new SimulatedRigs(bench).Pn532Apdu);

        Assert.That(records.Select(record => record.Verdict), Is.All.AnyOf(Verdict.Pass, Verdict.NotTested), Reasons(records));
        Assert.That(records.Count(record => record.Verdict == Verdict.Pass), Is.EqualTo(20), Reasons(records));
        Assert.That(records[^1].Message, Does.Contain("need a raw reader"));
    }

    [Test]
    public void A_chip_with_malformed_parameters_fails_on_SPI()
    {
        using var bench = new SimulatedBench(BuiltInSystems.Catalog) { Applet = new(CardFlaw.LongAnswer) };

        Assert.That(Run("@CRD-01", new SimulatedRigs(bench).SecureElement).Single().Verdict, Is.EqualTo(Verdict.Fail));
    }

    private static string Reasons(List<ScenarioRecord> records) => string.Join(
        '\n', records.Select(record => $"{record.Requirements[0]} {record.Verdict.Word()} {Wording.Reason(record)}"));

    private static List<ScenarioRecord> RunOnReferenceCard(string tags, string? fault = null)
    {
        using var bench = new SimulatedBench(BuiltInSystems.Catalog, fault: fault);
        string rig = new SimulatedRigs(bench).ReferenceCard;
        return Run(tags, rig.Replace("\"driver\"", "\"latency\": \"20 ms\", \"driver\""));
    }

    private static List<ScenarioRecord> Run(string? tags, string rig)
    {
        using var scratch = new ScratchFolder();
        return Scenarios.Run(Scenarios.Of("smart-card", tags), scratch.Write("rig.json", rig));
    }
}
