using TestBench.Cli;
using TestBench.Engine;
using TestBench.Reports.Record;
using TestBench.Runner.Specifications;
using TestBench.Tests.Support;

namespace TestBench.Tests.Runner;

internal sealed class SelectionTests
{
    [TestCase("@PTC-01", "PTC-01")]
    [TestCase("PTC-01, PTC-02", "PTC-01 PTC-02")]
    [TestCase("@PTC-01 or @PTC-02 and not @psk-tcm", "PTC-01")]
    [TestCase("(@PTC-01 or @PTC-02) and not @PTC-01", "PTC-02")]
    public void Tags_select_as_in_Cucumber(string tags, string expected) => Assert.That(
        Scenarios.Of("psk-tcm", tags).SelectMany(scenario => scenario.Requirements).Distinct(),
        Is.EquivalentTo(expected.Split(' ')));

    [TestCase("psk-tcm", "@PTC-01 and @PTC-02", "selects no scenario")]
    [TestCase("psk-tcm", "@PTC-01 or @PTC-2", "@PTC-2")]
    [TestCase("psk-tcm", "(@PTC-01", "not closed")]
    [TestCase("psk-tcm", "@PTC-01 @PTC-02", "expected 'and' or 'or'")]
    [TestCase("psk-tcm", "", "a tag is missing")]
    [TestCase("psk-tmc", null, "psk-tcm")]
    [TestCase("--tag", null, "unknown option '--tag'")]
    [TestCase("nowhere.feature", null, "nowhere.feature")]
    public void A_selection_that_would_test_less_than_was_meant_is_refused(string target, string? tags, string message) =>
        Assert.That(() => Scenarios.Of(target, tags), Throws.TypeOf<InputException>().With.Message.Contains(message));

    [Test]
    public void More_shards_than_scenarios_are_refused_by_the_first_shard_too() => Assert.That(
        () => new Selection(BuiltIn.Library, new RunRequest(["psk-tcm"], "@PTC-01") { Shard = new Shard(1, 99) }),
        Throws.TypeOf<InputException>().With.Message.Contains("more shards than scenarios"));
}
