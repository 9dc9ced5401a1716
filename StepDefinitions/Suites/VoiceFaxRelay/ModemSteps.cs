using TestBench.Engine.Dsp;
using TestBench.Engine.Statistics;
using TestBench.Engine.Systems.VoiceFaxRelay;
using TestBench.StepDefinitions.Shared;
using static TestBench.Engine.Systems.VoiceFaxRelay.Telephony;

namespace TestBench.StepDefinitions.Suites.VoiceFaxRelay;

/// <summary>The discriminator and the modems. After a step that demodulates, the output is the payload alone.</summary>
[Binding]
[Scope(Tag = "voice-fax-relay")]
internal sealed class ModemSteps(Bench bench)
{
    // V.21 has no training to mark its first bit, and libspandsp's receivers put out some of the training's ones.
    private const int V21SlackBits = 100;
    private const int PeerSlackBits = 300;

    /// <summary>The stretch of a receiver's bits that fits the payload best. It is short if they end too soon.</summary>
    public static byte[] PayloadIn(byte[] bits, SentBurst sent, bool peer = false)
    {
        int slack = peer ? PeerSlackBits : sent.Rate.IsV21 ? V21SlackBits : 0;
        int Misfit(int start) =>
            Differences.Between<byte>(sent.Payload.AsSpan(0, Math.Min(sent.Payload.Length, 256)), bits.AsSpan(start)).Length;
        int start = Enumerable.Range(0, 1 + Math.Clamp(bits.Length - sent.Payload.Length, 0, slack)).MinBy(Misfit);
        return [.. bits.Skip(start).Take(sent.Payload.Length)];
    }

    [When("the device classifies it")]
    public void Classifies() => bench.DeviceRuns("voice-fax-relay/classify");

    [When($"the device modulates {Number} s of random data at {Number} bit/s")]
    public void Modulates(double length, int bitRate)
    {
        var rate = FaxRate.Of(bitRate);
        bench.Do(trial =>
        {
            trial.Data = trial.Random.Bits((int)(length * bitRate));
            trial.Note(new Programme([new SentBurst(rate, 0, 0, trial.Data)], Speech: null));
            trial.Signal = new BitStream(AudioSteps.Framed(rate, trial.Data));
        });
        bench.DeviceRuns("voice-fax-relay/modulate", $"rate={bitRate}");
    }

    [When("the device demodulates it")]
    public void Demodulates() => bench.Do(trial =>
    {
        var sent = trial.Noted<Programme>().LastBurst;
        bench.CallDevice(trial, bench.Function("voice-fax-relay/demodulate", $"rate={sent.Rate.BitRate}").With(trial.Signal));
        trial.Output = new BitStream(PayloadIn(trial.OutputBits, sent));
    });

    [When("(libspandsp|the reference) demodulates its output")]
    public void OtherDemodulates(string receiver) => bench.Do(trial =>
    {
        var (sent, peer) = (trial.Noted<Programme>().LastBurst, receiver == "libspandsp");
        byte[] bits = peer
            ? Spandsp.Demodulate(sent.Rate, trial.OutputReal)
            : new VoiceFaxRelayModem().Demodulate(sent.Rate, trial.OutputReal);
        trial.Output = new BitStream(PayloadIn(bits, sent, peer));
    });

    [Then($"the level of the data is {Bounds} dBm0")]
    public void Level(Limit limit)
    {
        // The last frames hold the tail of the burst, and whatever a modem sends as it shuts down.
        var sent = bench.Trial.Noted<Programme>().LastBurst;
        int count = sent.Payload.Length / sent.Rate.BitsPerPacket * FrameSamples * 3 / 4;
        var power = bench.Average(trial =>
        {
            int end = Array.FindLastIndex(trial.OutputReal, sample => Math.Abs(sample) > 0.01) - (3 * FrameSamples);
            return Array.ConvertAll(Padding.Slice<float>(trial.OutputReal, end - count, count), sample => sample * sample);
        }, shortestBatch: FrameSamples);
        bench.MeasurePower("level", "dBm0", limit, power, Dbm0Of);
    }

    [Then($"the report shows its symbols, as the reference equalises them, as {Quoted}")]
    public void ShowSymbols(string title)
    {
        var rate = bench.Trial.Noted<Programme>().LastBurst.Rate;
        if (!rate.IsV21)
        {
            List<Complex32> points = [];
            new QamModem().Demodulate(rate, bench.Trial.OutputReal, points);
            points = [.. points.SkipLast(rate.Baud / 50).Take(1500)];
            bench.Record.Plot(new Plot(title, "I", "Q",
                [new(
                    "device", SeriesStyle.Dots, [.. points.Select(point => point.Real)],
                    [.. points.Select(point => point.Imaginary)])])
            { EqualAxes = true });
        }
    }

    [Then("it reports no burst")]
    public void NoBurst() => bench.MeasureWorst("bursts reported", "", Limit.AtMost(0), trial =>
        (trial.Answer.Items().Length, trial.Answer.Items() is [var first, ..] ? $"the first: {first}" : null));

    [Then($"it reports that one burst at its rate, in all trials but {Bounds}")]
    public void OneBurst(Limit limit)
    {
        var wrong = bench.Trials.Where(trial =>
            trial.Answer.Items() is not [var only] || only["rate"].Number() != trial.Noted<Programme>().LastBurst.Rate.BitRate)
                .ToList();
        string? first = wrong is [var trial, ..]
            ? $"; {trial.Noted<Programme>().LastBurst.Rate.BitRate} bit/s gave {trial.Answer}"
            : null;
        bench.Record.Measure(
            "wrong verdicts", wrong.Count, "trials", limit, detail: $"of {bench.Trials.Count}{first}",
            trial: wrong.FirstOrDefault());
    }

    [Then($"it places the onset within {Number} ms")]
    public void Onset(double tolerance) => bench.MeasureWorst("error of the onset", "ms", Limit.Within(0, tolerance), trial =>
        (1e3 * (trial.Answer[0]["onset"].Number() - trial.Noted<Programme>().LastBurst.Onset) / SampleRateHz, null));
}
