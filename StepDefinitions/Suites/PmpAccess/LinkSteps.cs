using System.Text.Json.Nodes;
using TestBench.Engine.Channels;
using TestBench.Engine.Dsp;
using TestBench.Engine.Modulation;
using TestBench.Engine.Statistics;
using TestBench.Engine.Systems.PmpAccess;
using TestBench.StepDefinitions.Shared;

namespace TestBench.StepDefinitions.Suites.PmpAccess;

/// <summary>Links in a band: their packing, their composite, and the noise and interference that they meet.</summary>
[Binding]
[Scope(Tag = "pmp-access")]
internal sealed class LinkSteps(Bench bench, CarrierSteps carriers, ErrorRates rates)
{
    private const double DownlinkDbmPerHz = Planner.BaseDensityDbmPerHz;
    private const int StockFrames = 16;

    [Given("these links:")]
    public void Listed(Table table) =>
        Offer(_ => table.Rows.Select(
            row => new Link((int)row.Number("id"), row.Number("kbit/s"), TypeOf((int)row.Number("type")))));

    [Given($"a snapshot of {Number} links of random types, some idle, that ask for up to {Number} kbit/s")]
    public void Snapshot(int count, int most) => Offer(random => Enumerable.Range(1, count)
        .Select(id => new Link(id, 64 * random.Next((most / 64) + 1), LinkType.All[random.Next(LinkType.All.Count)])));

    [Given($"each link has the whole frames of {Number} ms of random data, and at least {Number}")]
    public void Frames(double milliseconds, int fewest) =>
        bench.Do(trial => Load(trial, Link.Pack(trial.Noted<Demand>().Links).Channels,
        link => Math.Max(fewest, (int)(milliseconds * link.SymbolRateKbd / FrameCodec.FrameSymbols))));

    [Given($"{Number} frames of random data on a link of {Number} kbit/s at {Frequency}, of type {Number}")]
    public void OneLink(int frames, double rate, string centre, int type) =>
        bench.Do(trial => Load(trial, [new Link(1, rate, TypeOf(type), ParseHertz(centre) / 1000)], _ => frames));

    [Given($"{Number} frames of random data on a link of {Number} kbit/s at {Frequency}, of the type that the device plans for "
        + $"terminal {Number}")]
    public void PlannedLink(int frames, double rate, string centre, int id)
    {
        bench.DeviceRuns("pmp-access/plan");
        bench.Do(trial => Load(
            trial,
            [new Link(id, rate, LinkType.Read(PlanningSteps.Of(trial, id)["type"]), ParseHertz(centre) / 1000)],
            _ => frames));
    }

    [Given($"(?:it|each link) arrives at {Number} dBm/Hz( plus its type's Δ)?, with its own phase, "
        + $"a delay of up to {Number} symbols and an offset of ±{Number} of its symbol rate")]
    public void Send(double density, string plusDelta, double latest, double offset) => bench.Do(trial =>
    {
        trial.Note(new Wanted(density));
        var random = trial.Random;
        Complex32[] Modulate(Link link, byte[] data)
        {
            double offsetKhz = ((2 * random.Next(2)) - 1) * offset * link.SymbolRateKbd;
            return (link with { CentreKhz = link.CentreKhz + offsetKhz }).Carrier.Modulate(
                new FrameCodec().Encode(data, link.Type),
                link.PowerMw(density + (plusDelta.Length > 0 ? link.Type.ExtraDensityDb : 0)),
                random.NextDouble(0, latest),
                random.NextDouble(0, Math.Tau));
        }

        trial.Signal =
            new IqStream(ShapedCarrier.Sum(trial.Noted<Traffic>().Links.Select(each => Modulate(each.Link, each.Data))));
    });

    [Given($"another sector's QPSK 1/2 carrier of {Number} kbit/s at {Frequency} interferes at {Number} dB C/I")]
    public void Interfere(double rate, string centre, double ratio) => bench.Do(trial =>
    {
        var wanted = trial.SignalAs<IqStream>().Samples;
        var other = new Link(0, rate, LinkType.All[0], ParseHertz(centre) / 1000);
        int frames = 1 + (int)(wanted.Length / other.Carrier.SamplesPerSymbol / FrameCodec.FrameSymbols);

        // Coding takes most of the time, so the interferer draws its frames at random from a stock.
        Complex32[][] stock = [.. new FrameCodec().Encode(trial.Random.Bits(StockFrames * other.Type.PayloadBits), other.Type)
            .Chunk(FrameCodec.FrameSymbols)];
        var symbols = new Complex32[frames * FrameCodec.FrameSymbols];
        for (int frame = 0; frame < frames; frame++)
        {
            stock[trial.Random.Next(StockFrames)].CopyTo(symbols, frame * FrameCodec.FrameSymbols);
        }

        trial.Signal = new IqStream(ShapedCarrier.Sum([other.Carrier.Modulate(
            symbols, other.PowerMw(trial.Noted<Wanted>().DensityDbmPerHz - ratio), trial.Random.NextDouble(),
            trial.Random.NextDouble(0, Math.Tau)), wanted]));
    });

    [Given($"the receiver has noise for {Number} dB C/N")]
    public void NoiseBelowCarrier(double ratio) => bench.Do(trial =>
    {
        AddNoise(trial, trial.Noted<Wanted>().DensityDbmPerHz - ratio);
        trial.EbN0Db = ratio - Decibels.FromPower(trial.Noted<Traffic>().Links[0].Link.Type.BitsPerSymbol);
    });

    [Given($"the receiver has noise of {Number} dBm/Hz")]
    public void Noise(double density) => bench.Do(trial => AddNoise(trial, density));

    [When("the device packs them")]
    public void Pack() => bench.DeviceRuns("pmp-access/pack");

    [When("the device modulates all links at the base's density")]
    public void Modulate() => bench.Do(trial =>
    {
        var links = trial.Noted<Traffic>().Links;
        var channels = Message.List(links.Select(each =>
        {
            var entry = each.Link.ToChannel();
            (entry["density"], entry["frames"]) = (DownlinkDbmPerHz, each.Data.Length / each.Link.Type.PayloadBits);
            return entry;
        }));
        trial.Send([.. links.SelectMany(each => each.Data)]);
        trial.Note(new SentCarriers(Array.ConvertAll(links, each => new SentCarrier(
            each.Link.Id, each.Link.Carrier, new FrameCodec().Encode(each.Data, each.Link.Type),
            each.Link.PowerMw(DownlinkDbmPerHz)))));
        bench.CallDevice(trial, bench.Function("pmp-access/modulate", $"channels={channels.ToJsonString()}").With(trial.Signal));
    });

    [When("the device demodulates (?:it|every link)")]
    public void Demodulate() =>
        bench.Do(trial => CarrierSteps.ReceiveEach(bench, trial, trial.Noted<Traffic>().Links.Select(each => (
        bench.Function("pmp-access/demodulate",
            $"channel={each.Link.ToChannel().ToJsonString()}, frames={each.Data.Length / each.Link.Type.PayloadBits}"),
        each.Data))));

    [Then("from the lowest frequency up, the channels are:")]
    public void ChannelsAre(Table table) => bench.MeasureAgreement(_ => new MessageStream(new JsonObject
    {
        ["channels"] = Message.List(table.Rows.Select(row =>
            new JsonObject { ["id"] = row.Number("id"), ["f"] = row.Number("f (kHz)"), ["width"] = row.Number("width (kHz)") })),
    }));

    [Then($"each carrier has a density of {Bounds} dBm/Hz")]
    public void Density(Limit limit) => carriers.JudgePower("density", "dBm/Hz", limit, sent => sent.Carrier.SymbolRateHz);

    [Then($"the report shows the channel plan as {Quoted}")]
    public void ShowPlan(string title) => bench.Record.Plot(CarrierSteps.Plan(title, "Efficiency (bit/s/Hz)",
        from channel in bench.Trial.Answer["channels"].Items()
        let type = LinkType.Read(channel["type"])
        select (type.Name, channel["f"].Number(), channel["width"].Number(), type.Efficiency)));

    [Then("the report plots it beside uncoded QPSK")]
    public void PlotRate() => ErrorRateSteps.PlotAgainst(bench, rates, "QPSK", db => ErrorRateTheory.Psk(4, db));

    private static LinkType TypeOf(int number) =>
        LinkType.All.ElementAtOrDefault(number) ?? throw new InputException("a type is 0 to 4");

    private static void AddNoise(Trial trial, double densityDbmPerHz) => trial.Signal =
        new IqStream(Awgn.Apply(
            trial.SignalAs<IqStream>().Samples, Decibels.ToPower(densityDbmPerHz) * Link.SampleRateHz, trial.Random));

    private static void Load(Trial trial, Link[] links, Func<Link, int> frames) =>
        trial.Note(new Traffic(Array.ConvertAll(links, link => (link, trial.Random.Bits(frames(link) * link.Type.PayloadBits)))));

    private void Offer(Func<SeededRandom, IEnumerable<Link>> make) => bench.Do(trial =>
    {
        trial.Note(new Demand([.. make(trial.Random)]));
        trial.Signal = new MessageStream(Message.List(trial.Noted<Demand>().Links.Select(link => link.ToRequest())));
    });

    private sealed record Demand(Link[] Links);

    private sealed record Traffic((Link Link, byte[] Data)[] Links);

    private sealed record Wanted(double DensityDbmPerHz);
}
