namespace TestBench.StepDefinitions.Shared;

/// <summary>Samples that stand in the step itself: real ones as "1, -1, 0.5", IQ ones as "(1, 0), (0, -1)".</summary>
[Binding]
internal sealed class SampleSteps(Bench bench)
{
    [Given(@"the real samples ([-−\d].*)")]
    public void GivenReal(string list) => bench.Do(trial => trial.Signal = Real(list));

    [Given(@"the IQ samples (\(.+)")]
    public void GivenIq(string list) => bench.Do(trial => trial.Signal = Iq(list));

    [Given($"{Number} random IQ samples within ±{Number} on each rail")]
    public void RandomIq(int count, double bound) => bench.Do(trial => trial.Signal = new IqStream([.. Enumerable.Range(0, count)
        .Select(_ =>
            new Complex32((float)trial.Random.NextDouble(-bound, bound), (float)trial.Random.NextDouble(-bound, bound)))]));

    [Then($@"the output is the real samples ([-−\d].*) within {Number}")]
    public void IsReal(string list, double tolerance) => bench.MeasureAgreement(_ => Real(list), tolerance);

    [Then($@"the output is the IQ samples (\(.+) within {Number}")]
    public void IsIq(string list, double tolerance) => bench.MeasureAgreement(_ => Iq(list), tolerance);

    private static RealStream Real(string list) => new(Array.ConvertAll(ParseList(list), value => (float)value));

    private static IqStream Iq(string list) => new([.. list.Split(')', StringSplitOptions.RemoveEmptyEntries).Select(point =>
        ParseList(point.TrimStart(',', ' ', '(')) is [var i, var q]
            ? new Complex32((float)i, (float)q)
            : throw new InputException($"'{list}' is no list of IQ samples; write it like '(1, 0), (0, -1)'"))]);
}
