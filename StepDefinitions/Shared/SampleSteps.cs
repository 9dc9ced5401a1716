namespace TestBench.StepDefinitions.Shared;

/// <summary>Samples that stand in the step itself: real ones as "1, -1, 0.5", IQ ones as "(1, 0), (0, -1)".</summary>
[Binding]
internal sealed class SampleSteps(Bench bench)
{
    [Given(@"the real samples ([-−\d].*)")]
    public void GivenReal(string list) => bench.Stimulate(_ => new(Real(list)));

    [Given(@"the IQ samples (\(.+)")]
    public void GivenIq(string list) => bench.Stimulate(_ => new(Iq(list)));

    [Given($"{Number} random IQ samples within ±{Number} on each rail")]
    public void RandomIq(int count, double bound) => bench.Stimulate(trial =>
    {
        InputLimits.CheckElements(count);
        float Draw() => (float)trial.Random.NextDouble(-bound, bound);
        return new(new IqStream([.. Enumerable.Range(0, count).Select(_ => new Complex32(Draw(), Draw()))]));
    });

    [Given($"{Number} random real samples within ±{Number}")]
    public void RandomReal(int count, double bound) => bench.Stimulate(trial =>
    {
        InputLimits.CheckElements(count);
        return new(new RealStream([.. Enumerable.Range(0, count).Select(_ => (float)trial.Random.NextDouble(-bound, bound))]));
    });

    [Then($@"the output is the real samples ([-−\d].*) within {Number}")]
    public void IsReal(string list, double tolerance) => bench.Judge.Agreement(_ => Real(list), tolerance);

    [Then($@"the output is the IQ samples (\(.+) within {Number}")]
    public void IsIq(string list, double tolerance) => bench.Judge.Agreement(_ => Iq(list), tolerance);

    private static RealStream Real(string list) => new(Array.ConvertAll(ParseList(list), value => (float)value));

    private static IqStream Iq(string list)
    {
        string[] points = list.Split(')', StringSplitOptions.RemoveEmptyEntries);
        double[][] pairs = Array.ConvertAll(points, point => ParseList(point.TrimStart(',', ' ', '(')));
        Guard.That(pairs.All(pair => pair.Length == 2), $"'{list}' is no list of IQ samples; write it like '(1, 0), (0, -1)'");
        return new IqStream(Array.ConvertAll(pairs, pair => new Complex32((float)pair[0], (float)pair[1])));
    }
}
