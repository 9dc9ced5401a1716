using System.Text.Json;
using System.Text.Json.Nodes;
using TestBench.Engine.SignalFiles;
using TestBench.Runner.Limits;

namespace TestBench.StepDefinitions.Shared;

/// <summary>Fields of a JSON answer, named by a path such as <c>channels[2].width</c>.</summary>
[Binding]
internal sealed class MessageSteps(Bench bench)
{
    [Then(@"the answer is ([\[{].*)")]
    [Then("the answer is:")]
    public void AnswerIs(string json)
    {
        var expected = new MessageStream(Expected(json, "the expected answer"));
        bench.Judge.Agreement(_ => expected);
    }

    [Then($$"""the answer's {{Quoted}} is ([\[{"].*|true|false|null|-?\d+)""")]
    public void FieldIs(string path, string json)
    {
        var expected = Expected(json, "the expected value");
        bench.Judge.Worst($"differences in {path}", "fields", Limit.AtMost(0), trial =>
        {
            var field = At(trial, path);
            return field.IsAbsent
                ? Reading.Exact(1, $"the answer has no {path}")
                : MessageDifferences.Count(expected, field.Json, path);
        });
    }

    /// <summary>The field holds a number, or a text such as "120 mA".</summary>
    [Then($@"the answer's {Quoted}(?:, in (\S+),)? is {BoundsWithUnit}")]
    public void FieldWithin(string path, string unit, string limit)
    {
        var value = new ReportedValue(path, unit, limit);
        bench.Judge.WorstOfEach(trial => [value.Judged(QuantityIn(At(trial, path)))]);
    }

    [Then($"the answer's {Quoted} holds {Bounds} entr(?:y|ies)")]
    public void FieldCount(string path, Limit limit) => bench.Judge.Worst($"entries in {path}", "", limit, trial =>
    {
        var list = At(trial, path);
        return Reading.Exact(list.Items().Length, $"{path} is {list}") with { Possible = Limit.AtLeast(0) };
    });

    private static JsonNode? Expected(string json, string name)
    {
        var expected = StreamFile.ParseJson(json, name);
        Guard.That(expected is not JsonObject { Count: 0 }, $"{name} has no field; a device may add its own, so any would pass");
        return expected;
    }

    private static Quantity QuantityIn(Message field)
    {
        if (field.Json?.GetValueKind() != JsonValueKind.String)
        {
            return new Quantity(field.Number(), "");
        }

        try
        {
            return Quantity.Parse(field.Text());
        }
        catch (InputException)
        {
            throw field.Mismatch("a number, or a text such as \"3.3 V\"");
        }
    }

    private static Message At(Trial trial, string path)
    {
        var place = trial.Answer.Message;
        foreach (string part in path.Split(['.', '[', ']'], StringSplitOptions.RemoveEmptyEntries))
        {
            bool isIndex = int.TryParse(part, out int index) && index >= 0;
            place = isIndex ? place[index] : place[part];
        }

        return place;
    }
}
