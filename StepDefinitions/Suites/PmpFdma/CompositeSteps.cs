using TestBench.Engine.Channels;
using TestBench.Engine.Dsp;
using TestBench.Engine.Modulation;
using TestBench.Engine.Statistics;
using TestBench.Engine.Systems.PmpFdma;
using TestBench.StepDefinitions.Shared;

namespace TestBench.StepDefinitions.Suites.PmpFdma;

/// <summary>The composite of a channel plan: sent by the device, or sent to it.</summary>
[Binding]
[Scope(Tag = "pmp-fdma")]
internal sealed class CompositeSteps(Bench bench, CarrierSteps carriers, SpectrumSteps spectra, ErrorRates rates)
{
    private Func<Trial, Channel, double> _gainDb = (_, channel) => channel.GainDb;

    [Given("the device's plan sets the transmit gains")]
    public void DeviceGains()
    {
        bench.DeviceRuns("pmp-fdma/allocate");
        _gainDb = (trial, channel) =>
            (Array.Find(trial.Answer["channels"].Items(), entry => entry["id"].Number() == channel.Id)
                ?? throw trial.Answer["channels"].Mismatch($"a plan with subscriber {channel.Id}"))["G"]
                    .Number() is > -100 and < 100 and var gain
            ? gain
            : throw trial.Answer["channels"].Mismatch("a plan with gains within ±100 dB");
    }

    [Given($"each admitted subscriber has {Number} (ms|symbols) of random data")]
    public void Payloads(double amount, string unit) => bench.Do(trial => trial.Note(new Traffic(
    [
        .. new Allocator().Allocate(trial.Noted<Subscribers>().Requests).Channels.Select(channel => (
            channel with { GainDb = _gainDb(trial, channel) },
            trial.Random.Bits(
                (int)Math.Round(amount * (unit == "ms" ? channel.SymbolRateKbd : 1) * channel.Points.BitsPerSymbol)))),
    ])));

    [Given("the reference sends all carriers as one composite")]
    public void Send() => SendEach((_, sent) => sent.Carrier.Modulate(sent.Symbols, sent.Power));

    [Given($"each subscriber sends with its own phase and a delay of up to {Number} symbols, "
        + $"off by {Number} of its symbol rate: up for even ids, down for odd ones")]
    public void SendUplink(double latest, double offset) => SendEach((trial, sent) =>
        (sent.Carrier with
        {
            FrequencyHz =
            sent.Carrier.FrequencyHz + ((sent.Id % 2 == 0 ? offset : -offset) * sent.Carrier.SymbolRateHz)
        })
        .Modulate(sent.Symbols, sent.Power, trial.Random.NextDouble(0, latest), trial.Random.NextDouble(0, Math.Tau)));

    [Given($"it travels the path to subscriber {Number}")]
    public void Path(int id) => bench.Do(trial =>
        trial.Signal =
            new IqStream(Samples.Scaled(trial.SignalAs<IqStream>().Samples, 1 / trial.Noted<Subscribers>().Km(id))));

    /// <summary>Es is that of a carrier at its nominal density, 1 per MHz.</summary>
    [Given($"the receiver has noise for {Number} dB Es/N0")]
    public void Noise(double level) => bench.Do(trial =>
    {
        trial.Signal = new IqStream(
            Awgn.Apply(trial.SignalAs<IqStream>().Samples, Channel.SampleRateHz / 1e6 / Decibels.ToPower(level), trial.Random));
        trial.EbN0Db = level;
    });

    [When("the device modulates all carriers")]
    public void Modulate() => bench.Do(trial =>
    {
        var links = trial.Noted<Traffic>().Links;
        var channels = Message.List(links.Select(link =>
        {
            var entry = link.Channel.ToJson();
            entry["bits"] = link.Data.Length;
            return entry;
        }));
        trial.Send([.. links.SelectMany(link => link.Data)]);
        trial.Note(new SentCarriers(Planned(trial)));
        bench.CallDevice(trial, bench.Function("pmp-fdma/modulate", $"channels={channels.ToJsonString()}").With(trial.Signal));
    });

    [When(@"the (device|reference) demodulates (?:every carrier|carrier (\d+))")]
    public void Demodulate(string who, string id) => bench.Do(trial =>
    {
        var links = trial.Noted<Traffic>().Links.Where(link => id.Length == 0 || $"{link.Channel.Id}" == id).ToList();
        trial.BitsPerSymbol = (links.Count > 0 ? links[0]
            : throw new InputException("no such carrier was sent")).Channel.Points.BitsPerSymbol;
        trial.EbN0Db -= Decibels.FromPower(trial.BitsPerSymbol);
        var receivers = links.ConvertAll(link => (
            bench.Function("pmp-fdma/demodulate", $"channel={link.Channel.ToJson().ToJsonString()}, bits={link.Data.Length}"),
            link.Data));
        if (who == "device")
        {
            CarrierSteps.ReceiveEach(bench, trial, receivers);
            return;
        }

        trial.Data = [.. links.SelectMany(link => link.Data)];
        trial.Output = new BitStream(
            [.. receivers.SelectMany(each => ((BitStream)bench.ReferenceReads(each.Item1.With(trial.Signal))).Bits)]);
    });

    [Then($"after its own path, each carrier has {Bounds} dB of the nominal power for its symbol rate")]
    public void ArrivingPower(Limit limit) => carriers.JudgePower("power on arrival", "dB", limit,
        sent => sent.Carrier.SymbolRateHz / 1e6 * Math.Pow(bench.Trial.Noted<Subscribers>().Km(sent.Id), 2));

    [Then($"its 99 % bandwidth is {Bounds} times the symbol rate")]
    public void Bandwidth(Limit limit) => bench.MeasureAverage("99 % bandwidth over the symbol rate", "", limit,
        spectra.Spectrum.Measure(part => part.OccupiedBandwidthHz()) * (1 / Only().Carrier.SymbolRateHz));

    [Then($"the power outside its slot is {Bounds} dB of the total")]
    public void OutsideSlot(Limit limit) => spectra.PowerInBand(
        "outside", $"{Only().CentreKhz - (Only().WidthKhz / 2)} kHz", $"{Only().CentreKhz + (Only().WidthKhz / 2)} kHz", limit);

    [Then(@"the report plots it against the theory of (psk|qam)(\d+)")]
    public void PlotAgainstTheory(string family, int order) => ErrorRateSteps.PlotAgainst(
        bench, rates, $"{family}{order}", db =>
            family == "psk" ? ErrorRateTheory.Psk(order, db) : ErrorRateTheory.Qam(order, db));

    private static SentCarrier[] Planned(Trial trial) => Array.ConvertAll(trial.Noted<Traffic>().Links,
        link => new SentCarrier(link.Channel.Id, link.Channel.Carrier, link.Channel.Symbols(link.Data), link.Channel.Power));

    private Channel Only() =>
        bench.Trial.Noted<Traffic>().Links is [var link] ? link.Channel
            : throw new InputException("this step needs exactly one carrier");

    private void SendEach(Func<Trial, SentCarrier, Complex32[]> modulate) =>
        bench.Do(trial => trial.Signal = new IqStream(ShapedCarrier.Sum(Planned(trial).Select(sent => modulate(trial, sent)))));

    private sealed record Traffic((Channel Channel, byte[] Data)[] Links);
}
