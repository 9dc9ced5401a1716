using System.Runtime.InteropServices;
using TestBench.Drivers;
using TestBench.Engine.Channels;
using TestBench.Engine.Systems.VoiceFaxRelay;
using static TestBench.Engine.Systems.VoiceFaxRelay.Telephony;

namespace TestBench.StepDefinitions.Suites.VoiceFaxRelay;

/// <summary>The audio on a telephone line. Each step adds to the end of what is there.</summary>
[Binding]
[Scope(Tag = "voice-fax-relay")]
internal sealed class AudioSteps(Bench bench)
{
    private const string Duration = $"{Number} (s|ms)";
    private const string Recordings = "/usr/share/codec2/raw";
    private const float PcmFullScale = 32768;
    private const int LongestSeconds = 3600;

    [Given($"{Duration} of (silence|speech|white noise at the level of a burst)")]
    public void Sound(double length, string unit, string kind)
    {
        int count = SamplesIn(length, unit);
        if (kind == "speech")
        {
            Extend((stimulus, _) =>
            {
                var place = stimulus.Real.Length..(stimulus.Real.Length + count);
                return Followed(stimulus, TestSounds.Speech(count)).With(stimulus.Fact<Programme>() with { Speech = place });
            });
            return;
        }

        float[] silence = new float[count];
        Append(trial => kind == "silence" ? silence : Awgn.Apply(silence, PowerOf(BurstLevelDbm0), trial.Random));
    }

    [Given($"{Number} to {Number} ms of silence")]
    public void RandomSilence(double least, double most) =>
        Append(trial => new float[SamplesIn(trial.Random.NextDouble(least, most), "ms")]);

    [Given($@"tones of ([\d, and]+) Hz, each for {Duration} with a pause as long")]
    public void Tones(string list, double length, string unit)
    {
        int count = SamplesIn(length, unit);
        Append(_ => [.. ParseList(list).SelectMany(hertz => TestSounds.Tones(count, hertz).Concat(new float[count]))]);
    }

    [Given($"{Number} samples of a tone of {Number} Hz")]
    public void ShortTone(int count, double hertz) => Append(_ => TestSounds.Tones(count, hertz));

    [Given("the 16 DTMF pairs")]
    public void Dtmf() => Append(_ => TestSounds.Dtmf());

    [Given("the recorded speech (hts|ve9qrp_10s|kristoff) of codec2")]
    public void Recorded(string name) => Append(_ =>
    {
        string path = $"{Recordings}/{name}.raw";
        if (!File.Exists(path))
        {
            throw new NotTestedException(
                $"this scenario needs the recordings in {Recordings}; on Debian, install the package codec2-examples");
        }

        short[] pcm = MemoryMarshal.Cast<byte, short>(File.ReadAllBytes(path).AsSpan()).ToArray();
        return Array.ConvertAll(pcm, sample => sample / PcmFullScale);
    });

    [Given($"a burst (?:from (libspandsp) )?with {Duration} of random data at {Number} bit/s")]
    public void Burst(string peer, double length, string unit, int rate) =>
        AppendBurst(_ => FaxRate.Of(rate), SamplesIn(length, unit), isFromPeer: peer.Length > 0);

    [Given($"a burst with {Duration} of data at {Number} bit/s, with runs of zeros and ones")]
    public void BurstWithRuns(double length, string unit, int bitRate)
    {
        var rate = FaxRate.Of(bitRate);
        int bitCount = (int)((long)SamplesIn(length, unit) * bitRate / SampleRateHz);
        Extend((stimulus, trial) =>
        {
            byte[] payload = SentBurst.PayloadWithRuns(rate, bitCount, trial.Random);
            float[] audio = new VoiceFaxRelayModem().Modulate(rate, SentBurst.Framed(rate, payload));
            return FollowedByBurst(stimulus, rate, payload, audio);
        });
    }

    [Given($"a burst with {Duration} of random data at each of the five rates in turn")]
    public void BurstInTurn(double length, string unit) =>
        AppendBurst(trial => FaxRate.All[trial.Number % FaxRate.All.Count], SamplesIn(length, unit), isFromPeer: false);

    [Given($"the golden burst {Quoted} at {Number} bit/s, which carries {Quoted}")]
    public void GoldenBurst(string name, int rate, string payloadName)
    {
        float[] audio = ((RealStream)bench.Golden(name).Stream(StreamKind.Real)).Samples;
        byte[] payload = ((BitStream)bench.Golden(payloadName).Stream(StreamKind.Bits)).Bits;
        Extend((stimulus, _) => FollowedByBurst(stimulus, FaxRate.Of(rate), payload, audio));
    }

    [Given($"it passes the line with noise at {Number} dB SNR")]
    public void Line(double level) => PassLine(level, gainsDb: [0]);

    [Given($@"it passes the line with noise at {Number} dB SNR, and gains of ([-+\d, and]+) dB in turn")]
    public void LineWithGain(double level, string gains) => PassLine(level, ParseList(gains));

    /// <summary>Lets one outline hold rows with and without the line.</summary>
    [Given("it passes no line")]
    public void NoLine() => bench.Refine((stimulus, _) => stimulus.WithSamples(stimulus.Real));

    [Given($"it is cut off {Duration} after the onset of the burst")]
    public void Cut(double length, string unit) => bench.Impair((stimulus, _) =>
    {
        int end = Programme.LastBurstOf(stimulus).Onset + SamplesIn(length, unit);
        return stimulus.WithSamples(stimulus.Real.Take(end).ToArray());
    });

    private static int SamplesIn(double length, string unit)
    {
        double seconds = unit == "s" ? length : length / 1000;
        Guard.That(seconds is >= 0 and <= LongestSeconds, $"a duration lies between 0 and {LongestSeconds} s");
        return (int)Math.Round(seconds * SampleRateHz);
    }

    private static Stimulus Followed(Stimulus stimulus, float[] audio) =>
        stimulus with { Signal = new RealStream([.. stimulus.Real, .. audio], SampleRateHz) };

    private static Stimulus FollowedByBurst(Stimulus stimulus, FaxRate rate, byte[] payload, float[] audio)
    {
        var before = stimulus.Fact<Programme>();
        var burst = new SentBurst(rate, stimulus.Real.Length, stimulus.Real.Length + audio.Length, payload);
        return Followed(stimulus, audio).With(before with { Bursts = [.. before.Bursts, burst] }) with { Data = payload };
    }

    private void PassLine(double snrDb, double[] gainsDb) =>
        bench.AddNoise(new NoiseLevel(NoiseAxis.Snr, snrDb), (stimulus, level, trial) =>
        {
            double gainDb = gainsDb[trial.Number % gainsDb.Length];
            float[] heard = TelephoneLine.Apply(stimulus.Real, level.Db, gainDb, trial.Random);
            return stimulus.WithSamples(heard).Noting(VoiceFaxRelayContracts.LineGain, gainDb);
        });

    private void AppendBurst(Func<Trial, FaxRate> rateOf, int payloadSamples, bool isFromPeer) => Extend((stimulus, trial) =>
    {
        var rate = rateOf(trial);
        byte[] payload = trial.Random.Bits((int)((long)payloadSamples * rate.BitRate / SampleRateHz));
        byte[] framed = SentBurst.Framed(rate, payload);
        float[] audio = isFromPeer ? Spandsp.Modulate(rate, framed) : new VoiceFaxRelayModem().Modulate(rate, framed);
        return FollowedByBurst(stimulus, rate, payload, audio);
    });

    private void Append(Func<Trial, float[]> sound) => Extend((stimulus, trial) => Followed(stimulus, sound(trial)));

    // The first sound of a scenario starts from empty audio.
    private void Extend(Func<Stimulus, Trial, Stimulus> add)
    {
        if (bench.FindSetUp<AudioBegun>() is null)
        {
            bench.SetUp(new AudioBegun());
            bench.Stimulate(_ => new Stimulus(new RealStream([], SampleRateHz)).With(new Programme([], Speech: null)));
        }

        bench.Refine(add);
    }

    private sealed record AudioBegun : IFact
    {
        public static string WhenMissing => Programme.WhenMissing;
    }
}
