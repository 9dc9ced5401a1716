using System.Text.RegularExpressions;
using TestBench.Drivers;
using TestBench.StepDefinitions.Specifications;

namespace TestBench.StepDefinitions.Lab;

/// <summary>Work for the person at the bench, such as moving a card. RF is off meanwhile, as it is between all calls.</summary>
[Binding]
internal sealed class OperatorSteps(Bench bench)
{
    private const string Phrase = $"the operator is asked to {Quoted}";

    public static bool NeedsOperator(ScenarioSpecification scenario) =>
        scenario.Steps.Any(step => Regex.IsMatch(step.Text, $"^{Phrase}$"));

    /// <summary>Each trial asks again, because each repeats the steps before this one, which need things as they were.</summary>
    [Given(Phrase)]
    [When(Phrase)]
    public void Ask(string instruction) => bench.Do(_ =>
    {
        var ask = bench.Run.Operator ?? throw new NotTestedException($"the run is unattended, so nobody can {instruction}");
        var asked = DateTimeOffset.UtcNow;
        var answer = ask(instruction, bench.Run.Cancellation);
        bench.Record.LogOperator($"{asked:u} asked: {instruction}");
        bench.Record.LogOperator($"{DateTimeOffset.UtcNow:u} answered: {answer.Text}");
        if (!answer.Done)
        {
            throw new NotTestedException($"the operator did not {instruction} ({answer.Text})");
        }
    });
}
