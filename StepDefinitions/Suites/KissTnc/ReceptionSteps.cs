using TestBench.Engine.Channels;
using TestBench.Engine.Dsp;
using TestBench.Engine.Systems.KissTnc;
using TestBench.Engine.Text;

namespace TestBench.StepDefinitions.Suites.KissTnc;

/// <summary>From the air to the host.</summary>
[Binding]
[Scope(Tag = "kiss-tnc")]
internal sealed class ReceptionSteps(Bench bench)
{
    // The pause before each transmission varies, so that each meets the receiver's clock at another phase.
    private const int ShortestPauseSamples = Air.RateHz / 25;
    private const double MostPreambleMs = 10_000;

    [Given("each is preceded by a frame with (.+)")]
    public void Spoil(string flaw)
    {
        var spoil = Spoiling.Kinds.GetValueOrDefault(flaw)
            ?? throw new InputException(Spelling.Unknown("flaw", flaw, Spoiling.Kinds.Keys));
        bench.Refine((stimulus, trial) =>
        {
            Packet Spoilt(int number)
            {
                var packet = Packet.RandomUi(4, trial.Random);
                return packet with { SpoiltBody = spoil(packet.Octets, number, trial.Random) };
            }

            var pairs = stimulus.Fact<Packets>().All.SelectMany((packet, number) => new[] { Spoilt(number), packet });
            return stimulus.With(new Packets([.. pairs]));
        });
    }

    [Given($"a station sends each by itself, after {Number} ms of flags")]
    public void OneByOne(double time) => Send(time, packets => packets.Chunk(1), flagsBetween: 1);

    [Given($"a station sends them in one transmission, after {Number} ms of flags and with {Number} flags? between them")]
    public void Together(double time, int count)
    {
        Guard.That(count is > 0 and <= 1000, "frames are parted by 1 to 1000 flags");
        Send(time, packets => [packets], count);
    }

    [Given($"the golden recording {Quoted} of them")]
    public void Recorded(string name)
    {
        var audio = bench.Golden(name).Stream(StreamKind.Real);
        bench.Refine((stimulus, _) => stimulus with { Signal = audio });
    }

    [Given($"the radios leave 2200 Hz at {Number} dB against 1200 Hz")]
    public void Twist(double level) => bench.Impair((stimulus, _) =>
    {
        Guard.That(Math.Abs(level) <= 20, "a twist lies within ±20 dB");
        return stimulus.WithSamples(FrontEnds.Tilt(level, Air.RateHz).Centred(stimulus.Real)).Noting(KissTncSystem.Twist, level);
    });

    [Given($"the radio passes audio up to {Frequency}")]
    public void LowPass(string edge)
    {
        double cutoff = ParseHertz(edge) / Air.RateHz;
        Guard.That(cutoff is > 0.02 and < 0.5, "the edge lies between 1 and 24 kHz");
        var filter = new Fir(FirDesign.LowPass(cutoff, Windows.Hamming(63)));
        bench.Impair((stimulus, _) => stimulus.WithSamples(filter.Centred(stimulus.Real)));
    }

    [Given($"the radio's output is coupled with a corner at {Frequency}")]
    public void HighPass(string corner) => bench.Impair((stimulus, _) =>
    {
        double alpha = 1 - Math.Exp(-Math.Tau * ParseHertz(corner) / Air.RateHz);
        float[] lost = OnePoleFilter.Smooth(stimulus.Real, alpha);
        return stimulus.WithSamples(stimulus.Real.Zip(lost, (sample, low) => sample - low).ToArray());
    });

    /// <summary>With its squelch open, an FM receiver hisses whenever it has no carrier.</summary>
    [Given("the pauses are filled with noise as strong as the signal")]
    public void OpenSquelch() => bench.Impair((stimulus, trial) =>
    {
        float[] audio = stimulus.Real;
        float[] noisy = Awgn.Apply(audio, stimulus.ReferencePower(), trial.Random);
        bool IsPause(int n) => audio[n] == 0 && audio[Math.Max(0, n - 1)] == 0;
        return stimulus.WithSamples(audio.Select((sample, n) => IsPause(n) ? noisy[n] : sample).ToArray());
    });

    [When("the TNC hears this")]
    public void Hear() => bench.DeviceRuns(KissTncSystem.Receive);

    [Then("it delivers every valid frame, in order, and nothing else")]
    public void DeliversAll() => Delivers(Limit.Exactly(100));

    [Then($"it delivers {Bounds} % of the frames, in order, and nothing else")]
    public void Delivers(Limit limit) => bench.Judge.WorstOfEach(trial => Figures(trial.Answer, limit));

    [Then($"the report plots the share delivered at {Number} (\\S+) as {Quoted}")]
    public void PlotShare(double value, string unit, string title) => bench.Report.Plot(trial =>
    {
        float percent = (float)Figures(trial.Answer, Limit.Exactly(100))[0].Reading.Value;
        string rate = $"{trial.Answer.Call.Get(KissTncSystem.Baud)} bit/s";
        Series point = new(rate, SeriesStyle.Markers, [(float)value], [percent]);
        return new Plot(title, $"{title} ({unit})", "Frames delivered (%)", [point]);
    });

    private static Figure[] Figures(Answer answer, Limit percent) =>
        answer.Fact<Packets>().Compare(answer.Message.Items().Select(frame => frame.Bytes()), percent, "delivered");

    private void Send(double preambleMs, Func<IReadOnlyList<Packet>, IEnumerable<IEnumerable<Packet>>> group, int flagsBetween)
    {
        Guard.That(preambleMs is > 0 and <= MostPreambleMs, $"the flags last up to {MostPreambleMs} ms");
        int baud = bench.Baud();
        bench.Refine((stimulus, trial) =>
        {
            List<float> audio = [];
            foreach (var packets in group(stimulus.Fact<Packets>().All))
            {
                audio.AddRange(new float[ShortestPauseSamples + trial.Random.Next(ShortestPauseSamples)]);
                audio.AddRange(Air.Transmission(packets, baud, preambleMs, flagsBetween));
                InputLimits.CheckElements(audio.Count);
            }

            // Noise refers to the signal while it is there.
            float[] samples = [.. audio, .. new float[2 * ShortestPauseSamples]];
            double power = Samples.MeanPower(samples) * samples.Length / (samples.Length - samples.AsSpan().Count(0f));
            double bitsPerSample = (double)baud / Air.RateHz;
            return stimulus with { Signal = KissTncSystem.Audio(samples), Power = power, BitsPerSample = bitsPerSample };
        });
    }
}
