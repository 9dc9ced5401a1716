using System.Numerics.Tensors;
using TestBench.Engine.Coding;
using TestBench.Engine.Dsp;
using TestBench.Engine.Systems.CdmaSectors;
using TestBench.StepDefinitions.Shared;
using static TestBench.Engine.Systems.CdmaSectors.Spreading;

namespace TestBench.StepDefinitions.Suites.CdmaSectors;

/// <summary>What one sector sends.</summary>
internal sealed record Sector(int Offset, int Frames, double PilotPower, (TrafficChannel Channel, byte[] Data)[] Traffic)
{
    /// <summary>The reference's signal.</summary>
    public Complex32[] Signal => field ??= new SectorTransmitter().Send(Offset, Frames, PilotPower, Traffic);

    public (TrafficChannel Channel, byte[] Data) On(int walsh) =>
        Array.Find(Traffic, each => each.Channel.Walsh == walsh) is { Channel: not null } found
            ? found
            : throw new InputException($"nothing is sent on Walsh code {walsh}");
}

/// <summary>The sectors of a trial.</summary>
internal sealed record Cell(Sector[] Sectors)
{
    public Sector this[int number] =>
        Sectors.ElementAtOrDefault(number - 1) ?? throw new InputException($"there is no sector {number}");
}

/// <summary>The load of a cell's sectors, and the device as a sector's transmitter.</summary>
[Binding]
[Scope(Tag = "cdma-sectors")]
internal sealed class SectorSteps(Bench bench)
{
    private const ulong MaskBase = 0x31800000000;

    private (double Pilot, int Channels, double Shared) _load = (0.2, 16, 0.8);

    [Given($"a sector gives {Number} % of its power to the pilot, and shares {Number} % among Walsh codes 1 to {Number}")]
    public void Load(double pilot, double shared, int count) => _load =
        count is >= 1 and < WalshLength ? (pilot / 100, count, shared / 100)
            : throw new InputException("traffic takes Walsh codes 1 to 63");

    [Given($"{Number} frames? of (random|zero) data at {Number} bit/s from (?:a sector with PN offset|sectors with PN offsets) "
        + $"([\\d, and]+)")]
    public void Sectors(int frames, string kind, int rate, string offsets)
    {
        if (!TrafficChannel.Rates.Contains(rate) || frames is < 1 or > 500 || ParseIntegerList(offsets).Any(offset => offset > 511))
        {
            throw new InputException(
                "a sector sends 1 to 500 frames at 9600, 4800, 2400 or 1200 bit/s, with an offset of 0 to 511");
        }

        TrafficChannel[] channels = [.. Enumerable.Range(1, _load.Channels)
            .Select(walsh =>
                new TrafficChannel(walsh, MaskBase + (ulong)walsh, rate, Math.Round(_load.Shared / _load.Channels, 6)))];
        bench.Do(trial =>
            trial.Note(new Cell(Array.ConvertAll(ParseIntegerList(offsets), offset => new Sector(offset, frames, _load.Pilot,
            Array.ConvertAll(channels, channel =>
                (channel, kind == "zero" ? new byte[frames * channel.PayloadBits]
                    : trial.Random.Bits(frames * channel.PayloadBits))))))));
    }

    [When("the device transmits them")]
    public void Transmit() => bench.Do(trial =>
    {
        var sector = trial.Noted<Cell>()[1];
        string channels = Message.List(sector.Traffic.Select(each => each.Channel.ToJson())).ToJsonString();
        trial.Send([.. sector.Traffic.SelectMany(each => each.Data)]);
        bench.CallDevice(trial, bench.Function(
            "cdma-sectors/transmit", $"offset={sector.Offset}, frames={sector.Frames}, pilot={sector.PilotPower}, "
                + $"channels={channels}").With(trial.Signal));
    });

    [Then($"(?:the output|every port) differs from the reference's by {Bounds} dB")]
    public void LikeReference(Limit limit)
    {
        bench.RequireDigitalRoute();
        bench.MeasureWorst("error against the reference", "dB", limit, trial =>
        {
            var ideal = ((IqStream)bench.CallReference(trial.LastCall)).Samples;
            bench.Record.RequireLength(trial.Output, ideal.Length, trial);
            int ports = trial.LastCall.Function.ShortName != "matrix" ? 1
                : trial.LastCall.Arguments.Text("direction") == "rx" ? SwitchMatrix.Sectors
                : MatrixSetting.Read(trial.LastCall).Beams;
            var error = new Complex32[ideal.Length];
            TensorPrimitives.Subtract(Samples.Interleaved(trial.OutputIq), Samples.Interleaved(ideal), Samples.Writable(error));
            return (Decibels.FromPower(Enumerable.Range(0, ports).Select(port =>
                Samples.MeanPower(Ports.Take(error, ports, port)) / Samples.MeanPower(Ports.Take(ideal, ports, port)))
                    .Aggregate(1e-20, Math.Max)), null);
        });
    }

    [Then("its first chips have the signs ([0-9A-F]+) on I and ([0-9A-F]+) on -Q")]
    public void FirstChips(string inPhase, string quadrature)
    {
        var chips = Chips(bench.Trial)[0];
        Signs("I", inPhase, chips.Select(chip => chip.Real));
        Signs("Q", quadrature, chips.Select(chip => -chip.Imaginary));
    }

    [Then($"the first symbols on Walsh code {Number} are ([0-9A-F]+)")]
    public void FirstSymbols(int walsh, string hex) => Signs("the symbols", hex, Rake.Despread(
        Chips(bench.Trial), 0, bench.Trial.Noted<Cell>()[1].Offset, walsh, TrafficChannel.FrameSymbols)
            .Select(symbol => symbol.Real));

    [Then($"in the code domain the pilot has {Bounds} dB, each traffic code {Bounds} dB and each idle code {Bounds} dB")]
    public void CodeDomain(Limit pilot, Limit traffic, Limit idle)
    {
        var (sector, chips) = (bench.Trial.Noted<Cell>()[1], Chips(bench.Trial));
        float[][] powers = [.. Enumerable.Range(0, WalshLength)
            .Select(walsh => Samples.Powers(
                Rake.Despread(chips, 0, sector.Offset, walsh, sector.Frames * TrafficChannel.FrameSymbols)))];
        double total = powers.Sum(each => each.Average());
        double[] levels = Array.ConvertAll(powers, each => Decibels.FromPower(each.Average() / total));
        void Judge(string name, Limit limit, int first, int end)
        {
            if (first < end)
            {
                int worst = Enumerable.Range(first, end - first).MinBy(walsh => limit.Margin(levels[walsh]));
                bench.MeasurePowerRatio(name, limit, bench.Average(_ => powers[worst]) * (1 / total));
            }
        }

        Judge("pilot power", pilot, 0, 1);
        Judge("power of the worst traffic code", traffic, 1, sector.Traffic.Length + 1);
        Judge("power of the worst idle code", idle, sector.Traffic.Length + 1, WalshLength);
        bench.Record.Plot(new Plot("Code-domain power", "Walsh code", "Power (dB of total)",
            [new("device", SeriesStyle.Markers, [.. levels.Select((_, walsh) => (float)walsh)],
                [.. levels.Select(level => (float)level)])]));
    }

    private Complex32[][] Chips(Trial trial)
    {
        bench.RequireDigitalRoute();
        int symbols = trial.Noted<Cell>()[1].Frames * TrafficChannel.FrameSymbols;
        bench.Record.RequireLength(trial.Output, (symbols * WalshLength * SamplesPerChip) + FilterDelay, trial);
        return Rake.ChipPhases(trial.OutputIq, symbols);
    }

    private void Signs(string what, string hex, IEnumerable<float> values)
    {
        var (count, detail) = StreamChecks.Differing(
            Bits.FromHex(hex), [.. values.Take(4 * hex.Length).Select(value => (byte)(value < 0 ? 1 : 0))], "bit");
        bench.Record.Measure($"wrong signs of {what}", count, "", Limit.AtMost(0), detail: detail);
    }
}
