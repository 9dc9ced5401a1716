using TestBench.Drivers;
using TestBench.Engine.Bluetooth;
using TestBench.Engine.Dsp;

namespace TestBench.StepDefinitions.Suites.BleRfphy;

/// <summary>The power of the test packets.</summary>
[Binding]
[Scope(Tag = "ble-rfphy")]
internal sealed class OutputPowerSteps(Bench bench)
{
    private const int PlottedPoints = 300;

    [Then($"the peak power of each is {Bounds} dB above its mean")]
    public void Peak(Limit limit)
    {
        bench.Judge.Worst("peak power above the mean", "dB", limit, trial =>
        {
            var sent = SentPackets.In(trial.Answer);
            double ExcessDb(HeardPacket packet) => packet.PeakPowerDbm(sent.Envelope) - packet.MeanPowerDbm(sent.Envelope);
            return Reading.WorstAmong(Array.ConvertAll(sent.Packets, ExcessDb), limit)
                .ByTester(sent.EnvelopeUncertaintyDb, TesterAccuracy.RelativePowerDb, "dB");
        });
        bench.Report.Plot(trial => Profile(SentPackets.In(trial.Answer)));
    }

    [Then($"the mean power of each is {Bounds} dBm, or in power class 1 {Bounds} dBm")]
    public void Mean(Limit usual, Limit class1) => bench.Judge.WorstOfEach(trial =>
    {
        var limit = trial.Answer.Fact<Declared>().Capabilities.IsPowerClass1 ? class1 : usual;
        return [new Figure("mean power", "dBm", limit, MeanPower(trial.Answer, limit, gainDb: 0))];
    });

    [Then($"with the declared antenna gain it is {Bounds} dBm")]
    public void Radiated(Limit limit) => bench.Judge.Worst("mean power with the antenna gain", "dBm", limit, trial =>
        MeanPower(trial.Answer, limit, trial.Answer.Fact<Declared>().Capabilities.AntennaGainDbi));

    private static Reading MeanPower(Answer answer, Limit limit, double gainDb)
    {
        if (answer.Route is { Digital: false, KeepsLevel: false })
        {
            throw new NotTestedException(
                $"the route {answer.Route.Description} gives no absolute levels; an SDR needs its 'fullScale' in the rig");
        }

        var sent = SentPackets.In(answer);
        double[] levelsDbm = [.. sent.Packets.Select(packet => Math.Round(packet.MeanPowerDbm(sent.Envelope), 3) + gainDb)];
        return Reading.WorstAmong(levelsDbm, limit).ByTester(answer.Route.LevelUncertaintyDb, TesterAccuracy.PowerDb, "dB");
    }

    // Each point is the highest of the samples that it stands for, so that no overshoot is lost.
    private static Plot Profile(SentPackets sent)
    {
        const double FloorDb = -40;
        var packet = sent.Packets[0];
        int length = (int)(packet.End - packet.Start);
        int margin = length / 40;
        float[] powers = Padding.Slice<float>(sent.Envelope, (int)packet.Start - margin, length + (2 * margin));
        int step = (powers.Length / PlottedPoints) + 1;
        double meanDbm = packet.MeanPowerDbm(sent.Envelope);
        float HighestDb(float[] run) => (float)Math.Max(FloorDb, Decibels.FromPower(run.Max()) - meanDbm);
        float[] levelsDb = [.. powers.Chunk(step).Select(HighestDb)];
        float[] times = [.. levelsDb.Select((_, point) => (float)(1e6 * ((point * step) - margin) / sent.Test.CaptureRateHz))];
        return new Plot(
            "Power over one packet", "Time from the preamble (µs)", "Power above the mean (dB)",
            [new Series(sent.Name, SeriesStyle.Line, times, levelsDb)]);
    }
}
