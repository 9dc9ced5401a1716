using TestBench.Engine.Text;

namespace TestBench.StepDefinitions.Running;

/// <summary>
/// What happens on the way into every step, under the tool and under NUnit alike: the record learns which step is
/// running, and its values are read by our rules. SpecFlow's own would take "0,5" for 5.
/// </summary>
[Binding]
internal sealed class StepEntry(Bench bench, ScenarioContext context)
{
    private ScenarioStepContext? _current;

    [BeforeStep]
    public void BeginStep()
    {
        if (context.ScenarioExecutionStatus == ScenarioExecutionStatus.OK && _current != context.StepContext)
        {
            _current = context.StepContext;
            bench.Record.BeginStep();
        }
    }

    [StepArgumentTransformation]
    public double ToNumber(string text) => Read(text, Numbers.Parse);

    [StepArgumentTransformation]
    public long ToLargeCount(string text) => Read(text, Numbers.ParseWhole) is >= 0 and var count
        ? count
        : throw new InputException($"'{text}' must not be negative");

    /// <summary>Integers in steps are counts and positions. A value that may be negative is a double.</summary>
    [StepArgumentTransformation]
    public int ToCount(string text) => ToLargeCount(text) is <= 100_000_000 and var count
        ? (int)count
        : throw new InputException($"'{text}' is more than one trial can hold (100000000)");

    [StepArgumentTransformation]
    public Limit ToLimit(string text) => Read(text, ParseLimit);

    // SpecFlow converts values before it calls the BeforeStep hook, and an error here must name this step, not the last.
    private T Read<T>(string text, Func<string, T> parse)
    {
        BeginStep();
        return parse(text);
    }
}
