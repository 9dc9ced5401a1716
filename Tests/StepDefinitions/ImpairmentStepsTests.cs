using TestBench.Reports.Record;
using TestBench.Tests.Support;

namespace TestBench.Tests.StepDefinitions;

/// <summary>With no complete sync word in it, dc-offset/compensate hands a stimulus back as it is.</summary>
internal sealed class ImpairmentStepsTests
{
    [TestCase("the channel adds a DC offset of -0.5", "0.5, 0.5, 0.5, 0.5")]
    [TestCase("the DC offset steps by 2 at sample 3", "1, 1, 1, 3")]
    [TestCase("the DC offset grows by 1 every 2 samples", "1, 1.5, 2, 2.5")]
    [TestCase("the channel is a one-pole low-pass with α = 0.5", "0.5, 0.75, 0.875, 0.9375")]
    [TestCase("the signal is cut off after 2 samples", "1, 1")]
    public void Each_changes_the_stimulus_as_it_says(string step, string expected)
    {
        Assert.That(Run(step, expected).Verdict, Is.EqualTo(Verdict.Pass));
        Assert.That(Run("the channel adds no noise", expected).Verdict, Is.EqualTo(Verdict.Fail));
    }

    [TestCase("the DC offset grows by 1 every 0 samples", "must be above 0")]
    [TestCase("the channel is a one-pole low-pass with α = 2", "at most at 1")]
    [TestCase("the signal is cut off after 5 samples", "only 4 samples")]
    [TestCase("the IQ samples (1, 2, 3)", "no list of IQ samples")]
    public void A_senseless_value_is_an_error_at_its_line(string step, string complaint)
    {
        var record = Run(step, "1");
        Assert.That(record.Verdict, Is.EqualTo(Verdict.Error));
        Assert.That(record.Message, Does.Contain("my.feature:4").And.Contain(complaint));
    }

    private static ScenarioRecord Run(string step, string expected) => Scenarios.RunSteps($"""
        Given the real samples 1, 1, 1, 1
        And {step}
        When the device runs dc-offset/compensate
        Then the output is the real samples {expected} within 1e-6
        """);
}
