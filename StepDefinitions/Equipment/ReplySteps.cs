using System.Text.RegularExpressions;
using TestBench.Drivers;
using TestBench.Drivers.Instruments.Consoles;
using TestBench.Engine.Measurements;
using TestBench.StepDefinitions.Equipment.Blocks;

namespace TestBench.StepDefinitions.Equipment;

/// <summary>The reply to the latest command: its words, its bytes and its numbers.</summary>
[Binding]
internal sealed class ReplySteps(Bench bench)
{
    private const string Text = "\"(.*)\"";
    private const string InUnit = @"(?:, in (\S+),)?";
    private const string KeepsReply = $"its reply is kept as {Quoted}";
    private const string KeepsNumber = $"the number after {Text} is kept as {Quoted}";
    private const int MostBytesOfNumber = 6;

    private static readonly TimeSpan PatternPatience = TimeSpan.FromSeconds(2);

    /// <summary>OK, or another word that ends replies, counts only where it ends this one: not in "LINK OK" or "NOK".</summary>
    [Then($"its reply contains {Text}")]
    public void Contains(string text)
    {
        var wanted = Wanted(text);
        Expect(refusal => refusal.Contains(wanted(), StringComparison.Ordinal));
        Holds($"contains \"{text}\"", reply => reply.EndWords.Contains(wanted())
            ? reply.EndWord == wanted()
            : reply.Text.Contains(wanted(), StringComparison.Ordinal));
    }

    [Then($"its reply does not contain {Text}")]
    public void Lacks(string text)
    {
        var wanted = Wanted(text);
        Holds($"lacks \"{text}\"", reply => reply.Lines.Count > 0 && !reply.Text.Contains(wanted(), StringComparison.Ordinal));
    }

    [Then($"its reply is {Text}")]
    public void Is(string text)
    {
        var wanted = Wanted(text);
        Expect(refusal => refusal == wanted());
        Holds($"is \"{text}\"", reply => reply.Text == wanted() || string.Join('\n', reply.Body) == wanted());
    }

    [Then($"its reply matches {Text}")]
    public void Matches(string pattern)
    {
        var expression = Compile(pattern);
        Guard.That(!expression.IsMatch(""), "this pattern matches an empty text, and so may match any");
        Expect(expression.IsMatch);
        Holds($"matches \"{pattern}\"", reply => expression.IsMatch(reply.Text));
    }

    /// <summary>?? stands for any byte.</summary>
    [Then("its reply (is|contains|begins with) the bytes (.+)")]
    public void HasBytes(string relation, string bytes)
    {
        string digits = bytes.Replace(" ", "", StringComparison.Ordinal);
        Command.OfHex(digits.Replace("??", "00", StringComparison.Ordinal));
        string row = string.Join(' ', digits.ToUpperInvariant().Replace('?', '.').Chunk(2).Select(pair => new string(pair)));
        var expression = Compile(relation switch { "is" => $"^{row}$", "contains" => $"(^| ){row}", _ => $"^{row}" });
        Holds($"{relation} the bytes {bytes}", reply => expression.IsMatch(Command.Spell(BytesOf(reply))));
    }

    [Then($"the number after {Text}{InUnit} is {BoundsWithUnit}")]
    public void NumberAfter(string label, string unit, string limit) =>
        JudgeNumber(_ => $"number after \"{label}\"", unit, limit, reply => ReplyNumbers.After(label, reply));

    [Then($"its reply{InUnit} is {BoundsWithUnit}")]
    public void WholeNumber(string unit, string limit) =>
        JudgeNumber(subject => $"reply to \"{subject}\"", unit, limit, ReplyNumbers.Whole);

    /// <summary>Bytes are counted from 0.</summary>
    [Then($"bytes {Number} to {Number} of its reply, (high|low) byte first and (signed|unsigned), are {Bounds}")]
    public void NumberInBytes(int first, int last, string order, string sign, Limit limit)
    {
        int count = last - first + 1;
        Guard.That(count is > 0 and <= MostBytesOfNumber, $"a number has 1 to {MostBytesOfNumber} bytes");
        bench.SetUpOf<ExpectedTexts>();
        bench.Judge.Worst($"bytes {first} to {last} of the reply", "", limit, trial =>
        {
            var latest = trial.Observations.Get<LatestReply>();
            byte[] bytes = BytesOf(latest.Reply);
            if (last >= bytes.Length)
            {
                return Reading.Missing(latest.Shown);
            }

            var value = new System.Numerics.BigInteger(bytes.AsSpan(first, count), sign == "unsigned", order == "high");
            return Reading.Exact((double)value, latest.Shown);
        });
    }

    [Given(KeepsReply)]
    [When(KeepsReply)]
    [Then(KeepsReply)]
    public void KeepReply(string name) => Keep(name, reply => reply.Body is [var line] ? line : null, "is not one line");

    [Given(KeepsNumber)]
    [When(KeepsNumber)]
    [Then(KeepsNumber)]
    public void KeepNumber(string label, string name) =>
        Keep(name, reply => ReplyNumbers.After(label, reply)?.Digits, $"has no number after \"{label}\"");

    private static byte[] BytesOf(Reply reply) =>
        reply.Bytes ?? throw new InputException("the latest command was text, and so is its reply; send bytes to judge bytes");

    private static Regex Compile(string pattern)
    {
        try
        {
            return new Regex(pattern, RegexOptions.Multiline | RegexOptions.CultureInvariant, PatternPatience);
        }
        catch (RegexParseException e)
        {
            throw new InputException($"'{pattern}' is no regular expression: {e.Error}", e);
        }
    }

    private Func<string> Wanted(string text)
    {
        Guard.That(text.Trim().Length > 0, "every reply holds an empty text");
        var kept = KeptValues.Of(bench);
        return () => kept.Fill(text);
    }

    private void Expect(Func<string, bool> test) => bench.SetUpOf<ExpectedTexts>().Tests.Add(test);

    private void Holds(string claim, Func<Reply, bool> test)
    {
        bench.SetUpOf<ExpectedTexts>();
        bench.Judge.WorstOfEach(trial =>
        {
            var latest = trial.Observations.Get<LatestReply>();
            var reading = Reading.Exact(test(latest.Reply) ? 1 : 0, latest.Shown);
            return [new Figure($"reply to \"{latest.Subject}\" {claim}", "", Limit.Exactly(1), reading)];
        });
    }

    private void JudgeNumber(Func<string, string> nameFor, string unit, string limit, Func<Reply, FoundNumber?> find)
    {
        bench.SetUpOf<ExpectedTexts>();
        var value = new ReportedValue("the number in the reply", unit, limit);
        bench.Judge.WorstOfEach(trial =>
        {
            var latest = trial.Observations.Get<LatestReply>();
            var figure = find(latest.Reply) is { } found ? value.Judged(found.Quantity) : value.Missing(latest.Shown);
            double doubt = Math.Abs(figure.Reading.Value) * latest.Reply.RelativeUncertainty;
            var exact = figure.Reading;
            var reading = doubt > 0 ? Reading.Of(new Estimate(exact.Value, doubt), exact.Detail) : exact;
            return [figure with { Name = nameFor(latest.Subject), Reading = reading }];
        });
    }

    private void Keep(string name, Func<Reply, string?> find, string otherwise)
    {
        bench.SetUpOf<ExpectedTexts>();
        var kept = KeptValues.Of(bench);
        kept.Keep(name, null);

        // Not an action, which would go on after a refusal and keep a value of the reply before.
        bench.Observe(role: Role.Measurement, work: (trial, _) =>
        {
            var latest = trial.Observations.Get<LatestReply>();
            kept.Keep(name, find(latest.Reply) ?? throw new WrongAnswerException($"{latest.Shown}, which {otherwise}"));
            return latest;
        });
    }
}
