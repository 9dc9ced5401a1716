using TestBench.Reports.Record;
using TestBench.Tests.Support;

namespace TestBench.Tests.Drivers.Instruments.Devices;

internal sealed class RecordingDeviceTests
{
    [Test]
    public void It_saves_the_stimulus_and_then_judges_the_capture()
    {
        using var scratch = new ScratchFolder();
        var scenario = Scenarios.Of(scratch.Write("my.feature", """
            Feature: Mine
            Scenario: One
              Given the data bits 0110
              When the device runs psk-tcm/encode
              Then the output is the symbols 3, 5
            """));
        string rig = scratch.Write(
            "rig.json", TestRigs.OneDevice("""{ "driver": "recording", "file": "out-{M}.sym", "stimulus": "in-{M}.bits" }"""));
        Verdict Run() => Scenarios.Run(scenario, rig).Single().Verdict;

        Assert.That(Run(), Is.EqualTo(Verdict.NotTested));
        Assert.That(File.ReadAllText(scratch.PathOf("in-8.bits")).Trim(), Is.EqualTo("0110"));
        (string, Verdict)[] captures = [("3\n5\n", Verdict.Pass), ("3\n4\n", Verdict.Fail), ("3\n?\n", Verdict.Error)];
        foreach (var (capture, verdict) in captures)
        {
            scratch.Write("out-8.sym", capture);
            Assert.That(Run(), Is.EqualTo(verdict), capture);
        }
    }
}
