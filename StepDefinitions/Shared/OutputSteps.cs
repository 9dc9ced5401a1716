using TestBench.Engine.Coding;

namespace TestBench.StepDefinitions.Shared;

/// <summary>The device's output against a golden vector, the reference, or values in the step itself.</summary>
[Binding]
internal sealed class OutputSteps(Bench bench)
{
    [Then($"the output equals the golden vector {Quoted}")]
    public void EqualsGolden(string name) => MatchesGolden(name, tolerance: 0);

    [Then($"the output matches the golden vector {Quoted} within {Number}")]
    public void MatchesGolden(string name, double tolerance)
    {
        var vector = bench.Golden(name);
        bench.Judge.Agreement(trial => vector.Stream(trial.Answer.Output.Kind), tolerance);
    }

    [Then("the output equals the reference's")]
    public void EqualsReference() => MatchesReference(tolerance: 0);

    [Then($"the output matches the reference's within {Number}")]
    public void MatchesReference(double tolerance) =>
        bench.Judge.Agreement(trial => trial.Reference(trial.Answer.Call), tolerance);

    [Then("the output is the bits ([01][01 ]*)")]
    public void IsBits(string bits) => bench.Judge.Agreement(_ => new BitStream(Bits.Parse(bits)));

    [Then(@"the output is the symbols ([-\d][-\d, ]*)")]
    public void IsSymbols(string list) => bench.Judge.Agreement(_ => new SymbolStream(ParseIntegerList(list)));

    [Then($"the output holds {Bounds} (bits|symbols|bytes|samples)")]
    public void HasLength(Limit limit, string unit) => bench.Judge.Worst("answer length", unit, limit, trial =>
    {
        var output = trial.Answer.Output;
        Guard.That(unit == $"{output.Element}s", $"the output holds {output.Kind.Describe()}, not {unit}");
        return Reading.Exact(output.Length, output.Length == 0 ? "the device gave no answer" : null);
    });
}
