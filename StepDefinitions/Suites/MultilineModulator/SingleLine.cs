using TestBench.Engine.Systems.MultilineModulator;

namespace TestBench.StepDefinitions.Suites.MultilineModulator;

/// <summary>What the steps for one line share.</summary>
internal static class SingleLine
{
    /// <summary>The LCW of the call, which must be of the kind that the step can judge.</summary>
    public static T ControlWord<T>(this Answer answer)
        where T : LineControlWord
    {
        Guard.That(
            answer.Call.Arguments.Has(MultilineSystem.AnyLcw),
            "this step judges a signal that the device sent on one line");
        return MultilineSystem.WordOf<T>(answer.Call);
    }

    public static BoundFunction SenderFor(this Bench bench, LineControlWord word, params Setting[] settings) =>
        bench.Bind(MultilineSystem.FunctionFor(word), [MultilineSystem.AnyLcw.Is(word.Id), .. settings]);

    /// <summary>Puts the device's signal through the stages that are declared, and judges what arrives from then on.</summary>
    public static void OverTheLine(this Bench bench, Action declareStages)
    {
        bench.FeedBack();
        declareStages();
        bench.Receive((stimulus, _) => stimulus.Signal);
    }
}
