using TestBench.Farm;
using TestBench.Reports.Record;

namespace TestBench.Tests.Farm;

internal sealed class LedgerTests
{
    // Each result is a seat, a verdict, and + for a job that had been handed out before.
    [TestCase("0 Pass, 1 Pass+", "Pass")]
    [TestCase("0 Fail, 1 Pass+", "Fail")]
    [TestCase("1 Pass+, 0 Fail", "Fail")]
    [TestCase("1 Pass+, 0 Error", "Error")]
    [TestCase("1 Inconclusive+, 0 Pass", "Inconclusive")]
    [TestCase("1 Pass+", "Pass")]
    [TestCase("0 Pass, 1 Fail+, 2 Fail+", "Pass Fail")]
    [TestCase("0 NotTested, 0 NotTested+, 2 Pass", "Pass")]
    [TestCase("0 NotTested, 1 NotTested, 2 NotTested", "NotTested")]
    [TestCase("0 NotTested, 2 NotTested", "NotTested", TestName = "A lost worker need not be asked if its like has declined")]
    [TestCase("0 NotTested, 1 NotTested", "", TestName = "A scenario stays open if a lost worker might have tested it")]
    public void What_counts(string results, string expected)
    {
        List<Verdict> recorded = [];
        var ledger = new Ledger(["s"], seats: 0b111, result => recorded.Add(result.Record.Verdict));
        foreach (string[] words in results.Split(", ").Select(result => result.Split(' ')))
        {
            ledger.Receive(Result(words[0][0] - '0', Enum.Parse<Verdict>(words[1].TrimEnd('+')), again: words[1].EndsWith('+')));
        }

        ledger.Close(seat => seat == 2 ? 0b100UL : 0b011);
        Assert.That(string.Join(' ', recorded), Is.EqualTo(expected));
    }

    private static JobResult Result(int seat, Verdict verdict, bool again) =>
        new(new Job("s", 0b111), seat, again, new ScenarioRecord
        {
            Id = "s",
            Suite = "",
            Feature = "",
            Name = "",
            File = "",
            Line = 1,
            Requirements = [],
            Verdict = verdict,
            Started = default,
            DurationSeconds = 0,
            Repeat = "",
        }, []);
}
