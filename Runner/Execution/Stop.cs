using TestBench.Drivers;

namespace TestBench.Runner.Execution;

/// <summary>Why a scenario did not run to its end.</summary>
/// <param name="Step">The index of the step at which it stopped.</param>
internal sealed record Stop(int Step, Exception Cause)
{
    public const int BeforeAnyStep = -1;

    public Verdict Verdict => Cause switch
    {
        NotTestedException => Verdict.NotTested,
        WrongAnswerException or WrongLengthException => Verdict.Fail,
        _ => Verdict.Error,
    };

    /// <summary>The cause lies in how the scenario is written.</summary>
    public bool IsMiswritten => Verdict == Verdict.Error && Cause is not BenchException;

    /// <summary>A mistake in the scenario is told with its place, and one of the device or the bench without.</summary>
    public string Describe(ScenarioSpecification scenario)
    {
        string place = Step == BeforeAnyStep ? "" : $"{scenario.File.Path}:{scenario.Steps[Step].Line}: ";
        return Cause switch
        {
            NotTestedException or WrongAnswerException or WrongLengthException or BenchException => Cause.Message,
            InputException => place + Cause.Message,
            _ => $"{place}the step could not be carried out: {Mishap.Describe(Cause)}",
        };
    }
}
