using TestBench.Engine.Channels;
using TestBench.Engine.Dsp;
using TestBench.Engine.Measurements;
using TestBench.Engine.Modulation;
using TestBench.Engine.Systems.CdmaSectors;
using static TestBench.Engine.Systems.CdmaSectors.CdmaSectorsSystem;

namespace TestBench.StepDefinitions.Suites.CdmaSectors;

/// <summary>What reaches a mobile, and what its rake makes of it.</summary>
[Binding]
[Scope(Tag = "cdma-sectors")]
internal sealed class RakeSteps(Bench bench)
{
    [Given($"a mobile hears one beam, {Number} samples late and {Frequency} high")]
    public void OneBeam(int delay, string offset) => Beams([delay], stepDegrees: 0, ParseHertz(offset));

    [Given($@"a mobile hears equal beams, ([\d, and]+) samples late, each turned {Number} degrees further, and {Frequency} high")]
    public void SeveralBeams(string delays, double angle, string offset) =>
        Beams(ParseIntegerList(delays), angle, ParseHertz(offset));

    [Given($"a mobile hears two equal beams, the second {Number} samples later and turned by {Number} degrees")]
    public void TwoBeams(int delay, double angle) =>
        Propagate(cell => cell[1].Along(new Ray(0, Complex32.One), new Ray(delay, Phase.Phasor(double.DegreesToRadians(angle)))));

    [Given($"a mobile hears sector 1, and sector 2 at {Number} dB")]
    public void TwoSectors(double level) =>
        Propagate(cell => ShapedCarrier.Sum([cell[1].Signal, Samples.Scaled(cell[2].Signal, Decibels.ToAmplitude(level))]));

    [Given($"noise brings the level G to {Number} dB")]
    [When($"noise brings the level G to {Number} dB")]
    public void Noise(double level) => Air.AddNoise(bench, level);

    [When($"the (device|reference)'s rake receives Walsh code {Number} of sector {Number}")]
    public void RakeReceives(string who, int walsh, int number)
    {
        var rake = bench.Bind(Receive, WalshCode.Is(walsh));

        FunctionCall CallOn(Stimulus stimulus)
        {
            var sector = stimulus.Fact<Cell>()[number];
            var channel = sector.On(walsh).Channel;
            Setting[] tuning = [PnOffset.Is(sector.Offset), LongCodeMask.Is($"{channel.Mask:X}"), BitRate.Is(channel.Rate)];
            return rake.On(stimulus.Signal, [.. tuning, FrameCount.Is(sector.Frames)]);
        }

        if (who == "device")
        {
            bench.Call((trial, device) => device.Run(CallOn(trial.Stimulus)));
        }
        else
        {
            bench.Receive((stimulus, trial) => trial.ReferenceReads(CallOn(stimulus)));
        }

        bench.Interpret((answer, _) =>
        {
            var sector = answer.Fact<Cell>()[number];
            Require.Length(answer.Message["frames"].Items().Length, sector.Frames, "frame");
            return answer.With(new Reception(sector.On(walsh)));
        });
    }

    [Then($"{Bounds} frames are bad")]
    public void BadFrames(Limit limit) => bench.Judge.Total("bad frames", "frames", limit, CountBad);

    [Then($"{Bounds} frames are bad in each run")]
    public void BadFramesEach(Limit limit) => bench.Judge.Worst("bad frames", "frames", limit, CountBad);

    [Then($"for comparison, the report shows the bad frames as {Quoted}")]
    public void CompareBadFrames(string name) => bench.Report.Compare(name, "frames", trial => CountBad(trial).Value);

    /// <summary>The two lowest rates have no CRC, and must claim none.</summary>
    [Then($"the CRC flag is wrong in {Bounds} frames")]
    public void Flags(Limit limit) => bench.Judge.Worst("wrong CRC flags", "frames", limit, trial =>
    {
        bool hasCrc = trial.Answer.Fact<Reception>().User.Channel.Check is not null;
        bool[] isGood = GoodFrames(trial.Answer);
        bool IsWrong(Message frame, int index) => hasCrc ? frame["crc"].Flag() != isGood[index] : !frame["crc"].IsNull;

        return Reading.Exact(trial.Answer.Message["frames"].Items().Where(IsWrong).Count());
    });

    [Then(@"the fingers are at ([\d, and]+) samples")]
    public void Fingers(string list) => bench.Judge.Worst("misplaced fingers", "", Limit.AtMost(0), trial =>
    {
        var found = Message.List(trial.Answer.Message["fingers"].Integers().Order());
        return MessageDifferences.Count(Message.List(ParseIntegerList(list)), found, "fingers");
    });

    [Then($"the soft symbols have an SNR of {Bounds} dB")]
    public void Snr(Limit limit) => bench.Judge.Pooled(
        () => new SoftSymbols(bench.Plan.TrialCount),
        (pool, trial) => pool.Add(trial.Answer),
        pool => [new Figure("SNR of the soft symbols", "dB", limit, Reading.Of(pool.SnrDb()))]);

    private static bool[] GoodFrames(Answer answer)
    {
        var user = answer.Fact<Reception>().User;
        var received = answer.Message["frames"].Items();
        var payloads = user.Data.Chunk(user.Channel.PayloadBits);
        return [.. payloads.Zip(received, (sent, got) => got["bits"].Bits().SequenceEqual(sent))];
    }

    private static Reading CountBad(Trial trial)
    {
        bool[] isGood = GoodFrames(trial.Answer);
        return Reading.Exact(isGood.Count(good => !good), $"{isGood.Length} frames a trial");
    }

    private void Beams(int[] delays, double stepDegrees, double offsetHz)
    {
        Ray RayOf(int delay, int index) =>
            new(delay, Phase.Phasor(double.DegreesToRadians(index * stepDegrees)), offsetHz / Spreading.SampleRateHz);

        Propagate(cell => cell[1].Along([.. delays.Select(RayOf)]));
        bench.Impair((stimulus, _) => stimulus
            .Noting(Circumstance.Delay, delays.Max())
            .Noting(Circumstance.CarrierOffset, offsetHz)
            .Noting(CdmaSectorsContracts.Paths, delays.Length));
    }

    private void Propagate(Func<Cell, Complex32[]> heard) =>
        bench.Impair((stimulus, _) => stimulus.Carrying(heard(stimulus.Fact<Cell>())));

    private sealed record Reception(UserTraffic User) : IFact
    {
        public static string WhenMissing => "no When step has had a rake receive a Walsh code";
    }

    /// <summary>The moments of each soft symbol times the sign that was sent, in equal parts of all trials.</summary>
    private sealed class SoftSymbols(int trialCount)
    {
        private const int Parts = 64;

        private readonly double[] _counts = new double[Parts];
        private readonly double[] _sums = new double[Parts];
        private readonly double[] _squares = new double[Parts];
        private long _seen;

        public void Add(Answer answer)
        {
            var user = answer.Fact<Reception>().User;
            byte[] sent = user.Channel.Encode(user.Data);
            double[] soft = answer.Message["soft"].Numbers();
            Require.Length(soft.Length, sent.Length, "symbol");
            for (int n = 0; n < soft.Length; n++, _seen++)
            {
                long part = _seen * Parts / ((long)trialCount * soft.Length);
                _counts[part]++;
                _sums[part] += sent[n] == 0 ? soft[n] : -soft[n];
                _squares[part] += soft[n] * soft[n];
            }
        }

        /// <summary>mean²/(2·variance). A mean of the wrong sign has no SNR.</summary>
        public Estimate SnrDb()
        {
            double[] Moments(int from, int to) => [_counts[from..to].Sum(), _sums[from..to].Sum(), _squares[from..to].Sum()];
            var batches = new BatchSums(Parts, Moments);
            return batches.Measure(totals => SnrDb(count: totals[0], sum: totals[1], squares: totals[2]));
        }

        private static double SnrDb(double count, double sum, double squares) =>
            Decibels.FromAmplitude(sum / Math.Sqrt(2 * ((count * squares) - (sum * sum))));
    }
}
