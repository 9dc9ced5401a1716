using System.Numerics.Tensors;
using TestBench.Engine.Channels;
using TestBench.Engine.Dsp;
using TestBench.Engine.Measurements;
using TestBench.Engine.Modulation;
using TestBench.Engine.Systems.CdmaSectors;
using TestBench.StepDefinitions.Shared;

namespace TestBench.StepDefinitions.Suites.CdmaSectors;

/// <summary>What reaches a mobile, and what its rake makes of it.</summary>
[Binding]
[Scope(Tag = "cdma-sectors")]
internal sealed class RakeSteps(Bench bench)
{
    /// <summary>G is a sector's power over the noise in the chip rate's bandwidth.</summary>
    public static double NoisePower(double levelDb) => Spreading.SamplesPerChip / Decibels.ToPower(levelDb);

    public static IqStream Heard(Sector sector, params Ray[] rays) =>
        new(new Multipath(rays).Apply(sector.Signal), Spreading.SampleRateHz);

    [Given($"a mobile hears one beam, {Number} samples late and {Frequency} high")]
    public void OneBeam(int delay, string offset) => bench.Do(trial =>
        trial.Signal = Heard(trial.Noted<Cell>()[1], new Ray(delay, Complex32.One, ParseHertz(offset) / Spreading.SampleRateHz)));

    [Given($"a mobile hears two equal beams, the second {Number} samples later and turned by {Number} degrees")]
    public void TwoBeams(int delay, double angle) => bench.Do(trial => trial.Signal =
        Heard(trial.Noted<Cell>()[1], new Ray(0, Complex32.One), new Ray(delay, Phase.Phasor(double.DegreesToRadians(angle)))));

    [Given($"a mobile hears sector 1, and sector 2 at {Number} dB")]
    public void TwoSectors(double level) => bench.Do(trial => trial.Signal = new IqStream(ShapedCarrier.Sum(
        [trial.Noted<Cell>()[1].Signal, Samples.Scaled(trial.Noted<Cell>()[2].Signal, Decibels.ToAmplitude(level))])));

    [Given($"noise brings the level G to {Number} dB")]
    [When($"noise brings the level G to {Number} dB")]
    public void Noise(double level) =>
        bench.Do(trial =>
            trial.Signal = new IqStream(Awgn.Apply(trial.SignalAs<IqStream>().Samples, NoisePower(level), trial.Random)));

    [When($"the (device|reference)'s rake receives Walsh code {Number} of sector {Number}")]
    public void Receive(string who, int walsh, int number) => bench.Do(trial =>
    {
        var sector = trial.Noted<Cell>()[number];
        var (channel, data) = sector.On(walsh);
        var call = bench.Function("cdma-sectors/rake",
            $"offset={sector.Offset}, walsh={walsh}, mask={channel.Mask:X}, rate={channel.Rate}, frames={sector.Frames}")
                .With(trial.Signal);
        trial.Output = who == "device" ? bench.CallDevice(trial, call) : bench.ReferenceReads(call);
        trial.Note(new Reception(channel, [.. data.Chunk(channel.PayloadBits)]));
        bench.Record.RequireLength(trial.Answer["frames"].Items().Length, Limit.Exactly(sector.Frames), "frame", trial);
    });

    [Then($"{Bounds} frames are bad")]
    public void BadFrames(Limit limit) => bench.Record.Measure("bad frames", bench.Trials.Sum(Bad), "frames", limit,
        detail: $"of {bench.Trials.Sum(trial => trial.Noted<Reception>().Frames.Length)}", trial: bench.Trials.MaxBy(Bad));

    [Then($"{Bounds} frames are bad in each run")]
    public void BadFramesEach(Limit limit) => bench.MeasureWorst("bad frames", "frames", limit, trial => (Bad(trial), null));

    [Then($"for comparison, the report shows the bad frames as {Quoted}")]
    public void CompareBadFrames(string name) => bench.Record.Compare(name, Bad(bench.Trial), "frames");

    /// <summary>The two lowest rates have no CRC, and must claim none.</summary>
    [Then($"the CRC flag is wrong in {Bounds} frames")]
    public void Flags(Limit limit) => bench.MeasureWorst("wrong CRC flags", "frames", limit, trial => (
        Good(trial).Zip(trial.Answer["frames"].Items())
            .Count(each => trial.Noted<Reception>().Channel.Check is null ? !each.Second["crc"].IsNull
                : each.Second["crc"].Flag() != each.First),
        null));

    [Then(@"the fingers are at ([\d, and]+) samples")]
    public void Fingers(string list) => bench.MeasureWorst("misplaced fingers", "", Limit.AtMost(0), trial =>
        MessageDifferences.Count(
            Message.List(ParseIntegerList(list)), Message.List(trial.Answer["fingers"].Integers().Order()), "fingers"));

    /// <summary>mean²/(2·variance) of each soft symbol times the sign that was sent.</summary>
    [Then($"the soft symbols have an SNR of {Bounds} dB")]
    public void Snr(Limit limit)
    {
        double[] values = [.. bench.Trials.SelectMany(trial =>
        {
            var (channel, frames) = trial.Noted<Reception>();
            byte[] sent = channel.Encode([.. frames.SelectMany(frame => frame)]);
            double[] soft = trial.Answer["soft"].Numbers();
            bench.Record.RequireLength(soft.Length, Limit.Exactly(sent.Length), "symbol", trial);
            return soft.Zip(sent, (value, bit) => value * (1 - (2 * bit)));
        })];
        var sums = new BatchSums(values.Length, (from, to) =>
            [to - from, TensorPrimitives.Sum<double>(values.AsSpan(from..to)),
                TensorPrimitives.SumOfSquares<double>(values.AsSpan(from..to))]);

        // A mean of the wrong sign has no SNR.
        bench.MeasureAverage("SNR of the soft symbols", "dB", limit,
            sums.Measure(s => Decibels.FromAmplitude(s[1] / Math.Sqrt(2 * ((s[0] * s[2]) - (s[1] * s[1]))))));
    }

    private static IEnumerable<bool> Good(Trial trial) =>
        trial.Noted<Reception>().Frames.Select((sent, i) => trial.Answer["frames"][i]["bits"].Bits().SequenceEqual(sent));

    private static int Bad(Trial trial) => Good(trial).Count(good => !good);

    private sealed record Reception(TrafficChannel Channel, byte[][] Frames);
}
