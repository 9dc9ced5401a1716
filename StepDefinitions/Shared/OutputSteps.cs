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
        var expected = bench.Golden(name).Stream(bench.Trial.Output.Kind);
        bench.MeasureAgreement(_ => expected, tolerance);
    }

    [Then("the output equals the reference's")]
    public void EqualsReference() => MatchesReference(tolerance: 0);

    [Then($"the output matches the reference's within {Number}")]
    public void MatchesReference(double tolerance) =>
        bench.MeasureAgreement(trial => bench.CallReference(trial.LastCall), tolerance);

    [Then("the output is the bits ([01][01 ]*)")]
    public void IsBits(string bits) => bench.MeasureAgreement(_ => new BitStream(Bits.Parse(bits)));

    [Then(@"the output is the symbols ([-\d][-\d, ]*)")]
    public void IsSymbols(string list) => bench.MeasureAgreement(_ => new SymbolStream(ParseWholeList(list)));

    [Then($"the output holds {Bounds} (bits|symbols|bytes|samples)")]
    public void HasLength(Limit limit, string unit) =>
        bench.MeasureWorst("answer length", unit, limit, trial => unit == $"{trial.Output.Element}s"
            ? (trial.Output.Length, null)
            : throw new InputException($"the output holds {trial.Output.Kind.Describe()}, not {unit}"));
}
