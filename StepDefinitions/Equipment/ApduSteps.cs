using TestBench.Drivers;
using TestBench.Drivers.Instruments.SmartCards;
using TestBench.Engine.Cards;
using TestBench.Runner.Specifications;

namespace TestBench.StepDefinitions.Equipment;

/// <summary>An IC card in any reader that carries APDUs. The card is the device under test.</summary>
[Binding]
internal sealed class ApduSteps(Bench bench)
{
    private const string Bytes = $"({BytePattern.Syntax})";
    private const string Sent = $"the card is sent the APDU {Bytes}(?:{PlainCredentials.Waiver})?";
    private const string Word = "[0-9A-Fa-f?]{2} ?[0-9A-Fa-f?]{2}";
    private const string Name = @"""([\w-]+)""";

    [Given("the card is reset")]
    [When("the card is reset")]
    public void Reset() => bench.Observe(CardDialogue.Reset);

    [Given(Sent)]
    [When(Sent)]
    public void Send(string bytes) => Exchange(bytes, hidesResponse: false);

    [Given($"{Sent}, and its response is secret")]
    [When($"{Sent}, and its response is secret")]
    public void SendForSecret(string bytes) => Exchange(bytes, hidesResponse: true);

    [Given($"the response data is kept as {Name}")]
    [When($"the response data is kept as {Name}")]
    [Then($"the response data is kept as {Name}")]
    public void Keep(string name) => KeepPart(name, least: 1, data => data);

    [Given($"bytes {Number} to {Number} of the response data are kept as {Name}")]
    [When($"bytes {Number} to {Number} of the response data are kept as {Name}")]
    [Then($"bytes {Number} to {Number} of the response data are kept as {Name}")]
    public void KeepRange(int first, int last, string name)
    {
        Guard.That(first >= 1 && last >= first, "bytes are counted from 1, and the first comes before the last");
        KeepPart(name, least: last, data => data[(first - 1)..last]);
    }

    [Then("the answer to reset is well formed")]
    public void WellFormed() => bench.Judge.Worst("broken rules of the answer to reset", "", Limit.AtMost(0), trial =>
    {
        var card = Card(trial);
        string detail = string.Join("; ", card.Answer.Problems.Prepend($"{card.Answer.Kind} {card.Guarded(card.Answer.Bytes)}"));
        return Reading.Exact(card.Answer.Problems.Count, detail);
    });

    [Then($"the answer to reset is {Bytes}")]
    public void AnswerIs(string pattern) =>
        JudgeBytes($"answer to reset is {pattern}", pattern, card => card.Guarded(card.Answer.Bytes));

    [Then($"its historical bytes are {Bytes}")]
    public void HistoryIs(string pattern) =>
        JudgeBytes($"historical bytes are {pattern}", pattern, card => card.Guarded(card.Answer.HistoricalBytes));

    [Then($"the card offers T={Number}")]
    public void Offers(int protocol) => bench.Judge.WorstOfEach(trial =>
    {
        var answer = Card(trial).Answer as AnswerToReset
            ?? throw new NotTestedException($"only an ATR offers protocols, and this reader gives the {Card(trial).Answer.Kind}");
        string offered = $"it offers T={string.Join(" and T=", answer.Protocols)}";
        return [Holds($"card offers T={protocol}", answer.Protocols.Contains(protocol), offered)];
    });

    [Then($"the status word is ({Word}(?:(?:,| or) {Word})*)")]
    public void StatusIs(string words)
    {
        var allowed = words.Replace(" or ", ",", StringComparison.Ordinal).Split(',')
            .Select(word => new BytePattern(word)).ToList();
        bench.Judge.WorstOfEach(trial =>
        {
            var card = Card(trial);
            int status = card.Response.StatusWord;
            bool fits = allowed.Any(word => card.Matches(word, [(byte)(status >> 8), (byte)status]));
            return [Holds($"status word is {words}", fits, $"got {status:X4}", allowed.Any(word => word.HasOnlyWildcards))];
        });
    }

    [Then($"the response data is {Bytes}")]
    public void DataIs(string pattern) => JudgeBytes($"response data is {pattern}", pattern, card => card.Data);

    [Then($"the response data contains {Bytes}")]
    public void DataContains(string pattern) =>
        JudgeBytes($"response data contains {pattern}", $"*{pattern}*", card => card.Data);

    /// <summary>A card that gives no data has not given other data.</summary>
    [Then($"the response data differs from {Bytes}")]
    public void DataDiffers(string pattern)
    {
        var unwanted = Declare(pattern);
        bench.Judge.WorstOfEach(trial =>
        {
            var card = Card(trial);
            bool differs = card.Data.Bytes.Length > 0 && !card.Matches(unwanted, card.Data.Bytes);
            return [Holds($"response data differs from {pattern}", differs, Got(card.Data))];
        });
    }

    [Then($"the response data has {Bounds} bytes")]
    public void DataLength(Limit limit) =>
        bench.Judge.Worst("response data", "bytes", limit, trial => Reading.Exact(Card(trial).Data.Bytes.Length));

    /// <summary>The clock also sees the reader and the computer, so a card fails only by more than the rig's latency.</summary>
    [Then($"the card responds within {Number} ms")]
    public void ResponseTime(double time) => bench.Judge.Worst("time of the exchange", "ms", Limit.AtMost(time), trial =>
    {
        var response = Card(trial).Response;
        double timeMs = response.Time.TotalMilliseconds;
        const string Method = "upper bound: includes the reader and the computer";
        return new Reading(timeMs, new Uncertainty(response.LeastTime.TotalMilliseconds, timeMs, Method));
    });

    private static CardDialogue Card(Trial trial) => trial.Observations.Get<CardDialogue>();

    private static Figure Holds(string claim, bool holds, string detail, bool cannotFail = false)
    {
        var reading = Reading.Exact(holds ? 1 : 0, detail) with { Possible = Limit.Between(cannotFail ? 1 : 0, 1) };
        return new Figure(Wording.Start(claim, letters: 80), "", Limit.Exactly(1), reading);
    }

    private static string Got(CardBytes actual) => $"got {Wording.Start($"{actual}")}";

    private void Exchange(string bytes, bool hidesResponse)
    {
        var apdu = new BytePattern(bytes);
        Guard.That(!apdu.HasWildcards, "an APDU that is sent cannot have wildcards");
        bench.Observe((trial, scope) => CardDialogue.Of(trial, scope).Send(apdu, hidesResponse, trial, scope));
    }

    private void KeepPart(string name, int least, Func<byte[], byte[]> partOf) => bench.Observe((trial, scope) =>
    {
        var card = Card(trial);
        byte[] data = card.Response.Data;
        return data.Length >= least
            ? card.Keeping(name, partOf(data), scope)
            : throw new WrongAnswerException($"the response has {data.Length} bytes of data, too few to keep as '{name}'");
    });

    private BytePattern Declare(string text)
    {
        var pattern = new BytePattern(text);
        if (pattern.Names.Any())
        {
            bench.Observe((trial, scope) => Card(trial).ComparedWith(pattern, scope));
        }

        return pattern;
    }

    private void JudgeBytes(string claim, string text, Func<CardDialogue, CardBytes> actualOf)
    {
        var pattern = Declare(text);

        // "?? ??" still fixes a length.
        bool cannotFail = text.All(letter => letter is '*' or ' ');
        bench.Judge.WorstOfEach(trial =>
        {
            var card = Card(trial);
            var actual = actualOf(card);
            return [Holds(claim, card.Matches(pattern, actual.Bytes), Got(actual), cannotFail)];
        });
    }
}
