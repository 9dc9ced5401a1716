using TestBench.Engine.Statistics;
using static TestBench.Engine.Systems.SteppedQam.SteppedQamSystem;

namespace TestBench.StepDefinitions.Suites.SteppedQam;

/// <summary>The closed gain and offset loops of stepped-qam. An error is what channel and loop leave together.</summary>
[Binding]
[Scope(Tag = "stepped-qam")]
internal sealed class LoopSteps(Bench bench)
{
    // The loops forget in about 16 blocks.
    private const int BatchBlocks = 64;

    [When($"the device tracks the signal{WithSettings}")]
    public void DeviceTracks(string settings) => bench.DeviceRuns(Track, Setting.ParseList(settings));

    [Then($"after block {Number}, the gain error of both rails together averages {Bounds} %")]
    public void CommonGainError(int block, Limit limit)
    {
        float[] SettledErrors(Trial trial) =>
            [.. Rails.Both.SelectMany(rail => GainErrorsPercent(trial.Answer, rail).Skip(block))];

        bench.Judge.Mean("mean gain error", "%", limit, SettledErrors, shortestBatch: BatchBlocks);
        bench.Report.Plot(trial =>
        {
            float[] errors = GainErrorsPercent(trial.Answer, Rail.I);
            string curve = trial.Answer.Call.Get(Equalize) ? "I, with the transposer" : "I, without the transposer";
            return PlotOverBlocks("Gain error", "%", curve, errors);
        });
    }

    [Then($"over the last {Number} blocks, the gain error of each rail averages {Bounds} %")]
    public void GainError(int count, Limit limit) => JudgeEachRail("Gain error", "%", count, limit, GainErrorsPercent);

    [Then($"over the last {Number} blocks, the offset of each rail averages {Bounds}")]
    public void Offset(int count, Limit limit) => JudgeEachRail("Offset", "", count, limit, Offsets);

    [Then($"over the last {Number} blocks, the symbol error rate is at most {Rate}")]
    public void SymbolErrorRate(int count, string rate) => bench.Judge.Rate("symbol", Limit.AtMost(ParseRate(rate)), trial =>
    {
        byte[] sent = trial.Answer.Fact<SentBytes>().Bytes;
        byte[] received = trial.Answer.Message["bytes"].Bytes();
        Require.Length(received.Length, sent.Length, "byte");

        int judged = (int)Math.Min(sent.Length, (long)count * trial.Answer.Call.Get(BlockSymbols));
        return new TrialErrors(Differences.Between<byte>(sent, received, sent.Length - judged), judged);
    });

    private static RailChannel ChannelOf(Answer answer, Rail rail)
    {
        var errors = answer.Fact<AppliedRailErrors>().Errors;
        return rail == Rail.I ? new RailChannel(errors.GainI, errors.OffsetI) : new RailChannel(errors.GainQ, errors.OffsetQ);
    }

    private static float[] GainErrorsPercent(Answer answer, Rail rail)
    {
        double channelGain = ChannelOf(answer, rail).Gain;
        return Array.ConvertAll(Trace(answer, $"g{rail}"), gain => (float)(100 * ((gain * channelGain) - 1)));
    }

    private static float[] Offsets(Answer answer, Rail rail)
    {
        double channelOffset = ChannelOf(answer, rail).Offset;
        double[] gains = Trace(answer, $"g{rail}");
        double[] offsets = Trace(answer, $"d{rail}");
        return [.. gains.Zip(offsets, (gain, offset) => (float)((gain * channelOffset) + offset))];
    }

    private static double[] Trace(Answer answer, string field)
    {
        double[] values = answer.Message[field].Numbers();
        Require.Length(values.Length, answer.Call.Input.Length / answer.Call.Get(BlockSymbols), "block");
        return values;
    }

    private static Plot PlotOverBlocks(string quantity, string unit, string curve, float[] values)
    {
        float[] blocks = [.. values.Select((_, index) => index + 1f)];
        string axis = unit.Length > 0 ? $"{quantity} ({unit})" : quantity;
        return new Plot($"{quantity} after each block", "Block", axis, [new(curve, SeriesStyle.Line, blocks, values)]);
    }

    private void JudgeEachRail(string quantity, string unit, int blocks, Limit limit, Func<Answer, Rail, float[]> errorsOf)
    {
        foreach (var rail in Rails.Both)
        {
            string name = $"mean {quantity.ToLowerInvariant()} of {rail}";
            float[] LastErrors(Trial trial) => [.. errorsOf(trial.Answer, rail).TakeLast(blocks)];
            bench.Judge.Mean(name, unit, limit, LastErrors, shortestBatch: BatchBlocks);
            bench.Report.Plot(trial =>
            {
                var channel = ChannelOf(trial.Answer, rail);
                string curve = $"{rail} from gain {channel.Gain}, offset {channel.Offset}";
                return PlotOverBlocks(quantity, unit, curve, errorsOf(trial.Answer, rail));
            });
        }
    }

    private sealed record RailChannel(double Gain, double Offset);
}
