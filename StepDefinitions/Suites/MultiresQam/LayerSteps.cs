using TestBench.Engine.Coding;
using TestBench.Engine.Statistics;
using TestBench.Engine.Systems.MultiresQam;
using TestBench.StepDefinitions.Shared;

namespace TestBench.StepDefinitions.Suites.MultiresQam;

/// <summary>What the device's receiver reports of each frame and layer. Packets are counted over all frames and trials.</summary>
[Binding]
[Scope(Tag = "multires-qam")]
internal sealed class LayerSteps(Bench bench, ErrorRates rates)
{
    private const string LayerName = @"(D[12]-\d+)";

    private Layer[] Layers => bench.Trial.Noted<SentFrame[]>()[0].Layout;

    [Then($"layer {LayerName} delivers (at least|less than) {Number} % of its packets")]
    public void Delivers(string name, string side, double percent) => MeasureDelivery(IndexOf(name), side == "at least", percent);

    [Then($"exactly the first {Number} layers? delivers? at least {Number} % of (?:its|their) packets")]
    public void FirstLayers(int count, double percent)
    {
        float cnDb = (float)FrameSteps.CarrierToNoiseDb(bench.Trial);
        float delivered = (float)Layers.Select((_, layer) => MeasureDelivery(layer, layer < count, percent)).Sum();
        bench.Record.Plot(new Plot("Layers delivered", "C/N (dB)", "Layers",
        [
            new("required", SeriesStyle.LimitPoints, [cnDb], [count]),
            new("device", SeriesStyle.Markers, [cnDb], [delivered]),
        ]));
    }

    [Then("no wrong packet is flagged good")]
    public void NoFalseFlag() => bench.Record.Measure("wrong packets flagged good",
        Enumerable.Range(0, Layers.Length).SelectMany(Tallies).Sum(tally => tally.FalselyGood), "packets", Limit.AtMost(0));

    [Then($"the bit error rate of layer {LayerName} is at most {ErrorRateSteps.Rate}")]
    public void RawErrors(string name, string rate) => rates.Judge("bit", ErrorRateSteps.ParseRate(rate), trial =>
    {
        int layer = IndexOf(name);
        var frames = Frames(trial);
        byte[] sent = Bits.FromBytes([.. frames.SelectMany(frame => frame.Sent.BytesOf(layer))]);
        byte[] received =
            Bits.FromBytes([.. frames.SelectMany(frame => Packets(frame.Report, layer)).SelectMany(packet => packet.Data)]);
        return (Differences.Between<byte>(sent, received), sent.Length);
    }, $"bit error rate of {name}");

    [Then($"it reports the m of each frame, and its n within 1/{Number}")]
    public void Modes(double steps)
    {
        bench.MeasureWorst("frames with a wrong m", "frames", Limit.AtMost(0), trial =>
            (Frames(trial).Count(frame => frame.Report["m"].Number() != frame.Sent.Order), null));
        bench.MeasureWorst("largest error of n", "", Limit.AtMost(1 / steps), trial =>
            (Frames(trial).Max(frame => Math.Abs(frame.Report["n"].Number() - (frame.Sent.Order == 4 ? 1 : frame.Sent.Shift))),
                null));
    }

    [Then($"layer {LayerName} is \"absent\" from exactly the frames with m = 4")]
    public void Absent(string name) =>
        bench.MeasureWorst($"frames that misreport the presence of {name}", "frames", Limit.AtMost(0),
        trial => (Frames(trial).Count(frame =>
            frame.Report["layers"][IndexOf(name)].Json?.ToString() == "absent" != (frame.Sent.Order == 4)), null));

    [Then($"every packet of layer {LayerName} is flagged bad")]
    public void AllFlagged(string name) => bench.Record.Measure($"packets of {name} flagged good",
        Tallies(IndexOf(name)).Sum(tally => tally.Delivered + tally.FalselyGood), "packets", Limit.AtMost(0));

    // Returns the share that was delivered.
    private double MeasureDelivery(int layer, bool wanted, double percent)
    {
        PacketTally[] tallies = [.. Tallies(layer)];
        int sent = tallies.Length > 0
            ? tallies.Length * Layers[layer].Packets
            : throw new InputException("no frame carries that layer");
        int delivered = tallies.Sum(tally => tally.Delivered);
        double enough = Math.Ceiling(sent * percent / 100);
        bench.Record.Measure($"packets of {Layers[layer].Name} delivered", delivered, "packets",
            wanted ? Limit.AtLeast(enough) : Limit.AtMost(enough - 1), detail: $"of {sent} sent");
        return (double)delivered / sent;
    }

    // One for each frame that carries the layer.
    private IEnumerable<PacketTally> Tallies(int layer) => bench.Trials.SelectMany(Frames)
        .Where(frame => frame.Sent.Order > 4 || Layers[layer].Stream == 1)
        .Select(frame => PacketTally.Of(frame.Sent.BytesOf(layer), Packets(frame.Report, layer)));

    private (SentFrame Sent, Message Report)[] Frames(Trial trial)
    {
        var sent = trial.Noted<SentFrame[]>();
        var reports = trial.Answer["frames"].Items();

        // Two limits, not an exact one: a lost frame must fail on any route, also over the air.
        bench.Record.RequireLength(reports.Length, Limit.AtLeast(sent.Length), "frame", trial);
        bench.Record.RequireLength(reports.Length, Limit.AtMost(sent.Length), "frame", trial);
        return [.. sent.Zip(reports)];
    }

    private TransportPacket[] Packets(Message report, int layer) =>
        report["layers"][layer] is var packets && packets.Items().Length == Layers[layer].Packets
            ? Array.ConvertAll(packets.Items(), TransportPacket.Read)
            : throw packets.Mismatch($"a list of {Layers[layer].Packets} packets");

    private int IndexOf(string name) => Array.FindIndex(Layers, layer => layer.Name == name) is >= 0 and var index
        ? index
        : throw new InputException($"the layout has no layer {name}");
}
