using System.Text;
using TestBench.Engine;
using TestBench.Engine.Statistics;
using TestBench.Reports.Record;
using TestBench.Tests.Support;

namespace TestBench.Tests.Runner;

internal sealed class FeatureReaderTests
{
    private const string Clean = """
        @psk-tcm
        Feature: Größe
          Basis: ours

          Background:
            Given 64 random data bits

          @X-1
          Scenario Outline: Encodes
            When the device runs psk-tcm/encode with M=<M>
            Then the output holds 32 ± 0.5 symbols

            Examples:
              | M |
              | 8 |
        """;

    private static IEnumerable<TestCaseData> SavedForms => new Dictionary<string, byte[]>
    {
        ["BOM"] = [.. Encoding.UTF8.Preamble, .. Encoding.UTF8.GetBytes(Clean)],
        ["UTF-16 LE"] = [.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(Clean)],
        ["UTF-16 BE"] = [.. Encoding.BigEndianUnicode.Preamble, .. Encoding.BigEndianUnicode.GetBytes(Clean)],
        ["CRLF"] = Encoding.UTF8.GetBytes(Clean.ReplaceLineEndings("\r\n")),
        ["CR"] = Encoding.UTF8.GetBytes(Clean.ReplaceLineEndings("\r")),
        ["tabs and no-break spaces"] = Encoding.UTF8.GetBytes(Clean.Replace("  ", "\t").Replace("64 ", "64\u00A0")),
        ["decimal comma"] = Encoding.UTF8.GetBytes(Clean.Replace("0.5", "0,5")),
    }.Select(form => new TestCaseData(form.Value).SetArgDisplayNames(form.Key));

    [TestCaseSource(nameof(SavedForms))]
    public void A_file_as_people_save_it_gives_the_clean_files_result(byte[] content)
    {
        using var scratch = new ScratchFolder();
        var (clean, saved) = (Run(scratch.Write("clean.feature", Clean)), Run(scratch.Write("saved.feature", content)));
        Assert.That(saved, Is.EqualTo(clean));
        Assert.That(saved.Verdict, Is.EqualTo(Verdict.Pass));

        static (string Id, Verdict Verdict, Limit Limit) Run(string path) =>
            Scenarios.Run(Scenarios.Of(path)).Select(r => (r.Id, r.Verdict, r.Measurements().Single().Limit)).Single();
    }

    [TestCase("Feature: Größe", "Featur: Größe", "a.feature:2")]
    [TestCase("    When the", "    Wehn the", "a.feature:10")]
    [TestCase("    Then the", "    Than the", "a.feature:11")]
    [TestCase("Basis: ours", "Basis: ours\n# comment\nmore", "no description after a comment")]
    [TestCase("      | 8 |", "", "a.feature:13: these examples have no row")]
    [TestCase("      | 8 |", "      | 8 | 9 |", "a.feature:15")]
    [TestCase("      | 8 |", "      | 8 |\n      | 8 |", "make one differ")]
    public void What_Gherkin_would_leave_untested_is_refused(string good, string bad, string message)
    {
        using var scratch = new ScratchFolder();
        string path = scratch.Write("a.feature", Clean.Replace(good, bad));
        Assert.That(() => Scenarios.Of(path), Throws.TypeOf<InputException>().With.Message.Contains(message));
    }

    [Test]
    public void A_damaged_file_is_read_or_refused_by_name()
    {
        using var scratch = new ScratchFolder();
        var random = new SeededRandom(1);
        int refused = 0;
        for (int i = 0; i < 300; i++)
        {
            byte[] damaged = Encoding.UTF8.GetBytes(Clean)[..random.Next(Clean.Length)];
            damaged = [.. damaged.Select(value => random.Next(100) == 0 ? (byte)random.Next(256) : value)];
            try
            {
                Assert.That(Scenarios.Of(scratch.Write("a.feature", damaged)), Is.Not.Empty);
            }
            catch (InputException e)
            {
                Assert.That(e.Message, Does.Contain("a.feature"));
                refused++;
            }
        }

        Assert.That(refused, Is.GreaterThan(100));
    }
}
