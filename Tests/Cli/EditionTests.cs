using TestBench.Reports.Folder;
using TestBench.Tests.Support;

namespace TestBench.Tests.Cli;

internal sealed class EditionTests
{
    [Test]
    public void A_copy_of_released_files_is_edition_1_and_can_be_compared_with_the_next()
    {
        using var scratch = new ScratchFolder();
        string copy = Repository.PathOf("Tests/Fixtures/edition-1/TdmaSubslots");

        string first = scratch.TestBench("run", copy, "--out", "first").Succeeded().Output;
        scratch.TestBench("run", "tdma-subslots", "--out", "second").Succeeded();

        Assert.That(first, Does.Not.Contain("edited").And.Not.Contain("IN PART"));
        Assert.That(RunFolder.Read(scratch.PathOf("first")).Header.Suites.Single().Edition, Is.EqualTo(1));
        Assert.That(File.ReadAllText(scratch.PathOf("second/report.html")), Does.Contain("terminals, edition 2"));
        Assert.That(scratch.TestBench("compare", "first", "second").Succeeded().Output, Does.Contain("edition 1 → 2"));
        Assert.That(scratch.TestBench("compare", "second", "first").ExitCode, Is.EqualTo(1), "going back loses coverage");
    }
}
