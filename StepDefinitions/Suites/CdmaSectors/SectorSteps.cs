using System.Numerics.Tensors;
using TestBench.Engine.Coding;
using TestBench.Engine.Dsp;
using TestBench.Engine.Measurements;
using TestBench.Engine.Systems.CdmaSectors;
using static TestBench.Engine.Systems.CdmaSectors.CdmaSectorsSystem;
using static TestBench.Engine.Systems.CdmaSectors.Spreading;

namespace TestBench.StepDefinitions.Suites.CdmaSectors;

/// <summary>The load of a cell's sectors, and the device as a sector's transmitter.</summary>
[Binding]
[Scope(Tag = "cdma-sectors")]
internal sealed class SectorSteps(Bench bench)
{
    private const ulong MaskBase = 0x31800000000;
    private const int PowerDecimals = 6;

    // An error of none at all reads −200 dB.
    private const double LeastErrorRatio = 1e-20;

    [Given($"a sector gives {Number} % of its power to the pilot, and shares {Number} % among Walsh codes 1 to {Number}")]
    public void Load(double pilot, double shared, int count)
    {
        Guard.That(count is >= 1 and < WalshLength, "traffic takes Walsh codes 1 to 63");
        bench.SetUp(new SectorLoad(pilot / 100, shared / 100, count));
    }

    [Given($"{Number} frames? of (random|zero) data at {Number} bit/s from (?:a sector with PN offset|sectors with PN offsets) "
        + $"([\\d, and]+)")]
    public void Sectors(int frames, string kind, int rate, string offsets)
    {
        int[] pnOffsets = ParseIntegerList(offsets);
        bool hasFrames = TrafficChannel.Rates.Contains(rate) && frames is >= 1 and <= TrafficChannel.MostFrames;
        Guard.That(
            hasFrames && pnOffsets.All(offset => offset <= HighestOffset),
            "a sector sends 1 to 500 frames at 9600, 4800, 2400 or 1200 bit/s, with an offset of 0 to 511");
        var load = bench.FindSetUp<SectorLoad>() ?? SectorLoad.Usual;
        double powerEach = Math.Round(load.TrafficPower / load.Users, PowerDecimals);
        bench.Stimulate(trial =>
        {
            UserTraffic UserOn(int walsh)
            {
                var channel = new TrafficChannel(walsh, MaskBase + (ulong)walsh, rate, powerEach);
                int bits = frames * channel.PayloadBits;
                return new UserTraffic(channel, kind == "zero" ? new byte[bits] : trial.Random.Bits(bits));
            }

            Sector SectorAt(int offset) =>
                new(offset, frames, load.PilotPower, [.. Enumerable.Range(1, load.Users).Select(UserOn)]);

            var cell = new Cell(Array.ConvertAll(pnOffsets, SectorAt));
            return Stimulus.OfBits([.. cell[1].Users.SelectMany(user => user.Data)]).With(cell);
        });
    }

    [Given($"{Number} frames? from a sector with PN offset {Number} and {Number} % pilot, with runs of zeros and ones on these "
        + "channels:")]
    public void ListedChannels(int frames, int offset, double pilot, Table table)
    {
        Guard.That(
            frames is >= 1 and <= TrafficChannel.MostFrames && offset is >= 0 and <= HighestOffset,
            "a sector sends 1 to 500 frames, with an offset of 0 to 511");
        TrafficChannel[] channels = [.. table.Rows.Select(ChannelOf)];
        bench.Stimulate(trial =>
        {
            UserTraffic UserOn(TrafficChannel channel) => new(channel, trial.Random.BitsWithRuns(frames * channel.PayloadBits));
            var sector = new Sector(offset, frames, pilot / 100, Array.ConvertAll(channels, UserOn));
            return Stimulus.OfBits([.. sector.Users.SelectMany(user => user.Data)]).With(new Cell([sector]));
        });
    }

    [When("the device transmits them")]
    public void DeviceTransmits()
    {
        var transmitter = bench.Bind(Transmit);
        bench.Call((trial, device) =>
        {
            var sector = trial.Stimulus.Fact<Cell>()[1];
            var channels = Message.List(sector.Users.Select(user => user.Channel.ToJson()));
            Setting[] settings =
            [
                PnOffset.Is(sector.Offset),
                FrameCount.Is(sector.Frames),
                PilotShare.Is(sector.PilotPower),
                ChannelList.Is(channels),
            ];
            return device.Run(transmitter.On(trial.Stimulus.Signal, settings));
        });
    }

    [Then($"(?:the output|every port) differs from the reference's by {Bounds} dB")]
    public void LikeReference(Limit limit) => bench.Judge.Worst("error against the reference", "dB", limit, trial =>
    {
        var answer = trial.Answer.RequireDigitalRoute();
        var actual = answer.Iq;
        var ideal = ((IqStream)trial.Reference(answer.Call)).Samples;
        answer.RequireLength(ideal.Length);
        var error = new Complex32[ideal.Length];
        TensorPrimitives.Subtract(Samples.Interleaved(actual), Samples.Interleaved(ideal), Samples.Writable(error));
        int ports = answer.Call.Function == Matrix ? MatrixSetting.Read(answer.Call).OutputPorts : 1;
        var ratios = Ports.Split(error, ports)
            .Zip(Ports.Split(ideal, ports), (ofError, ofIdeal) => Samples.MeanPower(ofError) / Samples.MeanPower(ofIdeal));
        return Reading.Exact(Decibels.FromPower(ratios.Aggregate(LeastErrorRatio, Math.Max)));
    });

    [Then("its first chips have the signs ([0-9A-F]+) on I and ([0-9A-F]+) on -Q")]
    public void FirstChips(string inPhase, string quadrature)
    {
        JudgeSigns("I", inPhase, answer => answer.Derived(ChipPhases)[0].Select(chip => chip.Real));
        JudgeSigns("Q", quadrature, answer => answer.Derived(ChipPhases)[0].Select(chip => -chip.Imaginary));
    }

    [Then($"the first symbols on Walsh code {Number} are ([0-9A-F]+)")]
    public void FirstSymbols(int walsh, string hex) =>
        JudgeSigns("the symbols", hex, answer => Despread(answer, walsh).Select(symbol => symbol.Real));

    [Then($"in the code domain the pilot has {Bounds} dB, each traffic code {Bounds} dB and each idle code {Bounds} dB")]
    public void CodeDomain(Limit pilot, Limit traffic, Limit idle)
    {
        bench.Judge.WorstOfEach(trial =>
        {
            var shares = trial.Answer.Derived(CodeShares);
            int firstIdle = 1 + trial.Answer.Fact<Cell>()[1].Users.Length;
            return
            [
                .. WorstCode("pilot power", pilot, shares[..1]),
                .. WorstCode("power of the worst traffic code", traffic, shares[1..firstIdle]),
                .. WorstCode("power of the worst idle code", idle, shares[firstIdle..]),
            ];
        });
        bench.Report.Plot(trial =>
        {
            float[] codes = [.. Enumerable.Range(0, WalshLength).Select(walsh => (float)walsh)];
            var shares = trial.Answer.Derived(CodeShares);
            float[] levelsDb = Array.ConvertAll(shares, share => (float)Decibels.FromPower(share.Value));
            var series = new Series("device", SeriesStyle.Markers, codes, levelsDb);
            return new Plot("Code-domain power", "Walsh code", "Power (dB of total)", [series]);
        });
    }

    private static TrafficChannel ChannelOf(TableRow row)
    {
        ulong mask = TrafficChannel.ParseMask(row.Cell("long-code mask"));
        var listed = new TrafficChannel((int)row.Number("Walsh code"), mask, (int)row.Number("bit/s"), row.Number("power"));

        // The transmitter's own reader refuses a code, rate or power that does not exist.
        return TrafficChannel.Read(new Message(listed.ToJson(), "a channel", cause => new InputException(cause)));
    }

    // No figure where there is no such code. A share that is no number makes all so, through their total.
    private static IEnumerable<Figure> WorstCode(string name, Limit limit, Estimate[] shares) => shares
        .OrderBy(share => limit.Margin(Decibels.FromPower(share.Value)))
        .Take(1)
        .Select(share => new Figure(name, "dB", limit, Reading.InDecibels(share)));

    private static Complex32[][] ChipPhases(Answer answer)
    {
        int symbols = answer.Fact<Cell>()[1].Symbols;
        answer.RequireDigitalRoute().RequireLength((symbols * WalshLength * SamplesPerChip) + FilterDelay);
        return Rake.ChipPhases(answer.Iq, symbols);
    }

    private static Complex32[] Despread(Answer answer, int walsh)
    {
        var sector = answer.Fact<Cell>()[1];
        return Rake.Despread(answer.Derived(ChipPhases), delay: 0, sector.Offset, walsh, sector.Symbols);
    }

    // Each Walsh code's share of the total power.
    private static Estimate[] CodeShares(Answer answer)
    {
        Estimate PowerOf(int walsh)
        {
            var mean = new BatchMean(trialCount: 1, shortestBatch: 1);
            mean.Add(Samples.Powers(Despread(answer, walsh)));
            return mean.Estimate();
        }

        Estimate[] powers = [.. Enumerable.Range(0, WalshLength).Select(PowerOf)];
        double total = powers.Sum(power => power.Value);
        return Array.ConvertAll(powers, power => power * (1 / total));
    }

    private void JudgeSigns(string what, string hex, Func<Answer, IEnumerable<float>> valuesOf)
    {
        byte[] expected = Bits.FromHex(hex);
        bench.Judge.Worst($"wrong signs of {what}", "", Limit.AtMost(0), trial =>
        {
            float[] values = [.. valuesOf(trial.Answer).Take(expected.Length)];
            Guard.That(values.Length == expected.Length, $"the signal is too short for {expected.Length} signs");
            return values.All(float.IsFinite)
                ? StreamDifferences.Count(expected, Array.ConvertAll(values, value => (byte)(value < 0 ? 1 : 0)), "bit")
                : Reading.Missing("a sample is not a finite number");
        });
    }

    private sealed record SectorLoad(double PilotPower, double TrafficPower, int Users) : IFact
    {
        public static SectorLoad Usual { get; } = new(PilotPower: 0.2, TrafficPower: 0.8, Users: 16);

        public static string WhenMissing => "no Given step has said how a sector shares its power";
    }
}
