using TestBench.Drivers;

namespace TestBench.StepDefinitions.Equipment;

/// <summary>Work for the person at the bench, such as moving a card. RF is off meanwhile, as it is between all calls.</summary>
[Binding]
internal sealed class OperatorSteps(Bench bench)
{
    /// <summary>Each trial asks again, because each repeats the steps before this one, which need things as they were.</summary>
    [Given($"the operator is asked to {Quoted}")]
    [When($"the operator is asked to {Quoted}")]
    [NeedsOperator]
    public void Ask(string instruction) => bench.Act((trial, scope) =>
    {
        var ask = scope.Run.Operator ?? throw new NotTestedException($"the run is unattended, so nobody can {instruction}");
        var asked = DateTimeOffset.UtcNow;
        var answer = ask(instruction, trial.Cancellation);
        scope.Recorder.LogOperator($"{asked:u} asked: {instruction}");
        scope.Recorder.LogOperator($"{DateTimeOffset.UtcNow:u} answered: {answer.Text}");
        scope.Recorder.Circumstances.AddRemark($"The operator, asked to {instruction}, answered: {answer.Text}");
        if (!answer.Done)
        {
            throw new NotTestedException($"the operator did not {instruction} ({answer.Text})");
        }
    });
}
