using TestBench.Engine.Dsp;
using TestBench.Engine.Modulation;
using TestBench.Engine.Statistics;
using TestBench.Engine.Systems.PmpAccess;
using static TestBench.Engine.Systems.PmpAccess.PmpAccessSystem;

namespace TestBench.StepDefinitions.Suites.PmpAccess;

/// <summary>The data on links, their composite, and the noise and interference that it meets.</summary>
[Binding]
[Scope(Tag = "pmp-access")]
internal sealed class LinkSteps(Bench bench)
{
    private const int StockFrames = 16;

    [Given($"each link has the whole frames of {Number} ms of random data, and at least {Number}")]
    public void Frames(double milliseconds, int fewest) => bench.Refine((stimulus, trial) =>
    {
        int FramesOf(Link link) => Math.Max(fewest, (int)(milliseconds * link.SymbolRateKbd / FrameCodec.FrameSymbols));

        var admitted = Link.Pack(stimulus.Fact<Demand>().Links).Channels;
        var loaded = Array.ConvertAll(admitted, link => LoadedLink.WithRandomData(link, FramesOf(link), trial.Random));
        return new Traffic<LoadedLink>(loaded).LoadedOnto(stimulus);
    });

    [Given($"{Number} frames of random data on a link of {Number} kbit/s at {Frequency}, of type {Number}")]
    public void OneLink(int frames, double rate, string centre, int type)
    {
        var link = new Link(1, rate, LinkType.Numbered(type), Kilohertz(centre));
        bench.Stimulate(trial => Alone(link, frames, trial.Random));
    }

    [Given($"{Number} frames of random data on a link of {Number} kbit/s at {Frequency}, of the type that the device plans for "
        + $"terminal {Number}")]
    public void PlannedLink(int frames, double rate, string centre, int id)
    {
        bench.DeviceRuns(Plan);
        bench.Stimulate(trial =>
        {
            var type = LinkType.Read(Network.PlannedLink(trial.Answer, id)["type"]);
            return Alone(new Link(id, rate, type, Kilohertz(centre)), frames, trial.Random);
        });
    }

    [Given($"(?:it|each link) arrives at {Number} dBm/Hz( plus its type's Δ)?, with its own phase, "
        + $"a delay of up to {Number} symbols and an offset of ±{Number} of its symbol rate")]
    public void Arrive(double density, string plusDelta, double latest, double offset) => bench.Refine((stimulus, trial) =>
    {
        var composite = TrafficOf(stimulus).Composite((sent, loaded) =>
        {
            double extraDb = plusDelta.Length > 0 ? loaded.Link.Type.ExtraDensityDb : 0;
            double signedOffset = trial.Random.Next(2) == 0 ? -offset : offset;
            var arriving = sent with { Power = loaded.Link.PowerMw(density + extraDb) };
            return arriving.ModulateUnsynchronised(signedOffset, latest, trial.Random);
        });
        return stimulus.With(new WantedLevel(density)) with { Signal = composite };
    });

    [Given("the data holds runs of zeros and ones")]
    public void WithRuns() => ChangeEach((loaded, random) => loaded with { Data = random.BitsWithRuns(loaded.Data.Length) });

    [Given($"it is to be sent at {Number} dBm/Hz")]
    public void SentAt(double density) => ChangeEach((loaded, _) => loaded with { DensityDbmPerHz = density });

    [Given($"it arrives at {Number} dBm/Hz, {Number} symbols late, off by {Number} of its symbol rate, at a random phase")]
    public void ArriveExactly(double density, double delay, double offset) => bench.Refine((stimulus, trial) =>
    {
        var composite = TrafficOf(stimulus).Composite((sent, loaded) =>
            (sent with { Power = loaded.Link.PowerMw(density) }).Arriving(delay, offset, trial.Random));
        var noted = stimulus.Noting(PmpAccessContracts.Density, density)
            .Noting(PmpAccessContracts.Lateness, delay)
            .Noting(Circumstance.CarrierOffsetPerSymbol, offset);
        return noted.With(new WantedLevel(density)) with { Signal = composite };
    });

    [Given($"another sector's QPSK 1/2 carrier of {Number} kbit/s at {Frequency} interferes at {Number} dB C/I")]
    public void Interfere(double rate, string centre, double ratio)
    {
        var other = new Link(0, rate, LinkType.All[0], Kilohertz(centre));
        bench.Impair((stimulus, trial) =>
        {
            int frames = 1 + (int)(stimulus.Iq.Length / other.Carrier.SamplesPerSymbol / FrameCodec.FrameSymbols);
            var symbols = FramesFromStock(other.Type, frames, trial.Random);
            double powerMw = other.PowerMw(stimulus.Fact<WantedLevel>().DensityDbmPerHz - ratio);
            var interferer = new SentCarrier(other.Id, other.Carrier, symbols, powerMw);
            var interference = interferer.ModulateUnsynchronised(offset: 0, latestSymbols: 1, trial.Random);
            return stimulus.WithSamples(ShapedCarrier.Sum([interference, stimulus.Iq]));
        });
    }

    /// <summary>C/N is a ratio of densities.</summary>
    [Given($"the receiver has noise for {Number} dB C/N")]
    public void NoiseBelowCarrier(double ratio) =>
        bench.AddNoise(new NoiseLevel(NoiseAxis.CarrierToNoise, ratio), (stimulus, level, trial) =>
            stimulus.WithNoise(NoisePowerMw(stimulus.Fact<WantedLevel>().DensityDbmPerHz - level.Db), trial.Random));

    [Given($"the receiver has noise of {Number} dBm/Hz")]
    public void NoiseOfDensity(double density) => bench.AddNoise(NoiseLevel.OfRms(Math.Sqrt(NoisePowerMw(density))));

    [When("the device modulates all links at the base's density")]
    [When("the device modulates it")]
    public void DeviceModulates()
    {
        var modulator = bench.Bind(Modulate);
        bench.Call((trial, device) => TrafficOf(trial.Stimulus).ModulatedBy(device, modulator, ChannelList));
    }

    [When("the device demodulates (?:it|every link)")]
    public void DeviceDemodulates()
    {
        var demodulator = bench.Bind(Demodulate);
        bench.Call((trial, device) => TrafficOf(trial.Stimulus).DemodulatedBy(device, demodulator, trial.Stimulus.Signal));
        bench.Interpret((answer, _) => answer.WithStimulus(WithNoiseAsEbN0(answer.Stimulus)));
    }

    [Then($"each carrier has a density of {Bounds} dBm/Hz")]
    public void Density(Limit limit) => Carriers.JudgePower(bench, "density", "dBm/Hz", limit, sent => sent.Carrier.SymbolRateHz);

    [Then("the report plots it beside uncoded QPSK")]
    [AliasOf("the report plots it against the theory of uncoded (BPSK|QPSK|8-PSK|16-PSK|16-QAM|64-QAM|256-QAM)")]
    public void PlotRate() =>
        ErrorRatePlot.AgainstTheory(bench, new ErrorRateCurve("uncoded QPSK", ebN0Db => ErrorRateTheory.Psk(4, ebN0Db)));

    private static Traffic<LoadedLink> TrafficOf(Stimulus stimulus) => stimulus.Fact<Traffic<LoadedLink>>();

    private static double Kilohertz(string frequency) => ParseHertz(frequency) / 1000;

    private static double NoisePowerMw(double densityDbmPerHz) => Decibels.ToPower(densityDbmPerHz) * Link.SampleRateHz;

    private static Stimulus Alone(Link link, int frames, SeededRandom random)
    {
        var loaded = LoadedLink.WithRandomData(link, frames, random);
        return Stimulus.OfBits(loaded.Data).With(new Traffic<LoadedLink>([loaded]));
    }

    // Coding takes most of the time, so the interferer draws its frames at random from a stock.
    private static Complex32[] FramesFromStock(LinkType type, int frames, SeededRandom random)
    {
        var stock = new FrameCodec().Encode(random.Bits(StockFrames * type.PayloadBits), type);
        var symbols = new Complex32[frames * FrameCodec.FrameSymbols];
        for (int frame = 0; frame < frames; frame++)
        {
            var drawn = stock.AsSpan(random.Next(StockFrames) * FrameCodec.FrameSymbols, FrameCodec.FrameSymbols);
            drawn.CopyTo(symbols.AsSpan(frame * FrameCodec.FrameSymbols));
        }

        return symbols;
    }

    // Plots go by Eb/N0. They cannot work it out themselves, since a coded symbol carries no whole number of bits.
    private static Stimulus WithNoiseAsEbN0(Stimulus stimulus)
    {
        if (stimulus.FindFact<NoiseLevel>() is not { Axis: NoiseAxis.CarrierToNoise } level)
        {
            return stimulus;
        }

        double bitsPerSymbol = TrafficOf(stimulus).Carriers[0].Link.Type.BitsPerSymbol;
        return stimulus.With(new NoiseLevel(NoiseAxis.EbN0, level.Db - Decibels.FromPower(bitsPerSymbol)));
    }

    private void ChangeEach(Func<LoadedLink, SeededRandom, LoadedLink> change) => bench.Refine((stimulus, trial) =>
    {
        var changed = Array.ConvertAll(TrafficOf(stimulus).Carriers, loaded => change(loaded, trial.Random));
        return new Traffic<LoadedLink>(changed).LoadedOnto(stimulus);
    });

    /// <summary>The density to which C/N and C/I refer.</summary>
    private sealed record WantedLevel(double DensityDbmPerHz) : IFact
    {
        public static string WhenMissing => "no Given step has said at what density the link arrives";
    }
}
