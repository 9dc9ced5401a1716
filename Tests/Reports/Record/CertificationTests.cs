using TestBench.Reports.Record;
using static TestBench.Tests.Reports.SampleRun;

namespace TestBench.Tests.Reports.Record;

internal sealed class CertificationTests
{
    private static readonly EquipmentRecord Generator =
        new("gen", "scpi-generator", Simulated: false) { NeedsCalibration = true };

    private static IEnumerable<TestCaseData> LesserPasses => new Dictionary<string, RunRecord>
    {
        ["not whole"] = RunOf(Rows(Verdict.Pass, Verdict.NotTested)),
        ["simulated"] = RunOf(Row(0, Verdict.Pass) with { Routes = [new("demo/tx", "", "model", Simulated: true)] }),
        ["is edited"] = With(Header(1) with { Inputs = [InputFile.Of("a.feature", InputKind.Feature, InputOrigin.Edited, "")] }),
        ["no calibration"] = With(Generator),
        ["out of calibration"] = With(Generator with { Calibration = new(new DateOnly(2026, 3, 1)) }),
        ["recorded outside"] = With(new EquipmentRecord("files", "recording", Simulated: false) { Replayed = true }),
        ["too wide"] = RunOf(Row(0, Measure(3) with { CannotFail = true })),
    }.Select(each => new TestCaseData(each.Value, each.Key).SetArgDisplayNames(each.Key));

    [Test]
    public void A_whole_pass_on_calibrated_equipment_certifies() =>
        Assert.That(Certification.ExitCode(With(Generator with { Calibration = new(new DateOnly(2026, 3, 2)) })), Is.Zero);

    [TestCaseSource(nameof(LesserPasses))]
    public void A_pass_that_is_less_exits_3_with_its_reason(object record, string reason)
    {
        var run = (RunRecord)record;
        Assert.That((run.Verdict.ExitCode(), Certification.ExitCode(run)), Is.EqualTo((0, 3)));
        Assert.That(Certification.Obstacles(run).Single(), Does.Contain(reason));
    }

    [Test]
    public void A_failure_keeps_its_exit_code() =>
        Assert.That(Certification.ExitCode(RunOf(Rows(Verdict.Fail, Verdict.NotTested))), Is.EqualTo(1));

    private static RunRecord With(EquipmentRecord equipment) => With(Header(1) with { Equipment = [equipment] });

    private static RunRecord With(RunHeader header) => RunOf(header, Row(0, Verdict.Pass));
}
