using TestBench.Engine.Channels;
using TestBench.Engine.Dsp;
using TestBench.Engine.Systems.DabMultires;
using TestBench.StepDefinitions.Shared;
using static TestBench.Engine.Systems.DabMultires.ModeOne;

namespace TestBench.StepDefinitions.Suites.DabMultires;

/// <summary>Frames of uncoded bits, their channels, and the raw errors of each stream.</summary>
[Binding]
[Scope(Tag = "dab-multires")]
internal sealed class SignalSteps(Bench bench, ErrorRates rates)
{
    private int _stream;

    /// <summary>One stream's part of whole frames that hold both.</summary>
    public static T[] StreamOf<T>(T[] both, int stream)
    {
        var one = new T[both.Length / 2];
        for (int first = 0; first < one.Length; first += StreamBits)
        {
            both.AsSpan((2 * first) + ((stream - 1) * StreamBits), StreamBits).CopyTo(one.AsSpan(first));
        }

        return one;
    }

    [Given($"{Number} frames? of random bits in both streams")]
    public void RandomFrames(int count) => bench.Do(trial => trial.Send(trial.Random.Bits(checked(count * 2 * StreamBits))));

    [Given($"{Number} frames? of random bits in both streams, modulated")]
    public void RandomSignal(int count)
    {
        RandomFrames(count);
        bench.ReferenceRuns("dab-multires/modulate");
    }

    /// <summary>What comes before is the end of another frame.</summary>
    [Given($"the capture begins {Number} samples before the first frame")]
    public void EarlyCapture(int count) => ChangeSignal((_, samples) => count < FrameSamples - NullSamples
        ? [.. samples.AsSpan(samples.Length - count), .. samples]
        : throw new InputException("a capture that begins so early would hold another frame"));

    [Given($"the signal passes equal Rayleigh paths at (.+) samples, with a Doppler shift of up to {Frequency}")]
    public void Fade(string delays, string doppler) => ChangeSignal((trial, samples) =>
        ParseIntegerList(delays) is var paths && paths.Min() >= 0 && ParseHertz(doppler) >= 0
            ? RayleighFading.Apply(samples, paths, ParseHertz(doppler) / SampleRateHz, trial.Random)
            : throw new InputException("neither a delay nor the Doppler shift can be negative"));

    /// <summary>An active carrier has unit power, and the transform is unitary.</summary>
    [Given($"the channel adds noise at {Number} dB SNR per carrier")]
    public void Noise(double level) =>
        ChangeSignal((trial, samples) => Awgn.Apply(samples, Decibels.ToPower(-level), trial.Random));

    [When("the device modulates them")]
    public void DeviceModulates() => bench.DeviceRuns("dab-multires/modulate");

    [When($"the device demodulates the signal{WithSettings}")]
    public void DeviceDemodulates(string settings) => bench.DeviceRuns("dab-multires/demodulate", settings);

    /// <summary>Stream 1 of the reference is the product of successive symbols, and knows nothing of an overlay.</summary>
    [When("an ordinary DAB receiver demodulates its signal")]
    public void LegacyReceiver()
    {
        var receiver = bench.Function("dab-multires/demodulate", "type=am, d=0");
        bench.Do(trial => trial.Output = bench.ReferenceReads(receiver.With(trial.Output)));
    }

    [Then("stream ([12]) has no bit error")]
    public void NoError(int stream) => bench.MeasureWorst($"bit errors in stream {stream}", "bits", Limit.AtMost(0), trial =>
        (Errors(trial, stream).Positions.Length, null));

    [Then($"the bit error rate of stream ([12]) is {ErrorRateSteps.RateBounds}")]
    public void ErrorRate(int stream, string limit)
    {
        rates.Judge("bit", ErrorRateSteps.ParseRateLimit(limit), trial =>
            Errors(trial, stream), $"bit error rate of stream {stream}");
        _stream = stream;
    }

    [Then($"the report plots it against the spread as {Quoted}")]
    public void PlotRate(string title) =>
        rates.PlotLatest(title, "Spread d", bench.Trial.LastCall.Arguments.Real("d"), $"stream {_stream}");

    // Counted carrier by carrier: those of one carrier share its noisy reference and its fading, and so come as a burst.
    private (int[] Positions, int Judged) Errors(Trial trial, int stream)
    {
        bench.Record.RequireLength(trial.Output, trial.Data.Length, trial);
        float[] soft = trial.OutputReal;
        byte[] sent = trial.Data;
        List<int> positions = [];
        int judged = 0;
        for (int first = (stream - 1) * StreamBits; first < sent.Length; first += 2 * StreamBits)
        {
            for (int carrier = 0; carrier < Carriers; carrier++)
            {
                for (int bit = first + carrier; bit < first + StreamBits; bit += Carriers, judged++)
                {
                    // A soft bit of zero, or one that is no number, says nothing and so is wrong.
                    if (!(soft[bit] * (1 - (2 * sent[bit])) > 0))
                    {
                        positions.Add(judged);
                    }
                }
            }
        }

        return ([.. positions], judged);
    }

    private void ChangeSignal(Func<Trial, Complex32[], Complex32[]> change) => bench.Do(trial =>
        trial.Signal = trial.SignalAs<IqStream>() with { Samples = change(trial, trial.SignalAs<IqStream>().Samples) });
}
