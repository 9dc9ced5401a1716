using TestBench.Drivers;
using TestBench.Drivers.Routing;
using TestBench.Runner.Execution;

namespace TestBench.StepDefinitions.Equipment;

/// <summary>
/// The person at the bench moves a card, looks at a lamp or reads a meter. Each trial asks again, because each repeats the steps
/// before this one, which need things as they were.
/// </summary>
[Binding]
internal sealed class OperatorSteps(Bench bench)
{
    [Given($"the operator is asked to {Quoted}")]
    [When($"the operator is asked to {Quoted}")]
    [NeedsOperator]
    public void Ask(string instruction) => bench.Act((trial, scope) =>
    {
        var answer = Put(OperatorQuestion.ForWord(instruction, "done"), instruction, trial, scope)
            ?? throw new NotTestedException($"the run is unattended, so nobody can {instruction}");
        if (!answer.Done)
        {
            throw new NotTestedException($"the operator did not {instruction} ({answer.Text})");
        }
    });

    [Then($"the operator confirms that {Quoted}")]
    [NeedsOperator]
    public void Confirm(string claim)
    {
        string task = $"confirm that {claim}";
        Judge(OperatorQuestion.ForWord(task, "pass", "fail"), task, line =>
        {
            int value = OperatorQuestion.FirstWord(line) == "pass" ? 1 : 0;
            var reading = new Reading(value, new Uncertainty(value, value, Uncertainty.NotStated), $"answered: {line}");
            return new Figure(claim, "", Limit.Exactly(1), reading);
        });
    }

    [Then($"the operator's reading of {Quoted} is {BoundsWithUnit}")]
    [NeedsOperator]
    public void Read(string what, string limit) => JudgeNumber(new OperatorReading(what, limit, uncertainty: null));

    [Then($"the operator's reading of {Quoted}, good to ± ?([^,]+), is {BoundsWithUnit}")]
    [NeedsOperator]
    public void ReadWithin(string what, string uncertainty, string limit) =>
        JudgeNumber(new OperatorReading(what, limit, uncertainty));

    /// <summary>Null in an unattended run.</summary>
    private static OperatorAnswer? Put(OperatorQuestion question, string task, Trial trial, ScenarioScope scope)
    {
        if (scope.Run.Operator is not { } ask)
        {
            return null;
        }

        var asked = DateTimeOffset.UtcNow;
        var answer = ask(question, trial.Cancellation);
        scope.Recorder.LogOperator($"{asked:u} asked: {question.Text}");
        scope.Recorder.LogOperator($"{DateTimeOffset.UtcNow:u} answered: {answer.Text}");
        scope.Recorder.Circumstances.AddRemark($"The operator, asked to {task}, answered: {answer.Text}");
        return answer;
    }

    private void JudgeNumber(OperatorReading reading) => Judge(reading.Question, reading.Question.Text, reading.Judged);

    // It is the judgement that finds no answer, and not the question, so that the steps after it may still put the device back.
    private void Judge(OperatorQuestion question, string task, Func<string, Figure> figureOf)
    {
        bench.Observe(
            (trial, scope) =>
            {
                // What the operator sees of a simulated bench certifies no hardware either.
                bool isSimulated = scope.Run.Rig.Equipment.Any(item => item.Simulated);
                var route = new Route("operator", isSimulated, scope.Recorder.LatestRoute?.Digital ?? true);
                scope.Recorder.Called("operator/judge", "", route);
                return new Reply(Put(question, task, trial, scope));
            },
            Role.Query);
        bench.Judge.WorstOfEach(trial => trial.Observations.Get<Reply>().Answer switch
        {
            null => throw new NotTestedException($"the run is unattended, so nobody can {task}"),
            { Done: false } skipped => throw new NotTestedException($"the operator did not {task} ({skipped.Text})"),
            var answer => [figureOf(answer.Text) with { ByOperator = true }],
        });
    }

    private sealed record Reply(OperatorAnswer? Answer) : IFact
    {
        public static string WhenMissing => "the operator has not been asked";
    }
}
