using MathNet.Numerics.Statistics;
using TestBench.Engine.Measurements;
using TestBench.Engine.Systems.PskTcm;
using static TestBench.Engine.Systems.PskTcm.PskTcmSystem;

namespace TestBench.StepDefinitions.Suites.PskTcm;

/// <summary>The detector of psk-tcm, which watches the best path metric, and the rotator that it steps.</summary>
[Binding]
[Scope(Tag = "psk-tcm")]
internal sealed class SynchronisationSteps(Bench bench)
{
    private const int WindowSymbols = SynchronisingDecoder.WindowSymbols;

    [When($"the device synchronises to the signal{WithSettings}")]
    public void DeviceSynchronises(string settings) => bench.DeviceRuns(Sync, Setting.ParseList(settings));

    [Then($"the mean growth of the best path metric is {Bounds}")]
    public void MeanGrowth(Limit limit) => bench.Judge.Worst("mean path-metric growth", "", limit, trial =>
    {
        double[] growth = GrowthPerWindow(trial.Answer);
        var (mean, deviation) = growth.MeanStandardDeviation();
        return Reading.Of(new Estimate(mean, 2 * deviation / Math.Sqrt(growth.Length)));
    });

    [Then($"the rotator takes {Bounds} steps?")]
    public void StepCount(Limit limit) => bench.Judge.Worst("rotator steps", "steps", limit, trial =>
    {
        var steps = StepsOf(trial.Answer);
        return Reading.Exact(steps.Integers(0, trial.Answer.Call.Input.Length).Length, $"at symbols {steps}");
    });

    [Then($"the rotator steps at symbol {Number} if the golden table {Quoted} calls {Number} degrees detectable, "
        + "and never otherwise")]
    public void StepsByTable(int symbol, string name, double angle)
    {
        int order = bench.Bind(Sync).Get(Order);
        var rows = bench.Golden(name).Table().Rows;
        var row = rows.FirstOrDefault(row => row.Integer("M") == order && row.Number("rotation_deg") == angle)
            ?? throw new InputException($"\"{name}\" has no row for {order}-PSK at {angle} degrees");
        int[] expected = row.Integer("detected") == 1 ? [symbol] : [];
        bench.Judge.Worst("wrong lists of steps", "", Limit.AtMost(0), trial =>
            MessageDifferences.Count(Message.List(expected), StepsOf(trial.Answer).Json, "steps"));
    }

    // An empty list of steps means something only if the detector did look at the whole signal.
    private static Message StepsOf(Answer answer)
    {
        GrowthPerWindow(answer);
        return answer.Message["steps"];
    }

    private static double[] GrowthPerWindow(Answer answer)
    {
        int windows = answer.Call.Input.Length / WindowSymbols;
        Guard.That(windows >= 2, $"the detector needs at least two windows of {WindowSymbols} symbols");
        double[] growth = answer.Message["growth"].Numbers();
        Require.Length(growth.Length, windows, "window");
        return growth;
    }
}
