using TestBench.Cli;
using TestBench.Reports.Record;
using TestBench.Tests.Support;

namespace TestBench.Tests.Suites;

internal sealed class MultilineModulatorTests
{
    // With its filters on its own grid, minimodem reads the first character of this trial as F0.
    [Test]
    public void Minimodem_does_not_fail_a_sound_signal_whose_tones_lie_between_its_usual_filters()
    {
        var scenarios = BuiltIn.Library.ScenariosOf(BuiltIn.Library.Suite("multiline-modulator"));

        var records = Scenarios.Run([scenarios.Single(scenario => scenario.Id == "d25a33f36597")], seed: 116);

        Assert.That(records.Single().Verdict, Is.EqualTo(Verdict.Pass));
    }
}
