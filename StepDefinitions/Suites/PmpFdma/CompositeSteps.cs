using TestBench.Engine.Dsp;
using TestBench.Engine.Statistics;
using TestBench.Engine.Systems.PmpFdma;
using static TestBench.Engine.Systems.PmpFdma.PmpFdmaSystem;

namespace TestBench.StepDefinitions.Suites.PmpFdma;

/// <summary>The composite of a channel plan: sent by the device, or sent to it.</summary>
[Binding]
[Scope(Tag = "pmp-fdma")]
internal sealed class CompositeSteps(Bench bench)
{
    private const double MaxGainDb = 100;

    /// <summary>The slots stay those of the reference's plan, so that a wrong gain shows by itself.</summary>
    [Given("the device's plan sets the transmit gains")]
    public void DeviceSetsGains()
    {
        bench.DeviceRuns(Allocate);
        bench.Refine((stimulus, trial) => stimulus.With(new DevicePlan(trial.Answer.Message["channels"])));
    }

    [Given($"each admitted subscriber has {Number} (ms|symbols) of random data")]
    public void LoadChannels(double amount, string unit) => bench.Refine((stimulus, trial) =>
    {
        var devicePlan = stimulus.FindFact<DevicePlan>();
        List<LoadedChannel> loaded = [];
        foreach (var channel in stimulus.Fact<Subscribers>().ReferenceChannels())
        {
            double gainDb = devicePlan is null ? channel.GainDb : PlannedGainDb(devicePlan.Channels, channel.Id);
            double symbols = unit == "ms" ? amount * channel.SymbolRateKbd : amount;
            byte[] data = trial.Random.Bits((int)Math.Round(symbols * channel.Points.BitsPerSymbol));
            loaded.Add(new LoadedChannel(channel with { GainDb = gainDb }, data));
        }

        return new Traffic<LoadedChannel>([.. loaded]).LoadedOnto(stimulus);
    });

    [Given("these carriers, whose random data holds runs of zeros and ones:")]
    public void ListedCarriers(Table table)
    {
        FdmaChannel[] channels = [.. table.Rows.Select((row, index) => ChannelOf(row, id: index + 1))];
        int[] bitCounts = [.. table.Rows.Select(row => (int)row.Number("bits"))];
        Guard.That(bitCounts.All(count => count > 0), "a carrier holds at least one bit");
        bench.Stimulate(trial =>
        {
            var payloads = Array.ConvertAll(bitCounts, count => trial.Random.BitsWithRuns(count));
            var loaded = channels.Zip(payloads, (channel, data) => new LoadedChannel(channel, data));
            return new Traffic<LoadedChannel>([.. loaded]).LoadedOnto(new Stimulus(new BitStream([])));
        });
    }

    [Given("the data of each carrier is all (0|1) instead")]
    public void MakeConstant(int bit) => bench.Refine((stimulus, _) =>
    {
        LoadedChannel Constant(LoadedChannel loaded) =>
            loaded with { Data = [.. Enumerable.Repeat((byte)bit, loaded.Data.Length)] };

        return new Traffic<LoadedChannel>(Array.ConvertAll(TrafficOf(stimulus).Carriers, Constant)).LoadedOnto(stimulus);
    });

    [Given($"each carrier arrives {Number} symbols late, off by {Number} of its symbol rate, at a random phase")]
    public void SendLate(double delay, double offset)
    {
        SendEach((sent, random) => sent.Arriving(delay, offset, random));
        bench.Refine((stimulus, _) =>
            stimulus.Noting(PmpFdmaContracts.Lateness, delay).Noting(Circumstance.CarrierOffsetPerSymbol, offset));
    }

    [Given("the reference sends all carriers as one composite")]
    public void SendDownlink() => SendEach((sent, _) => sent.Modulate());

    [Given($"each subscriber sends with its own phase and a delay of up to {Number} symbols, "
        + $"off by {Number} of its symbol rate: up for even ids, down for odd ones")]
    public void SendUplink(double latest, double offset) => SendEach((sent, random) =>
    {
        double signedOffset = int.IsEvenInteger(sent.Id) ? offset : -offset;
        return sent.ModulateUnsynchronised(signedOffset, latest, random);
    });

    [Given($"it travels the path to subscriber {Number}")]
    public void TravelTo(int id) =>
        bench.Impair((stimulus, _) => stimulus.Scaled(stimulus.Fact<Subscribers>().PathAmplitudeGain(id)));

    /// <summary>The noise is the receiver's own: Es is that of a carrier at the nominal density, whatever arrives.</summary>
    [Given($"the receiver has noise for {Number} dB Es/N0")]
    public void AddReceiverNoise(double level) => bench.AddNoise(new NoiseLevel(NoiseAxis.EsN0, level), (stimulus, esN0, trial) =>
    {
        const double NominalSymbolEnergy = 1 / FdmaChannel.UnitPowerSymbolRateHz;
        double noisePerHz = NominalSymbolEnergy / Decibels.ToPower(esN0.Db);
        return stimulus.WithNoise(noisePerHz * FdmaChannel.SampleRateHz, trial.Random);
    });

    [When("the device modulates all carriers")]
    public void DeviceModulates()
    {
        var modulator = bench.Bind(Modulate);
        bench.Call((trial, device) => TrafficOf(trial.Stimulus).ModulatedBy(device, modulator, ChannelList));
    }

    /// <param name="id">Empty for every carrier.</param>
    [When(@"the (device|reference) demodulates (?:every carrier|carrier (\d+))")]
    public void Receive(string who, string id)
    {
        var demodulator = bench.Bind(Demodulate);
        if (who == "device")
        {
            bench.Call((trial, device) => Chosen(trial.Stimulus, id).DemodulatedBy(device, demodulator, trial.Stimulus.Signal));
        }
        else
        {
            bench.Receive((stimulus, trial) => Chosen(stimulus, id).DemodulatedByReference(trial, demodulator, stimulus.Signal));
        }

        // Errors are counted against the chosen carriers alone, and Es/N0 becomes Eb/N0 by the modulation of the first.
        bench.Interpret((answer, _) =>
        {
            var chosen = Chosen(answer.Stimulus, id);
            int bitsPerSymbol = chosen.Carriers[0].Channel.Points.BitsPerSymbol;
            return answer.WithStimulus(answer.Stimulus with { Data = chosen.Data, BitsPerSymbol = bitsPerSymbol });
        });
    }

    [Then($"after its own path, each carrier has {Bounds} dB of the nominal power for its symbol rate")]
    public void ArrivingPower(Limit limit) => Carriers.JudgePower(bench, "power on arrival", "dB", limit, (sent, trial) =>
    {
        double nominalPower = sent.Carrier.SymbolRateHz / FdmaChannel.UnitPowerSymbolRateHz;
        double pathGain = trial.Stimulus.Fact<Subscribers>().PathAmplitudeGain(sent.Id);
        return nominalPower / (pathGain * pathGain);
    });

    [Then($"its 99 % bandwidth is {Bounds} times the symbol rate")]
    public void Bandwidth(Limit limit)
    {
        var analysis = SpectrumAnalysis.For(bench);
        bench.Judge.Worst("99 % bandwidth over the symbol rate", "", limit, trial =>
        {
            double symbolRateHz = OnlyChannel(trial.Stimulus).Carrier.SymbolRateHz;
            var bandwidthHz = analysis.Judged(trial.Answer).Measure(spectrum => spectrum.OccupiedBandwidthHz());
            return Reading.Of(bandwidthHz * (1 / symbolRateHz));
        });
    }

    [Then($"the power outside its slot is {Bounds} dB of the total")]
    public void PowerOutsideSlot(Limit limit)
    {
        var analysis = SpectrumAnalysis.For(bench);
        bench.Judge.WorstOfEach(trial =>
        {
            var channel = OnlyChannel(trial.Stimulus);
            double lowKhz = channel.CentreKhz - (channel.WidthKhz / 2);
            double highKhz = channel.CentreKhz + (channel.WidthKhz / 2);
            var share = analysis.Judged(trial.Answer).Measure(spectrum =>
            {
                double below = spectrum.BandPower(double.NegativeInfinity, 1000 * lowKhz);
                double above = spectrum.BandPower(1000 * highKhz, double.PositiveInfinity);
                return (below + above) / spectrum.TotalPower;
            });
            return [new Figure($"power outside {lowKhz} kHz to {highKhz} kHz", "dB", limit, Reading.InDecibels(share))];
        });
    }

    [Then(@"the report plots it against the theory of (psk|qam)(\d+)")]
    public void PlotAgainstTheory(string family, int order)
    {
        double RateAt(double ebN0Db) => family == "psk" ? ErrorRateTheory.Psk(order, ebN0Db) : ErrorRateTheory.Qam(order, ebN0Db);

        ErrorRatePlot.AgainstTheory(bench, new ErrorRateCurve($"uncoded {family}{order}", RateAt));
    }

    private static FdmaChannel ChannelOf(TableRow row, int id)
    {
        var listed = new FdmaChannel(
            id, row.Cell("modulation"), row.Number("kBd"), WidthKhz: 0, row.Number("gain (dB)"), row.Number("centre (kHz)"));

        // The modulator's own reader refuses a rate, frequency or modulation that does not exist.
        var entry = new Message(listed.ToJson(), $"carrier {id}", cause => new InputException(cause));
        return FdmaChannel.Read(entry) with { Id = id };
    }

    private static double PlannedGainDb(Message plan, int subscriberId)
    {
        var channel = Array.Find(plan.Items(), entry => entry["id"].Number() == subscriberId)
            ?? throw plan.Mismatch($"a plan with subscriber {subscriberId}");
        double gainDb = channel["G"].Number();
        if (Math.Abs(gainDb) >= MaxGainDb)
        {
            throw plan.Mismatch($"a plan with gains within ±{MaxGainDb} dB");
        }

        return gainDb;
    }

    private static Traffic<LoadedChannel> TrafficOf(Stimulus stimulus) => stimulus.Fact<Traffic<LoadedChannel>>();

    private static Traffic<LoadedChannel> Chosen(Stimulus stimulus, string id)
    {
        var chosen = Array.FindAll(TrafficOf(stimulus).Carriers, loaded => id.Length == 0 || $"{loaded.Channel.Id}" == id);
        Guard.That(chosen.Length > 0, "no such carrier was sent");
        return new Traffic<LoadedChannel>(chosen);
    }

    private static FdmaChannel OnlyChannel(Stimulus stimulus)
    {
        var carriers = TrafficOf(stimulus).Carriers;
        Guard.That(carriers.Length == 1, "this step needs exactly one carrier");
        return carriers[0].Channel;
    }

    private void SendEach(Func<SentCarrier, SeededRandom, Complex32[]> modulate) => bench.Refine((stimulus, trial) =>
        stimulus with { Signal = TrafficOf(stimulus).Composite((sent, _) => modulate(sent, trial.Random)) });

    /// <summary>The list of channels with which the device has answered the requests.</summary>
    private sealed record DevicePlan(Message Channels) : IFact
    {
        public static string WhenMissing => "no Given step has had the device's plan set the transmit gains";
    }
}
