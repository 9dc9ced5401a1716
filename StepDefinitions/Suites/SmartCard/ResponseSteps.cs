using TestBench.Drivers;
using TestBench.Engine.Cards;

namespace TestBench.StepDefinitions.Suites.SmartCard;

/// <summary>The responses to commands, by whichever protocol they came.</summary>
[Binding]
[Scope(Tag = "smart-card")]
internal sealed class ResponseSteps(Bench bench)
{
    private const int NoDiagnosis = 0x6F00;

    [Then("every response ends in a status word from 6100 to 6FFF or 9000 to 9FFF, and has no data if that is 6400 to 6FFF")]
    public void Status() => JudgeEach("malformed responses", ResponseRules.StatusProblems);

    [Then("no response is longer than Le allows, and the bytes that 61xx or 6Cxx announces are there to be had")]
    public void Lengths() => JudgeEach("responses of a wrong length", ResponseRules.LengthProblems);

    [Then("no response reports a failure of memory, 65xx")]
    public void Memory() => JudgeEach(
        "failures of memory", exchange => exchange.StatusWord >> 8 == 0x65 ? [$"{exchange.Pairs[^1]}"] : []);

    [Then("some status word is another than 6F00, which gives no diagnosis")]
    public void Diagnosis() => bench.Judge.Worst("responses with a diagnosis", "", Limit.AtLeast(1), trial =>
    {
        var exchanges = Replay.ExchangesOf(trial);
        return Reading.Exact(exchanges.Count(exchange => exchange.StatusWord != NoDiagnosis), StatusWordsOf(exchanges));
    });

    [Then($"the card refuses command {Number} with a checking error, which is named from {Quoted}")]
    public void Refuses(int number, string vector)
    {
        var names = bench.Golden(vector).Table().Rows;
        bench.Judge.Worst("refusals", "", Limit.Exactly(1), trial =>
        {
            var exchange = Numbered(number, trial);
            string? name = names.FirstOrDefault(row => row["word"] == $"SW {exchange.StatusWord:X4}")?["meaning"];
            bool isRefused = ResponseRules.IsRefusal(exchange.StatusWord) && exchange.Data.Length == 0;
            return Reading.Exact(isRefused ? 1 : 0, $"got {Wording.Start(exchange.Outcome)}{(name is null ? "" : $": {name}")}");
        });
    }

    [Then($"it answers command {Number} as it did command {Number}")]
    public void Alike(int later, int earlier) => bench.Judge.Worst("changed responses", "", Limit.AtMost(0), trial =>
        Changes([Numbered(earlier, trial), Numbered(later, trial)]));

    [Then("it answers all the commands alike")]
    public void AllAlike() =>
        bench.Judge.Worst("changed responses", "", Limit.AtMost(0), trial => Changes(Replay.ExchangesOf(trial)));

    [Then("the card completes at least one of the commands with data, or else this is not tested")]
    public void GivesData() => bench.Judge.Worst("commands that bring data", "", Limit.AtLeast(1), trial =>
    {
        var exchanges = Replay.ExchangesOf(trial);
        int count = exchanges.Count(exchange => exchange.Data.Length > 0);
        return count == 0
            ? throw new NotTestedException($"the card gives data for none of these commands ({StatusWordsOf(exchanges)})")
            : Reading.Exact(count, StatusWordsOf(exchanges));
    });

    [Then("data that begins with the tag 62, 64 or 6F is BER-TLV whose lengths add up")]
    public void Templates() => JudgeEach("malformed templates", ResponseRules.TemplateProblems);

    private static string StatusWordsOf(IEnumerable<ApduExchange> exchanges) =>
        $"got {Wording.Start(string.Join(", ", exchanges.Select(exchange => $"{exchange.StatusWord:X4}")))}";

    private static ApduExchange Numbered(int number, Trial trial) => Replay.ExchangesOf(trial).ElementAtOrDefault(number - 1)
        ?? throw new InputException($"the reader has sent no command {number}");

    private static Reading Changes(IReadOnlyList<ApduExchange> exchanges)
    {
        Guard.That(exchanges.Count > 1, "it takes two commands to compare their responses");
        string first = exchanges[0].Outcome;
        string[] others = [.. exchanges.Select(exchange => exchange.Outcome).Where(outcome => outcome != first)];
        string change = others is [var other, ..] ? $", and later {Wording.Start(other)}" : "";
        return Reading.Exact(others.Length, $"got {Wording.Start(first)}{change}");
    }

    private void JudgeEach(string name, Func<ApduExchange, IEnumerable<string>> problemsOf) =>
        bench.Judge.Worst(name, "", Limit.AtMost(0), trial =>
        {
            var exchanges = Replay.ExchangesOf(trial);
            Guard.That(exchanges.Count > 0, "the reader has sent no command");
            string[] problems = [.. exchanges.SelectMany(problemsOf)];
            return Reading.Exact(problems.Length, problems is [var first, ..] ? Wording.Start(first, letters: 240) : null);
        });
}
