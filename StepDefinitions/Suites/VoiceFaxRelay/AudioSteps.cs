using System.Runtime.InteropServices;
using TestBench.Drivers;
using TestBench.Engine.Channels;
using TestBench.Engine.Coding;
using TestBench.Engine.Systems.VoiceFaxRelay;
using static TestBench.Engine.Systems.VoiceFaxRelay.Telephony;

namespace TestBench.StepDefinitions.Suites.VoiceFaxRelay;

/// <summary>A burst in the stimulus, in samples, and the payload that it carries.</summary>
internal sealed record SentBurst(FaxRate Rate, int Onset, int End, byte[] Payload);

/// <summary>What the stimulus is made of.</summary>
/// <param name="Speech">Where the last speech lies.</param>
internal sealed record Programme(SentBurst[] Bursts, Range? Speech)
{
    public SentBurst LastBurst => Bursts.LastOrDefault() ?? throw new InputException("no Given step has sent a burst");
}

/// <summary>The audio on a telephone line. Each step adds to the end of what is there.</summary>
[Binding]
[Scope(Tag = "voice-fax-relay")]
internal sealed class AudioSteps(Bench bench)
{
    private const string Duration = $"{Number} (s|ms)";
    private const string Recordings = "/usr/share/codec2/raw";

    private static readonly byte[] Flag = Bits.FromHex("7E");
    private bool _begun;

    /// <summary>The bits that carry a payload: ones follow it for 20 ms, or at 300 bit/s flags stand around it.</summary>
    public static byte[] Framed(FaxRate rate, byte[] payload) => rate.IsV21
        ? [.. Enumerable.Repeat(Flag, 8).SelectMany(flag => flag), .. payload, .. Flag, .. Flag]
        : [.. payload, .. Enumerable.Repeat((byte)1, rate.BitsPerPacket)];

    [Given($"{Duration} of (silence|speech|white noise at the level of a burst)")]
    public void Sound(double length, string unit, string kind) => Add((trial, start) =>
    {
        int count = SamplesIn(length, unit);
        if (kind != "speech")
        {
            return kind == "silence" ? new float[count] : Awgn.Apply(new float[count], PowerOf(BurstLevelDbm0), trial.Random);
        }

        trial.Note(trial.Noted<Programme>() with { Speech = start..(start + count) });
        return TestSounds.Speech(count);
    });

    [Given($"{Number} to {Number} ms of silence")]
    public void RandomSilence(double least, double most) =>
        Add((trial, _) => new float[SamplesIn(trial.Random.NextDouble(least, most), "ms")]);

    [Given($@"tones of ([\d, and]+) Hz, each for {Duration} with a pause as long")]
    public void Tones(string list, double length, string unit) => Add((_, _) =>
        [.. ParseList(list)
            .SelectMany(hertz => TestSounds.Tones(SamplesIn(length, unit), hertz).Concat(new float[SamplesIn(length, unit)]))]);

    [Given("the 16 DTMF pairs")]
    public void Dtmf() => Add((_, _) => TestSounds.Dtmf());

    [Given("the recorded speech (hts|ve9qrp_10s|kristoff) of codec2")]
    public void Recorded(string name) => Add((_, _) => File.Exists($"{Recordings}/{name}.raw")
        ? Array.ConvertAll(
            MemoryMarshal.Cast<byte, short>(File.ReadAllBytes($"{Recordings}/{name}.raw").AsSpan()).ToArray(),
            sample => sample / 32768f)
        : throw new NotTestedException(
            $"this scenario needs the recordings in {Recordings}; on Debian, install the package codec2-examples"));

    [Given($"a burst (?:from (libspandsp) )?with {Duration} of random data at {Number} bit/s")]
    public void Burst(string peer, double length, string unit, int rate) =>
        AddBurst(_ => FaxRate.Of(rate), SamplesIn(length, unit), peer.Length > 0);

    [Given($"a burst with {Duration} of random data at each of the five rates in turn")]
    public void BurstInTurn(double length, string unit) =>
        AddBurst(trial => FaxRate.All[trial.Number % FaxRate.All.Count], SamplesIn(length, unit), peer: false);

    [Given($"the golden burst {Quoted} at {Number} bit/s, which carries {Quoted}")]
    public void GoldenBurst(string name, int rate, string payloadName)
    {
        float[] audio = ((RealStream)bench.Golden(name).Stream(StreamKind.Real)).Samples;
        byte[] payload = ((BitStream)bench.Golden(payloadName).Stream(StreamKind.Bits)).Bits;
        Add((trial, start) => Noting(trial, new SentBurst(FaxRate.Of(rate), start, start + audio.Length, payload), audio));
    }

    [Given($"it passes the line with noise at {Number} dB SNR")]
    public void Line(double level) => LineWithGain(level, "0");

    [Given($@"it passes the line with noise at {Number} dB SNR, and gains of ([-+\d, and]+) dB in turn")]
    public void LineWithGain(double level, string gains) => bench.Do(trial => trial.Signal = new RealStream(
        TelephoneLine.Apply(
            trial.SignalAs<RealStream>().Samples, level, ParseList(gains)[trial.Number % ParseList(gains).Length], trial.Random),
        SampleRateHz));

    [Given("it passes no line")]
    public void NoLine() => bench.Do(trial => trial.SignalAs<RealStream>());

    [Given($"it is cut off {Duration} after the onset of the burst")]
    public void Cut(double length, string unit) => bench.Do(trial =>
    {
        var audio = trial.SignalAs<RealStream>();
        trial.Signal =
            audio with { Samples = [.. audio.Samples.Take(trial.Noted<Programme>().LastBurst.Onset + SamplesIn(length, unit))] };
    });

    private static int SamplesIn(double length, string unit) =>
        (unit == "s" ? length : length / 1000) is >= 0 and <= 3600 and var seconds
        ? (int)Math.Round(seconds * SampleRateHz)
        : throw new InputException("a duration lies between 0 and 3600 s");

    private static float[] Noting(Trial trial, SentBurst burst, float[] audio)
    {
        trial.Data = burst.Payload;
        trial.Note(trial.Noted<Programme>() with { Bursts = [.. trial.Noted<Programme>().Bursts, burst] });
        return audio;
    }

    private void AddBurst(Func<Trial, FaxRate> rateOf, int payloadSamples, bool peer) => Add((trial, start) =>
    {
        var rate = rateOf(trial);
        byte[] payload = trial.Random.Bits((int)((long)payloadSamples * rate.BitRate / SampleRateHz));
        float[] audio = peer
            ? Spandsp.Modulate(rate, Framed(rate, payload))
            : new VoiceFaxRelayModem().Modulate(rate, Framed(rate, payload));
        return Noting(trial, new SentBurst(rate, start, start + audio.Length, payload), audio);
    });

    private void Add(Func<Trial, int, float[]> soundFrom)
    {
        bool first = !_begun;
        _begun = true;
        bench.Do(trial =>
        {
            float[] before = first ? [] : trial.SignalAs<RealStream>().Samples;
            trial.Note(first ? new Programme([], Speech: null) : trial.Noted<Programme>());
            trial.Signal = new RealStream([.. before, .. soundFrom(trial, before.Length)], SampleRateHz);
        });
    }
}
