using TestBench.Drivers.Rigs;
using TestBench.Engine;
using TestBench.Engine.Systems;
using TestBench.Reports.Record;
using TestBench.Tests.Support;

namespace TestBench.Tests.Runner;

internal sealed class InputLimitTests
{
    private const string Outline = "Feature: f\nScenario Outline: s\n";
    private const string Judged = "\nWhen the device runs psk-tcm/encode\nThen the output equals the reference's";

    private static IEnumerable<TestCaseData> Features => new Dictionary<string, string>
    {
        ["at most 2 MiB"] = Outline + Lines("# comment", 300_000),
        ["at most 20000 scenarios"] = Outline + "Given <n>\nExamples:\n| n |\n" + Lines("| 1 |", 20_001),
        ["at most 1000 steps"] = Outline + Lines("Given x", 1001),
        ["at most 500000 steps"] = Outline + Lines("Given x", 1000) + "Examples:\n| n |\n" + Lines("| 1 |", 501),
        ["at most 100000 letters"] = Outline + "Given the data bits " + new string('1', 100_000),
        ["at most 16 MiB"] = $"{Outline}Given {Lines("<n>", 9000).Replace("\n", "")}\nExamples:\n| n |\n| {new string('1', 9000)} |",
        ["a.feature:6: a table row must end with"] = Outline + "Given <n>\nExamples:\n| n |\n| 1 | \\",
        ["two columns are named 'n'"] = Outline + "Given <n>\nExamples:\n| n | n |\n| 1 | 2 |",
    }.Select(each => new TestCaseData(each.Value, each.Key).SetArgDisplayNames(each.Key));

    [TestCaseSource(nameof(Features))]
    public void A_feature_beyond_a_limit_is_refused_by_name(string text, string cause)
    {
        using var scratch = new ScratchFolder();
        Assert.That(
            () => Scenarios.Of(scratch.Write("a.feature", text)),
            Throws.TypeOf<InputException>().With.Message.Contains(cause).And.Message.Contains("a.feature"));
    }

    [Test]
    public void A_file_without_end_is_refused() => Assert.That(
        () => Rig.Load("/dev/zero", BuiltInSystems.Catalog),
        Throws.TypeOf<InputException>().With.Message.Contains("at most 1 MiB"));

    [TestCase("Given the data bits 0101, repeated 100000000 times", "more than one trial can hold")]
    [TestCase("Given 30000000 random data bits", "more than one trial can hold")]
    [TestCase("Given the test is run 2000000 times\nAnd 8 random data bits", "at most 1000000 times")]
    [TestCase("Given the test is run 1000000 times\nAnd 1000000 random data bits", "more than a scenario may have")]
    public void Counts_beyond_a_limit_are_refused(string given, string cause)
    {
        var result = Scenarios.RunSteps(given + Judged);
        Assert.That(result.Verdict, Is.EqualTo(Verdict.Error));
        Assert.That(result.Message, Does.Contain(cause));
    }

    private static string Lines(string line, int count) => string.Concat(Enumerable.Repeat($"{line}\n", count));
}
