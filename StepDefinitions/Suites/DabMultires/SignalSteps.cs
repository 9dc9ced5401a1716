using TestBench.Engine.Channels;
using TestBench.Engine.Dsp;
using TestBench.Engine.Systems.DabMultires;
using static TestBench.Engine.Systems.DabMultires.DabMultiresSystem;
using static TestBench.Engine.Systems.DabMultires.ModeOne;

namespace TestBench.StepDefinitions.Suites.DabMultires;

/// <summary>Frames of uncoded bits, their channels, and the raw errors of each stream.</summary>
[Binding]
[Scope(Tag = "dab-multires")]
internal sealed class SignalSteps(Bench bench)
{
    [Given($"{Number} frames? of random bits in both streams")]
    public void RandomFrames(int count) =>
        bench.Stimulate(trial => Stimulus.OfBits(trial.Random.Bits(checked(count * FrameBits))));

    [Given($"{Number} frames? of random bits in both streams, modulated")]
    public void RandomSignal(int count)
    {
        RandomFrames(count);
        bench.ReferenceRuns(Modulate);
    }

    /// <summary>What comes before is the end of another frame.</summary>
    [Given($"the capture begins {Number} samples before the first frame")]
    public void EarlyCapture(int count)
    {
        Guard.That(count < FrameSamples - NullSamples, "a capture that begins so early would hold another frame");
        bench.Impair((stimulus, _) =>
            stimulus.WithSamples([.. stimulus.Iq[^count..], .. stimulus.Iq]).Noting(Circumstance.Delay, count));
    }

    [Given($"the capture ends {Number} samples into another frame")]
    public void LateEnd(int count)
    {
        Guard.That(count < FrameSamples - Ofdm.SymbolLength, "a capture that ends so late would hold another frame");
        bench.Impair((stimulus, _) => stimulus.WithSamples([.. stimulus.Iq, .. stimulus.Iq[..count]]));
    }

    [Given($"the signal passes equal Rayleigh paths at (.+) samples, with a Doppler shift of up to {Frequency}")]
    public void Fade(string delays, string doppler)
    {
        int[] delaysSamples = ParseIntegerList(delays);
        double dopplerHz = ParseHertz(doppler);
        Guard.That(delaysSamples.Min() >= 0 && dopplerHz >= 0, "neither a delay nor the Doppler shift can be negative");
        bench.Impair((stimulus, trial) =>
            stimulus.WithSamples(RayleighFading.Apply(stimulus.Iq, delaysSamples, dopplerHz / SampleRateHz, trial.Random)));
    }

    /// <summary>An active carrier has unit power, and the transform is unitary.</summary>
    [Given($"the channel adds noise at {Number} dB SNR per carrier")]
    public void Noise(double level) => bench.AddNoise(new NoiseLevel(NoiseAxis.Snr, level), (stimulus, snr, trial) =>
        stimulus.WithNoise(Decibels.ToPower(-snr.Db), trial.Random));

    [When("the device modulates them")]
    public void DeviceModulates() => bench.DeviceRuns(Modulate);

    [When("the device modulates them with a FIC of random bits")]
    public void DeviceModulatesWithFic()
    {
        var modulator = bench.Bind(Modulate);
        bench.Call((trial, device) =>
        {
            string fic = Convert.ToHexString(trial.Random.Bytes(FicBits / 8));
            return device.Run(modulator.On(trial.Stimulus.Signal, Fic.Is(fic)));
        });
    }

    [When($"the device demodulates the signal{WithSettings}")]
    public void DeviceDemodulates(string settings) => bench.DeviceRuns(Demodulate, Setting.ParseList(settings));

    /// <summary>Stream 1 of the reference is the product of successive symbols, and knows nothing of an overlay.</summary>
    [When("an ordinary DAB receiver demodulates its signal")]
    public void LegacyReceiver()
    {
        var receiver = bench.Bind(Demodulate, OverlayKind.Is(OverlayType.Am), Spread.Is(0));
        bench.Interpret((answer, trial) => answer.WithOutput(trial.ReferenceReads(receiver.On(answer.Output))));
    }

    [Then("stream ([12]) has no bit error")]
    public void NoError(int stream) => bench.Judge.Worst($"bit errors in stream {stream}", "bits", Limit.AtMost(0), trial =>
        Reading.Exact(ErrorsOf(stream, trial).Positions.Length));

    [Then($"the bit error rate of stream ([12]) is {RateBounds}")]
    public void ErrorRate(int stream, string limit) => JudgeRate(stream, ParseRateLimit(limit));

    [Then($"the bit error rate of stream ([12]) exceeds {Rate} by at most {Number} %")]
    public void ErrorRateNear(int stream, string rate, double percent) =>
        JudgeRate(stream, Limit.AtMost(ParseRate(rate) * (1 + (percent / 100))));

    [Then($"the report plots it against the spread as {Quoted}")]
    public void PlotRate(string title)
    {
        var plot = new ErrorRatePlot(title, "Spread d") { Curve = $"stream {bench.SetUpOf<JudgedStream>().Number}" };
        plot.Show(bench, trial => trial.Answer.Call.Get(Spread));
    }

    // Counted carrier by carrier: those of one carrier share its noisy reference and its fading, and so come as a burst.
    private static TrialErrors ErrorsOf(int stream, Trial trial)
    {
        byte[] sent = trial.Stimulus.RequireData();
        float[] soft = trial.Answer.RequireLength(sent.Length).Real;
        List<int> positions = [];
        int judged = 0;
        for (int frame = 0; frame < sent.Length / FrameBits; frame++)
        {
            int start = TwoStreams.StartOf(stream, frame);
            for (int carrier = 0; carrier < ModeOne.Carriers; carrier++)
            {
                for (int bit = start + carrier; bit < start + StreamBits; bit += ModeOne.Carriers)
                {
                    // A fixed-point word is often zero. That says nothing, so it is right half of the time, as a guess is.
                    int decided = soft[bit] < 0 ? 1 : 0;
                    if (decided != sent[bit])
                    {
                        positions.Add(judged);
                    }

                    judged++;
                }
            }
        }

        Guard.That(judged > 0, "this step needs a whole frame of bits in both streams");
        return new TrialErrors([.. positions], judged);
    }

    private void JudgeRate(int stream, Limit limit)
    {
        bench.Judge.Rate("bit", limit, trial => ErrorsOf(stream, trial), $"bit error rate of stream {stream}");
        bench.SetUp(new JudgedStream(stream));
    }

    private sealed record JudgedStream(int Number) : IFact
    {
        public static string WhenMissing => "no earlier step has measured the error rate of a stream";
    }
}
