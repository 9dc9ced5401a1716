using TestBench.Engine.Channels;
using TestBench.Engine.Statistics;
using TestBench.StepDefinitions.Shared;

namespace TestBench.StepDefinitions.Suites.SteppedQam;

/// <summary>The closed gain and offset loops of stepped-qam. An error is what channel and loop leave together.</summary>
[Binding]
[Scope(Tag = "stepped-qam")]
internal sealed class LoopSteps(Bench bench, ErrorRates rates)
{
    // The loops forget in about 16 blocks.
    private const int BatchBlocks = 64;

    private static readonly string[] Rails = ["I", "Q"];

    [When($"the device tracks the signal{WithSettings}")]
    public void DeviceTracks(string settings) => bench.DeviceRuns("stepped-qam/track", settings);

    [Then($"after block {Number}, the gain error of both rails together averages {Bounds} %")]
    public void CommonGainError(int block, Limit limit)
    {
        bench.MeasureAverage("mean gain error", "%", limit, bench.Average(
            trial => [.. Rails.SelectMany(rail => GainErrorsPercent(trial, rail).Skip(block))], BatchBlocks));
        string setting = bench.Trial.LastCall.Arguments.Flag("equalize") ? "with" : "without";
        Plot("Gain error", "%", $"I, {setting} the transposer", GainErrorsPercent(bench.Trial, "I"));
    }

    [Then($"over the last {Number} blocks, the gain error of each rail averages {Bounds} %")]
    public void GainError(int count, Limit limit) => MeasureEachRail("Gain error", "%", count, limit, GainErrorsPercent);

    [Then($"over the last {Number} blocks, the offset of each rail averages {Bounds}")]
    public void Offset(int count, Limit limit) => MeasureEachRail("Offset", "", count, limit, Offsets);

    [Then($"over the last {Number} blocks, the symbol error rate is at most {ErrorRateSteps.Rate}")]
    public void SymbolErrorRate(int count, string rate) => rates.Judge("symbol", ErrorRateSteps.ParseRate(rate), trial =>
    {
        byte[] sent = trial.Noted<SentBytes>().Bytes, received = trial.Answer["bytes"].Bytes();
        bench.Record.RequireLength(received.Length, Limit.Exactly(sent.Length), "byte", trial);
        int judged = (int)Math.Min(sent.Length, (long)count * trial.LastCall.Arguments.Integer("block"));
        return (Differences.Between<byte>(sent, received, sent.Length - judged), judged);
    });

    private static (double Gain, double Offset) ChannelOf(Trial trial, string rail) =>
        trial.Noted<RailErrors>() is var errors && rail == "I" ? (errors.GainI, errors.OffsetI) : (errors.GainQ, errors.OffsetQ);

    private float[] GainErrorsPercent(Trial trial, string rail) =>
        Array.ConvertAll(Trace(trial, $"g{rail}"), gain => (float)(100 * ((gain * ChannelOf(trial, rail).Gain) - 1)));

    private float[] Offsets(Trial trial, string rail) =>
        [.. Trace(trial, $"g{rail}").Zip(Trace(trial, $"d{rail}"), (gain, offset) =>
            (float)((gain * ChannelOf(trial, rail).Offset) + offset))];

    private double[] Trace(Trial trial, string field)
    {
        double[] values = trial.Answer[field].Numbers();
        bench.Record.RequireLength(
            values.Length, Limit.Exactly(trial.Signal.Length / trial.LastCall.Arguments.Integer("block")), "block", trial);
        return values;
    }

    private void MeasureEachRail(string name, string unit, int count, Limit limit, Func<Trial, string, float[]> errorsOf)
    {
        foreach (string rail in Rails)
        {
            var mean = bench.Average(trial => [.. errorsOf(trial, rail).TakeLast(count)], BatchBlocks);
            bench.MeasureAverage($"mean {name.ToLowerInvariant()} of {rail}", unit, limit, mean);
            var (gain, offset) = ChannelOf(bench.Trial, rail);
            Plot(name, unit, $"{rail} from gain {gain}, offset {offset}", errorsOf(bench.Trial, rail));
        }
    }

    private void Plot(string name, string unit, string series, float[] values) => bench.Record.Plot(new Plot(
        $"{name} after each block",
        "Block",
        unit.Length > 0 ? $"{name} ({unit})" : name,
        [new(series, SeriesStyle.Line, [.. values.Select((_, block) => block + 1f)], values)]));
}
