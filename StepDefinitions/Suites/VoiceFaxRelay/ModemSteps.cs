using TestBench.Engine.Dsp;
using TestBench.Engine.Systems.VoiceFaxRelay;
using static TestBench.Engine.Systems.VoiceFaxRelay.Telephony;
using static TestBench.Engine.Systems.VoiceFaxRelay.VoiceFaxRelaySystem;

namespace TestBench.StepDefinitions.Suites.VoiceFaxRelay;

/// <summary>The discriminator and the modems. After a step that demodulates, the output is the payload alone.</summary>
[Binding]
[Scope(Tag = "voice-fax-relay")]
internal sealed class ModemSteps(Bench bench)
{
    // The last frames hold the tail of the burst, and whatever a modem sends as it shuts down.
    private const int TailFrames = 3;
    private const double LeastAudibleAmplitude = 0.01;
    private const int MostPlottedSymbols = 1500;

    [When("the device classifies it")]
    public void Classifies() => bench.DeviceRuns(Classify);

    [When($"the device modulates {Number} s of random data at {Number} bit/s")]
    public void Modulates(double length, int bitRate) =>
        ModulatePayload(FaxRate.Of(bitRate), trial => trial.Random.Bits((int)(length * bitRate)));

    [When($"the device modulates {Number} bits at {Number} bit/s, with runs of zeros and ones")]
    public void ModulatesRuns(int count, int bitRate)
    {
        var rate = FaxRate.Of(bitRate);
        ModulatePayload(rate, trial => SentBurst.PayloadWithRuns(rate, count, trial.Random));
    }

    [When("the device demodulates it")]
    public void Demodulates()
    {
        var demodulator = bench.Bind(Demodulate);
        bench.Call((trial, device) => device.Run(demodulator.On(trial.Stimulus.Signal, BitRate.Is(Sent(trial).Rate.BitRate))));
        bench.Interpret((answer, trial) => answer.WithOutput(new BitStream(Sent(trial).PayloadIn(answer.Bits))));
    }

    [When("(libspandsp|the reference) demodulates its output")]
    public void OtherDemodulates(string receiver) => bench.Interpret((answer, trial) =>
    {
        var sent = Sent(trial);
        bool isPeer = receiver == "libspandsp";
        byte[] bits = isPeer
            ? Spandsp.Demodulate(sent.Rate, answer.Real)
            : new VoiceFaxRelayModem().Demodulate(sent.Rate, answer.Real);
        return answer.WithOutput(new BitStream(sent.PayloadIn(bits, isPeer)));
    });

    [Then($"the level of the data is {Bounds} dBm0")]
    public void Level(Limit limit)
    {
        var route = new Outcome<Drivers.Routing.Route>();
        float[] PowersOf(Trial trial)
        {
            route.Settle(trial.Answer.Route);
            return DataPowers(trial);
        }

        bench.Judge.Mean(
            "level", "dBm0", limit, PowersOf, power => Reading.OfPower(power, Dbm0Of).Widened(route.Value.LevelUncertaintyDb),
            shortestBatch: FrameSamples);
    }

    [Then($"the report shows its symbols, as the reference equalises them, as {Quoted}")]
    public void ShowSymbols(string title) => bench.Report.Plot(trial =>
    {
        var rate = Sent(trial).Rate;
        if (rate.IsV21)
        {
            return null;
        }

        List<Complex32> points = [];
        new QamModem().Demodulate(rate, trial.Answer.Real, points);
        int symbolsPerFrame = rate.Baud * FrameSamples / SampleRateHz;
        Complex32[] shown = [.. points.SkipLast(symbolsPerFrame).Take(MostPlottedSymbols)];
        float[] i = Array.ConvertAll(shown, point => point.Real);
        float[] q = Array.ConvertAll(shown, point => point.Imaginary);
        return new Plot(title, "I", "Q", [new("device", SeriesStyle.Dots, i, q)]) { EqualAxes = true };
    });

    /// <summary>The contract allows any number of idle values, and those are all alike.</summary>
    [Then("it gives no bits, or only idle ones")]
    public void NoData() => bench.Judge.Worst("changes among the bits", "", Limit.AtMost(0), trial =>
    {
        byte[] bits = trial.Answer.Bits;
        return Reading.Exact(bits.Zip(bits.Skip(1)).Count(pair => pair.First != pair.Second));
    });

    [Then("it reports no burst")]
    public void NoBurst() => bench.Judge.Worst("bursts reported", "", Limit.AtMost(0), trial =>
    {
        var bursts = trial.Answer.Message.Items();
        return Reading.Exact(bursts.Length, bursts.Length > 0 ? $"the first: {bursts[0]}" : null);
    });

    [Then($"it reports that one burst at its rate, in all trials but {Bounds}")]
    public void OneBurst(Limit limit) => bench.Judge.Total("wrong verdicts", "trials", limit, trial =>
    {
        int bitRate = Sent(trial).Rate.BitRate;
        var bursts = trial.Answer.Message.Items();
        bool isRight = bursts.Length == 1 && bursts[0]["rate"].Number() == bitRate;
        return isRight ? Reading.Exact(0) : Reading.Exact(1, $"{bitRate} bit/s gave {trial.Answer.Message}");
    });

    [Then($"it places the onset within {Number} ms")]
    public void Onset(double tolerance) => bench.Judge.Worst("error of the onset", "ms", Limit.Within(0, tolerance), trial =>
    {
        double errorSamples = trial.Answer.Message[0]["onset"].Number() - Sent(trial).Onset;
        return Reading.Exact(1000 * errorSamples / SampleRateHz);
    });

    [Then($"it reports every burst at its rate, with its onset and end within {Number} ms")]
    public void EveryBurst(double tolerance) => bench.Judge.WorstOfEach(trial =>
    {
        var sent = trial.Stimulus.Fact<Programme>().Bursts;
        Guard.That(sent.Length > 0, "no Given step has sent a burst");
        var found = trial.Answer.Message.Items();
        Require.Length(found.Length, sent.Length, "burst");

        static double EdgeErrorSamples(SentBurst burst, Message entry) =>
            Math.Max(Math.Abs(entry["onset"].Number() - burst.Onset), Math.Abs(entry["end"].Number() - burst.End));

        int wrongRates = sent.Where((burst, index) => found[index]["rate"].Number() != burst.Rate.BitRate).Count();
        double edgeErrorMs = 1000 * sent.Zip(found, EdgeErrorSamples).Max() / SampleRateHz;
        return
        [
            new Figure("bursts at a wrong rate", "", Limit.AtMost(0), Reading.Exact(wrongRates)),
            new Figure("largest error of an edge", "ms", Limit.AtMost(tolerance), Reading.Exact(edgeErrorMs)),
        ];
    });

    private static SentBurst Sent(Trial trial) => Programme.LastBurstOf(trial.Stimulus);

    // Over three quarters of the payload's time, which keeps clear of the training.
    private static float[] DataPowers(Trial trial)
    {
        var sent = Sent(trial);
        float[] audio = trial.Answer.Real;
        int count = sent.Payload.Length / sent.Rate.BitsPerPacket * FrameSamples * 3 / 4;
        int end = Array.FindLastIndex(audio, sample => Math.Abs(sample) > LeastAudibleAmplitude) - (TailFrames * FrameSamples);
        return Array.ConvertAll(Padding.Slice<float>(audio, end - count, count), sample => sample * sample);
    }

    private void ModulatePayload(FaxRate rate, Func<Trial, byte[]> payloadOf)
    {
        bench.Stimulate(trial =>
        {
            byte[] payload = payloadOf(trial);
            var programme = new Programme([new SentBurst(rate, Onset: 0, End: 0, payload)], Speech: null);
            return new Stimulus(new BitStream(SentBurst.Framed(rate, payload))) { Data = payload }.With(programme);
        });
        bench.DeviceRuns(Modulate, BitRate.Is(rate.BitRate));
    }
}
