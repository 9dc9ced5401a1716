using TestBench.Engine.Dsp;
using TestBench.Engine.Measurements;

namespace TestBench.StepDefinitions.Suites.DectMultimod;

/// <summary>Adjacent-channel power: the mean energy spectrum of all trials' bursts, in DECT's 1 MHz filters.</summary>
[Binding]
[Scope(Tag = "dect-multimod")]
internal sealed class EmissionSteps(Bench bench)
{
    /// <summary>An SDR's capture is cut where the power falls, and that cut would count as the device's splatter.</summary>
    [Given($"the analyser fades the first and last {Number} symbols of the burst")]
    public void Fade(int count) => bench.SetUp(new BurstSpectra(count));

    [Then($"the power in adjacent channels? ([-\\d, and]+) is at most ([-\\d., and]+) dB of the total")]
    public void Channels(string channels, string limits) => JudgeChannels(ParseIntegerList(channels), ParseList(limits));

    [Then($"the power in each adjacent channel is within the golden table {Quoted}")]
    public void Mask(string name)
    {
        var table = bench.Golden(name).Table();
        JudgeChannels([.. table.Rows.Select(row => (int)row.Integer("channel_offset"))], table.Numbers("max_dbc_in_1mhz"));
    }

    [Then($"adjacent channel {Number} is {Bounds} dB cleaner than with the prior art on the same data")]
    public void BetterThanPriorArt(int channel, Limit limit)
    {
        RequireSampled(channel);
        var spectra = BurstSpectra.For(bench);
        var rivals = bench.Judge.Pooled(
            () => new Rivals(new AdjacentChannel(channel, bench.Judge), new AdjacentChannel(channel, bench.Judge)),
            (pool, trial) =>
            {
                pool.Device.Add(spectra.Shown(trial.Answer));
                pool.PriorArt.Add(spectra.PriorArt(trial.Answer));
            },
            pool => [new Figure($"gain over the prior art in channel {channel}", "dB", limit, Reading.InDecibels(pool.Gain()))]);
        bench.Report.Comparisons(_ => rivals.IsKnown
            ? [new Comparison($"power of the prior art in channel {channel}", rivals.Value.PriorArtDb(), "dB")]
            : []);
    }

    [Then($"the report shows the burst's spectrum as {Quoted}(, beside the prior art's)?")]
    public void Show(string title, string beside)
    {
        var spectra = BurstSpectra.For(bench);
        ShowMean(title, "device", spectra.Shown);
        if (beside.Length > 0)
        {
            ShowMean(title, "prior art", spectra.PriorArt);
        }
    }

    private static void RequireSampled(int channel) => Guard.That(
        channel is >= 1 and <= AdjacentChannel.Farthest,
        $"only adjacent channels 1 to {AdjacentChannel.Farthest} lie within the sampled band");

    private void ShowMean(string title, string name, Func<Answer, Spectrum> spectrumOf) =>
        bench.Plan.Add(new Observation(bench.Plan.Step, () => new MeanSpectrumPlot(title, name, spectrumOf)) { Judges = false });

    private void JudgeChannels(int[] channels, double[] limitsDb)
    {
        Guard.That(channels.Length > 0 && channels.Length == limitsDb.Length, "give one limit for each channel");
        var spectra = BurstSpectra.For(bench);
        foreach (var (channel, limitDb) in channels.Zip(limitsDb))
        {
            RequireSampled(channel);
            string name = $"power in adjacent channel {channel}";
            bench.Judge.Pooled(
                () => new AdjacentChannel(channel, bench.Judge),
                (pool, trial) => pool.Add(spectra.Judged(trial.Answer)),
                pool => [new Figure(name, "dB", Limit.AtMost(limitDb), Reading.InDecibels(pool.WorseSide()))]);
        }
    }

    private sealed record Rivals(AdjacentChannel Device, AdjacentChannel PriorArt)
    {
        public double PriorArtDb() => Decibels.FromPower(PriorArt.WorseSide().Value);

        public Estimate Gain()
        {
            var ours = Device.WorseSide();
            var theirs = PriorArt.WorseSide();
            double doubt = double.Hypot(ours.Uncertainty / ours.Value, theirs.Uncertainty / theirs.Value);
            return new Estimate(1, doubt) * (theirs.Value / ours.Value);
        }
    }
}
