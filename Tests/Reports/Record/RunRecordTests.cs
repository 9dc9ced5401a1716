using TestBench.Reports.Record;
using static TestBench.Reports.Record.Verdict;
using static TestBench.Tests.Reports.SampleRun;

namespace TestBench.Tests.Reports.Record;

internal sealed class RunRecordTests
{
    [TestCase(Pass, Pass, NotTested)]
    [TestCase(Inconclusive, Pass, Inconclusive)]
    [TestCase(Error, Inconclusive, Error)]
    [TestCase(Fail, Error, Fail)]
    [TestCase(NotTested, NotTested, NotTested)]
    public void The_gravest_verdict_stands_for_the_run(Verdict expected, Verdict first, Verdict second) =>
        Assert.That(RunOf(Rows(first, second)).Verdict, Is.EqualTo(expected));

    [Test]
    public void A_problem_a_missing_scenario_or_a_repeated_one_stops_a_pass()
    {
        Assert.That(RunRecord.From(Header(1), Rows(Pass), ["RF could not be switched off"], Start).Verdict, Is.EqualTo(Error));
        Assert.That(RunOf(Header(2), Row(0, Pass)).Verdict, Is.EqualTo(Error));
        Assert.That(RunOf(Header(1), Row(0, Pass), Row(0, Pass)).Verdict, Is.EqualTo(Error));
    }

    [Test]
    public void Scenarios_come_in_planned_order() =>
        Assert.That(RunOf(Row(1, Pass), Row(0, Pass)).Scenarios.Select(s => s.Id), Is.EqualTo(["row0", "row1"]));

    [Test]
    public void A_whole_run_on_hardware_has_no_caveat() => Assert.That(RunOf(Rows(Pass)).Caveats, Is.Empty);

    [Test]
    public void A_partly_tested_requirement_shows_as_such()
    {
        var run = RunOf(Rows(Pass, NotTested));
        Assert.That(run.Requirements.Single(), Has.Property("PartlyTested").True.And.Property("Tested").EqualTo(1));
        Assert.That(run.Caveats, Is.EqualTo(["Partly tested: of 1 requirement, 1 was tested in part (REQ-01)."]));
    }

    [Test]
    public void One_simulated_route_among_real_ones_is_named()
    {
        var run = RunOf(Row(0, Pass), Row(1, Pass) with { Routes = [new("demo/rx", "", "model", Simulated: true)] });
        Assert.That(run.Caveats, Is.EqualTo(["Partly simulated: this run certifies no hardware for demo/rx."]));
    }

    [TestCase("2026-03-02", "2025-03-02", false)]
    [TestCase("2026-03-01", "2025-03-01", true)]
    [TestCase("2027-03-03", "2026-03-03", true)]
    public void Calibration_holds_from_its_date_through_its_due_day(string due, string date, bool stated)
    {
        var calibration = new CalibrationRecord(DateOnly.ParseExact(due, "O"), DateOnly.ParseExact(date, "O"));
        var run = RunOf(
            Header(1) with { Equipment = [new("gen", "scpi-generator", false) { Calibration = calibration }] }, Rows(Pass));
        Assert.That(
            run.Caveats.Any(caveat => caveat.StartsWith("Out of calibration: gen", StringComparison.Ordinal)),
            Is.EqualTo(stated));
    }
}
