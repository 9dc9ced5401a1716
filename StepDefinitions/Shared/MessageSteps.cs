using System.Text.Json.Nodes;
using TestBench.Engine.SignalFiles;

namespace TestBench.StepDefinitions.Shared;

/// <summary>Fields of a JSON answer, named by a path such as <c>channels[2].width</c>.</summary>
[Binding]
internal sealed class MessageSteps(Bench bench)
{
    [Then(@"the answer is ([\[{].*)")]
    [Then("the answer is:")]
    public void AnswerIs(string json) => bench.MeasureAgreement(_ => new MessageStream(Expected(json, "the expected answer")));

    [Then($$"""the answer's {{Quoted}} is ([\[{"].*|true|false|null|-?\d+)""")]
    public void FieldIs(string path, string json)
    {
        var expected = Expected(json, "the expected value");
        bench.MeasureWorst(
            $"differences in {path}", "fields", Limit.AtMost(0), trial => At(trial, path) is { IsAbsent: false } field
            ? MessageDifferences.Count(expected, field.Json, path)
            : (1, $"the answer has no {path}"));
    }

    [Then($"the answer's {Quoted} is {Bounds}(?: (\\S+))?")]
    public void FieldWithin(string path, Limit limit, string unit) =>
        bench.MeasureWorst(path, unit, limit, trial => (At(trial, path).Number(), null));

    [Then($"the answer's {Quoted} holds {Bounds} entr(?:y|ies)")]
    public void FieldCount(string path, Limit limit) =>
        bench.MeasureWorst(
            $"entries in {path}", "", limit, trial => (At(trial, path).Items().Length, $"{path} is {At(trial, path)}"));

    private static JsonNode? Expected(string json, string name) => StreamFile.ParseJson(json, name) switch
    {
        JsonObject { Count: 0 } => throw new InputException($"{name} has no field; a device may add its own, so any would pass"),
        var expected => expected,
    };

    private static Message At(Trial trial, string path) => path.Split(['.', '[', ']'], StringSplitOptions.RemoveEmptyEntries)
        .Aggregate(trial.Answer, (place, part) => int.TryParse(part, out int index) && index >= 0 ? place[index] : place[part]);
}
