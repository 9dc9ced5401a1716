using TestBench.Drivers;
using TestBench.Engine.Dsp;
using TestBench.Engine.Systems.VoiceFaxRelay;
using static TestBench.Engine.Systems.VoiceFaxRelay.Telephony;
using static TestBench.Engine.Systems.VoiceFaxRelay.VoiceFaxRelaySystem;

namespace TestBench.StepDefinitions.Suites.VoiceFaxRelay;

/// <summary>The far end of the relay: lost packets, and the audio that comes out.</summary>
[Binding]
[Scope(Tag = "voice-fax-relay")]
internal sealed class RelaySteps(Bench bench)
{
    private const int SamplesPerMs = SampleRateHz / 1000;
    private const int MostPlottedPoints = 400;
    private const double LowestPlottedDbm0 = -60;

    // These keep the figures of a perfect device finite.
    private const double LeastErrorPower = 1e-20;
    private const double LeastPausePower = 1e-12;

    [Given("the reference transmits it")]
    public void ReferenceTransmits() => bench.ReferenceRuns(Transmit);

    /// <summary>Bit errors are then counted against the payload with ones in that packet's place.</summary>
    [Given($"one random bit is flipped in full data packet {Number}, whose bits should become ones")]
    public void DamagePacket(int number) => bench.Impair((stimulus, trial) =>
    {
        var rate = Programme.LastBurstOf(stimulus).Rate;
        bool IsFull(byte[] line) => PacketFormat.Decode(line) is { IsFullOfData: true } packet && packet.Rate == rate;

        byte[][] lines = [.. PacketFormat.Split(stimulus.SignalAs<ByteStream>().Bytes)];
        byte[] damaged = lines.Where(IsFull).ElementAtOrDefault(number)
            ?? throw new InputException($"there is no full data packet {number}");

        // Not in the end code, whose loss would take the next packet too.
        int place = trial.Random.Next(damaged.Length - 1);
        damaged[place] ^= (byte)(1 << trial.Random.Next(8));

        byte[] expected = [.. stimulus.RequireData().Select((bit, i) => i / rate.BitsPerPacket == number ? (byte)1 : bit)];
        return stimulus with { Signal = new ByteStream([.. lines.SelectMany(line => line)]), Data = expected };
    });

    [When("the device receives (?:it|them)")]
    public void Receives() => bench.DeviceRuns(Receive);

    /// <summary>What comes out is judged against the audio that went into the transmitter.</summary>
    [When("the device receives what it transmitted")]
    public void ReceivesOwnPackets()
    {
        var receiver = bench.Bind(Receive);
        bench.Query((trial, device) =>
        {
            var transmitted = trial.Answer;
            return device.Run(receiver.On(transmitted.Output)).WithStimulus(transmitted.Stimulus);
        });
    }

    [When("the device relays it")]
    public void Relays()
    {
        bench.DeviceRuns(Transmit);
        ReceivesOwnPackets();
    }

    [Then($"the last speech has an SNR of {Bounds} dB")]
    public void SpeechSnr(Limit limit) => bench.Judge.Worst("SNR of the speech", "dB", limit, trial =>
    {
        var place = trial.Stimulus.Fact<Programme>().Speech ?? throw new InputException("no Given step has made speech");
        float[] spoken = trial.Stimulus.Real[place];
        float[] heard = Padding.Slice<float>(trial.Answer.Real, place.Start.Value, spoken.Length);
        float[] error = [.. spoken.Zip(heard, (sent, got) => sent - got)];
        double errorPower = Math.Max(Samples.MeanPower(error), LeastErrorPower);
        return Reading.Exact(Decibels.FromPower(Samples.MeanPower(spoken) / errorPower));
    });

    [Then($"its output has {Number} ms or more below {Number} dBm0 just before the burst")]
    public void PauseBeforeBurst(double length, double level)
    {
        int pauseSamples = (int)(length * SamplesPerMs);
        Guard.That(pauseSamples > 0, "the pause must last at least one sample");
        bench.Judge.Worst("level before the burst", "dBm0", Limit.AtMost(level), trial =>
        {
            var bursts = trial.Answer.Derived(BurstsIn);
            if (bursts.Count == 0)
            {
                return Reading.Missing("the reference finds no burst in the output");
            }

            double power = QuietestPower(trial.Answer.Real, bursts[0].Onset, pauseSamples);
            return Reading.Exact(Dbm0Of(Math.Max(power, LeastPausePower))).Widened(trial.Answer.Route.LevelUncertaintyDb);
        });
    }

    [Then($"the reference finds the same bursts in its output, with no bit error and with edges within {Number} ms")]
    public void SameBursts(double tolerance) => bench.Judge.WorstOfEach(trial =>
    {
        var bursts = RelayedBursts(trial);
        int wrongRates = bursts.Count(burst => burst.Found.Rate != burst.Sent.Rate);
        double edgeErrorMs = bursts.Max(burst => burst.EdgeErrorMs);
        int wrongBits = bursts.Sum(burst => burst.WrongOrMissingBits(trial.Answer.Real));
        return
        [
            new Figure("bursts at a wrong rate", "", Limit.AtMost(0), Reading.Exact(wrongRates)),
            new Figure("largest error of an edge", "ms", Limit.AtMost(tolerance), Reading.Exact(edgeErrorMs)),
            new Figure("bits wrong or missing", "bits", Limit.AtMost(0), Reading.Exact(wrongBits)),
        ];
    });

    [Then($"the report shows the level of input and output as {Quoted}")]
    public void ShowLevels(string title) => bench.Report.Plot(trial =>
    {
        int framesPerPoint = 1 + (trial.Stimulus.Real.Length / FrameSamples / MostPlottedPoints);
        var output = LevelSeries("output", SeriesStyle.Line, trial.Answer.Real, framesPerPoint);
        var input = LevelSeries("input", SeriesStyle.Theory, trial.Stimulus.Real, framesPerPoint);
        return new Plot(title, "Time (s)", "Level (dBm0)", [output, input]);
    });

    [Then("for comparison, the report shows the bit error rate of the burst after the reference's voice coder")]
    public void CompareVoicePath() => bench.Report.Compare("bit error rate through the voice coder", "", trial =>
    {
        var sent = Programme.LastBurstOf(trial.Stimulus);
        byte[] codes = new ImaAdpcm().Encode(trial.Stimulus.Real);
        float[] decoded = new ImaAdpcm().Decode(codes);
        byte[] bits = new VoiceFaxRelayModem().Demodulate(sent.Rate, decoded);
        return (double)sent.WrongOrMissingBits(bits) / sent.Payload.Length;
    });

    private static List<FaxEvent> BurstsIn(Answer answer)
    {
        if (!Array.TrueForAll(answer.Real, float.IsFinite))
        {
            throw new WrongAnswerException("a sample of the answer is not a finite number");
        }

        return new Discriminator().Classify(answer.Real);
    }

    private static RelayedBurst[] RelayedBursts(Trial trial)
    {
        var sent = trial.Stimulus.Fact<Programme>().Bursts;
        Guard.That(sent.Length > 0, "no Given step has sent a burst");
        var found = trial.Answer.Derived(BurstsIn);
        Require.Length(found.Count, sent.Length, "burst");
        return [.. sent.Zip(found, (asSent, asFound) => new RelayedBurst(asSent, asFound))];
    }

    // The reference finds an onset only to within a frame, so the pause may end up to a frame to either side of it.
    private static double QuietestPower(float[] audio, int onset, int pauseSamples)
    {
        double least = double.PositiveInfinity;
        for (int end = onset + FrameSamples; end > onset - FrameSamples; end -= SamplesPerMs)
        {
            least = Math.Min(least, Samples.MeanPower(Padding.Slice<float>(audio, end - pauseSamples, pauseSamples)));
        }

        return least;
    }

    private static Series LevelSeries(string name, SeriesStyle style, float[] audio, int framesPerPoint)
    {
        static float LevelDbm0(float[] part) =>
            (float)Math.Round(Math.Max(Dbm0Of(Samples.MeanPower(part)), LowestPlottedDbm0), 1);

        int samplesPerPoint = framesPerPoint * FrameSamples;
        float[] levelsDbm0 = [.. audio.Chunk(samplesPerPoint).Select(LevelDbm0)];
        float[] seconds = [.. levelsDbm0.Select((_, point) => (float)point * samplesPerPoint / SampleRateHz)];
        return new Series(name, style, seconds, levelsDbm0);
    }

    /// <summary>A burst as it went into the relay, and as the reference finds it in what came out.</summary>
    private sealed record RelayedBurst(SentBurst Sent, FaxEvent Found)
    {
        public double EdgeErrorMs =>
            (double)Math.Max(Math.Abs(Found.Onset - Sent.Onset), Math.Abs(Found.End - Sent.End)) / SamplesPerMs;

        public int WrongOrMissingBits(float[] audio) =>
            Sent.WrongOrMissingBits(new VoiceFaxRelayModem().Demodulate(Found, audio));
    }
}
