using TestBench.Reports.Record;
using TestBench.Tests.Support;

namespace TestBench.Tests.Examples;

/// <summary>Outside TNCs and DTMF programs on the bench. Where one misses a limit, the bench must say so.</summary>
[Category(Needs.OutsideProgram)]
internal sealed class AudioPeerTests
{
    [TestCase("TNC-01")]
    [TestCase("TNC-13")]
    public void Direwolf_passes_behind_its_KISS_port(string requirement) =>
        Assert.That(First("kiss-tnc", requirement, ExampleRig("direwolf")), Is.EqualTo(Verdict.Pass));

    [TestCase("kiss-tnc", "TNC-02", Verdict.Pass)]
    [TestCase("dtmf", "DTMF-06", Verdict.Pass)]
    [TestCase("dtmf", "DTMF-07", Verdict.Fail)]
    public void Multimon_ng_reads_sound_signals_but_not_tones_that_are_off(string suite, string requirement, Verdict verdict) =>
        Assert.That(First(suite, requirement, ExampleRig("multimon-ng")), Is.EqualTo(verdict));

    [Test]
    public void Libspandsp_sends_well_and_misses_four_requirements_as_a_receiver()
    {
        using var scratch = new ScratchFolder();
        scratch.CopyExample("spandsp-dtmf");
        scratch.Make();

        var records = Scenarios.Run(Scenarios.Of("dtmf"), scratch.PathOf("benchrig.json"));

        var failed = records.Where(record => record.Verdict == Verdict.Fail).SelectMany(record => record.Requirements);
        Assert.That(failed.Distinct(), Is.EquivalentTo(["DTMF-07", "DTMF-08", "DTMF-09", "DTMF-10"]));
        Assert.That(records.Count(record => record.Verdict == Verdict.Pass), Is.EqualTo(32));
    }

    private static string ExampleRig(string name) => Repository.PathOf($"examples/{name}/benchrig.json");

    private static Verdict First(string suite, string requirement, string rig) =>
        Scenarios.Run(Scenarios.Of(suite, $"@{requirement}").Take(1), rig).Single().Verdict;
}
