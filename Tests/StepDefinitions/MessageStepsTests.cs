using TestBench.Reports.Record;
using TestBench.Tests.Support;

namespace TestBench.Tests.StepDefinitions;

internal sealed class MessageStepsTests
{
    [TestCase("payload", Verdict.Pass)]
    [TestCase("paylaod", Verdict.Fail)]
    public void A_mistyped_field_is_not_null(string field, Verdict expected)
    {
        var record = Scenarios.RunSteps($"""
            Given a track of 1 blank sector
            And it is played back with no impairment
            When the device reads the track
            Then the answer's "[0].{field}" is null
            """);
        Assert.That(record.Verdict, Is.EqualTo(expected), record.Message);
    }
}
