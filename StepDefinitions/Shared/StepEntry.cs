using BoDi;
using TestBench.Engine.Text;

namespace TestBench.StepDefinitions.Shared;

/// <summary>
/// What happens on the way into every step, under the tool and under NUnit alike: the plan learns which step is being
/// declared, and its values are read by our rules. SpecFlow's own would take "0,5" for 5.
/// </summary>
[Binding]
internal sealed class StepEntry(Bench bench, ScenarioContext context)
{
    private const int MostInOneTrial = 100_000_000;

    private ScenarioStepContext? _current;

    /// <summary>Comes before the hooks of a lab, whose classes may ask for the bench in their constructors.</summary>
    [BeforeScenario(Order = int.MinValue)]
    public static void OfferBenchToLabs(IObjectContainer container) =>
        container.RegisterFactoryAs(scope => new ScenarioBench(scope.Resolve<Bench>()));

    [BeforeStep]
    public void BeginStep()
    {
        if (context.ScenarioExecutionStatus != ScenarioExecutionStatus.OK || _current == context.StepContext)
        {
            return;
        }

        _current = context.StepContext;
        bench.Plan.BeginStep();
    }

    [StepArgumentTransformation]
    public double ToNumber(string text) => Read(text, Numbers.Parse);

    [StepArgumentTransformation]
    public long ToLargeCount(string text)
    {
        long count = Read(text, Numbers.ParseInteger);
        Guard.That(count >= 0, $"'{text}' must not be negative");
        return count;
    }

    /// <summary>Integers in steps are counts and positions. A value that may be negative is a double.</summary>
    [StepArgumentTransformation]
    public int ToCount(string text)
    {
        long count = ToLargeCount(text);
        Guard.That(count <= MostInOneTrial, $"'{text}' is more than one trial can hold ({MostInOneTrial})");
        return (int)count;
    }

    [StepArgumentTransformation]
    public Limit ToLimit(string text) => Read(text, ParseLimit);

    // SpecFlow converts values before it calls the BeforeStep hook, and an error here must name this step, not the last.
    private T Read<T>(string text, Func<string, T> parse)
    {
        BeginStep();
        return parse(text);
    }
}
