using TestBench.Runner.Execution;

namespace TestBench.Tests.Runner;

internal sealed class RepeatCommandTests
{
    [TestCase(@"C:\lab\rig.json", @"C:\lab\rig.json")]
    [TestCase(@"C:\R&D lab\Bob's.json", "\"C:\\R&D lab\\Bob's.json\"")]
    [TestCase(@"C:\my lab\", "\"C:\\my lab\\\\\"")]
    [TestCase(@"a\%OS%.json", "\"a\\\\\"^%\"OS\"^%\".json\"")]
    public void A_path_is_quoted_for_cmd(string path, string quoted) =>
        Assert.That(RepeatCommand.QuoteForCmd(path), Is.EqualTo(quoted));

    [Test]
    public void A_backslash_is_quoted_for_a_Unix_shell() =>
        Assert.That(RepeatCommand.QuoteForUnix(@"Bob's\rig"), Is.EqualTo(@"'Bob'\''s\rig'"));
}
