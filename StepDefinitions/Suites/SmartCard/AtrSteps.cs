using TestBench.Drivers;
using TestBench.Drivers.Instruments.SmartCards;
using TestBench.Engine.Cards;

namespace TestBench.StepDefinitions.Suites.SmartCard;

/// <summary>The answer to reset.</summary>
[Binding]
[Scope(Tag = "smart-card")]
internal sealed class AtrSteps(Bench bench)
{
    [Then("its answer is whole: TS is 3B or 3F, the length is as announced and at most 33 bytes, and TCK is right")]
    public void Frame() => JudgeRules(
        "broken rules of the frame", AnswerOf, answer => answer is AnswerToReset atr ? atr.FrameProblems() : answer.Problems);

    [Then($"the codes of Fi and Di in TA1 are among those of {Quoted}")]
    public void RateCodes(string vector)
    {
        var rows = bench.Golden(vector).Table().Rows;
        IEnumerable<string> Unlisted(string factor, int code) =>
            rows.Any(row => row.Integer("code") == code && row[factor] != "") ? [] : [$"the code {code} of {factor} is reserved"];

        JudgeRules(
            "reserved codes in TA1", AtrOf, atr => [.. Unlisted("Fi", atr.RateCode >> 4), .. Unlisted("Di", atr.RateCode & 15)]);
    }

    [Then("WI is not 0, IFSC is from 1 to 254, and BWI is at most 9")]
    public void Parameters() => JudgeRules("reserved values of parameters", AtrOf, atr => atr.ParameterProblems());

    [Then("the protocols are named in ascending order, and TD1 does not name T=15")]
    public void Order() => JudgeRules("broken rules of order", AtrOf, AtrRules.OrderProblems);

    [Then("a class indicator, if there is one, names at least one class of supply")]
    public void Classes() => JudgeRules("empty class indicators", AtrOf, AtrRules.ClassProblems);

    [Then("historical bytes that begin with 00 or 80 are whole compact TLV objects, and after 00 three bytes of status end them")]
    public void History() =>
        JudgeRules("broken rules of the historical bytes", Whole, answer => AtrRules.HistoryProblems(answer.HistoricalBytes));

    [Then($"the card gives {Bounds} different answers")]
    public void Steady(Limit limit) => bench.Judge.Pooled(
        () => new SortedSet<string>(StringComparer.Ordinal),
        (seen, trial) => seen.Add(Convert.ToHexString(Whole(trial).Bytes)),
        seen => [new Figure("different answers", "", limit, Reading.Exact(seen.Count, string.Join(", ", seen.Take(3))))]);

    private static ResetAnswer AnswerOf(Trial trial)
    {
        var answer = trial.Answer.Message;
        byte[] bytes = answer["bytes"].Bytes();
        return answer["kind"].OneOf("ATR", "ATS", "CIP", CardFunctionNames.ReadersAtr) switch
        {
            "ATR" => new AnswerToReset(bytes),
            "ATS" => new AnswerToSelect(bytes),
            "CIP" => new InterfaceParameters(bytes),
            _ => throw new NotTestedException("this ATR has the form that a PC/SC reader makes up for a contactless card"),
        };
    }

    // In an answer that is not whole, no byte is sure to be what its place says.
    private static ResetAnswer Whole(Trial trial)
    {
        var answer = AnswerOf(trial);
        string? problem = (answer is AnswerToReset atr ? atr.FrameProblems() : answer.Problems).FirstOrDefault();
        return problem is null ? answer : throw new WrongAnswerException($"{Spell(answer)} cannot be read: {problem}");
    }

    private static AnswerToReset AtrOf(Trial trial) => Whole(trial) as AnswerToReset
        ?? throw new NotTestedException($"only an ATR has interface bytes, and this card gives the {AnswerOf(trial).Kind}");

    private static string Spell(ResetAnswer answer) => $"{answer.Kind} {Wording.Start(Convert.ToHexString(answer.Bytes))}";

    private void JudgeRules<T>(string name, Func<Trial, T> read, Func<T, IEnumerable<string>> problemsOf)
        where T : ResetAnswer => bench.Judge.Worst(name, "", Limit.AtMost(0), trial =>
        {
            var answer = read(trial);
            string[] problems = [.. problemsOf(answer)];
            return Reading.Exact(problems.Length, string.Join("; ", problems.Prepend(Spell(answer))));
        });
}
