using System.Text.Json;
using TestBench.Drivers;
using TestBench.Drivers.Rigs;
using TestBench.Drivers.Routing;
using TestBench.Drivers.Simulators;
using TestBench.Drivers.Transports;
using TestBench.Engine.Dsp;
using TestBench.Engine.Functions;
using TestBench.Engine.Measurements;
using TestBench.Engine.Systems;
using TestBench.Reports.Record;
using TestBench.Tests.Support;

namespace TestBench.Tests.Drivers.Instruments.Audio;

/// <summary>The audio route on real ALSA, whose file devices a cable joins.</summary>
[Category(Needs.OutsideProgram)]
[NonParallelizable]
internal sealed class SoundCardTests
{
    private const double RateHz = 8000;

    // The cable's clock is a program on a busy computer.
    private const string Card = """ "driver": "audio", "jitter": "100 ms", "quiet": "200 ms" """;
    private const string Plays = """ "play": "jack_out", "playFullScale": "2 V" """;
    private const string Records = """ "record": "jack_in", "recordFullScale": "4 V" """;

    private static readonly FunctionCatalog Line = new(new ModemSystem(
        "line",
        [new("line/pass", "The same signal") { Input = StreamType.Real(RateHz), Output = StreamType.Real(RateHz) }],
        () => throw new InvalidOperationException(),
        []));

    [TestCase("left", false)]
    [TestCase("right", true)]
    public void A_tone_comes_back_with_its_frequency_its_length_and_its_level_in_volts(string channel, bool isSplit)
    {
        // Half the signal, into an input of twice the full scale.
        using var cable = new AlsaCable(gain: 0.5);
        string card = $$"""{{Card}}, "channel": "{{channel}}" """;
        string split = $$"""
            { "equipment": { "a": { {{card}}, {{Plays}} }, "b": { {{card}}, {{Records}} } },
              "functions": { "*": { "in": "a", "out": "b" } } }
            """;

        float[] heard = Pass(isSplit ? split : TestRigs.OneDevice($"{{ {card}, {Plays}, {Records} }}"), amplitude: 0.8);

        Assert.That(heard, Has.Length.InRange(2000, 2080));
        Assert.That(ToneFrequency.Of(heard[100..1900]).Value * RateHz, Is.EqualTo(1000).Within(0.01));
        Assert.That(Math.Sqrt(2 * Samples.MeanPower(heard.AsSpan(100, 1800))), Is.EqualTo(0.8).Within(0.001));
    }

    [TestCase(2.5, 1, 0, "would be clipped")]
    [TestCase(1, 3, 0, "the recording is clipped")]
    [TestCase(1, 1, 0.5, "a dropout")]
    [TestCase(1, 1e-3, 0, "less than 'minSnr'")]
    [TestCase(1, 0, 0, "no signal rose")]
    public void A_fault_of_the_bench_is_an_error(double amplitude, double gain, double stallSeconds, string cause)
    {
        using var cable = new AlsaCable(gain, stallSeconds);
        string rig = TestRigs.OneDevice($$"""{ {{Card}}, {{Plays}}, {{Records}}, "timeout": {{(gain == 0 ? 2 : 10)}} }""");

        Assert.That(() => Pass(rig, amplitude), Throws.TypeOf<BenchException>().With.Message.Contains(cause));
    }

    [Test]
    public void While_a_TNC_is_given_its_cue_the_recording_keeps_the_time_of_what_is_played()
    {
        using var cable = new AlsaCable();
        byte[] written = new byte[2];
        using var tnc = SimulatorPort.Loopback((host, stop) => host.Fill(written, TimeSpan.MaxValue, stop));
        string rig = $$"""
            { "equipment": {
                "tnc": { "driver": "kiss", "address": "{{tnc.Address}}", "settle": 0 },
                "sound": { {{Card}}, {{Plays}}, {{Records}} } },
              "functions": { "kiss-tnc/access": { "in": "tnc", "out": "sound" } } }
            """;
        using var device = new DeviceUnderTest(Rig.Parse(rig, BuiltInSystems.Catalog));
        float[] lateTone = [.. new float[24_000], .. Samples.RealParts(Oscillator.Tone(4800, 0.02))];
        var call = BuiltInSystems.Catalog.Function("kiss-tnc/access").Call(new RealStream(lateTone), new Setting("kiss", "C0C0"));

        float[] heard = ((RealStream)device.Call(call, CancellationToken.None)).Samples;

        // The cable has some delay, which can only make a wait seem longer.
        Assert.That(Array.FindIndex(heard, sample => sample > 0.5) / 48_000.0, Is.InRange(0.45, 0.8));
        Assert.That(written, Is.All.EqualTo(0xC0));
    }

    [Test]
    public void A_device_that_is_not_there_is_named()
    {
        using var cable = new AlsaCable();

        Assert.That(
            () => Pass(TestRigs.OneDevice($"{{ {Card}, {Plays.Replace("jack_out", "nowhere")}, {Records} }}"), 1),
            Throws.TypeOf<BenchException>().With.Message.Contains("cannot open 'nowhere'"));
    }

    [Test]
    public void Without_a_sound_library_the_tool_runs_and_says_what_is_missing()
    {
        using var scratch = new ScratchFolder();
        string rig = scratch.Write("rig.json", TestRigs.OneDevice($"{{ {Card}, {Plays} }}"));
        const string Hide = """for file in /usr/lib/*/libasound.so.2; do mount --bind /dev/null "$file"; done; exec "$@" """;

        var run = OutsideProgram.Run(
            "unshare", ["--map-root-user", "--mount", "sh", "-ec", Hide, "sh", .. TestBenchCli.Command, "doctor", "--rig", rig]);

        Assert.That(run.ExitCode, Is.EqualTo(2), run.AllText);
        Assert.That(run.AllText, Does.Contain("libasound2"));
    }

    // 2200.4 Hz is within the limit, but not by the 0.22 Hz that the card's clock may be off.
    [TestCase(2200, Verdict.Pass)]
    [TestCase(2200.4, Verdict.Inconclusive)]
    [TestCase(2202, Verdict.Fail)]
    public void A_tone_that_sox_plays_is_judged_with_the_uncertainty_of_the_cards_clock(double toneHz, Verdict verdict)
    {
        using var cable = new AlsaCable();
        string[] sox = $"sox -q -n -r 48000 -c 2 -t alsa jack_out synth 0.5 sine {toneHz} vol 0.2".Split(' ');
        string rig = $$"""
            { "equipment": {
                "sox": { "driver": "process", "command": {{JsonSerializer.Serialize(sox)}} },
                "sound": { {{Card}}, {{Records}} } },
              "functions": { "multiline-modulator/fsk": { "in": "sox", "out": "sound", "detects": ["lcw"] } } }
            """;

        var record = Scenarios.RunSteps(
            "Given 300 data bits, all 0\nWhen the device sends it as bell202\nThen after the first bit its tone is 2200 ± 0.5 Hz",
            rig,
            suite: "multiline-modulator");

        Assert.That(record.Verdict, Is.EqualTo(verdict), Wording.Reason(record));
        Assert.That(record.ConditionsInWords(), Does.Contain("sound input full scale 4 V peak"));
    }

    private static float[] Pass(string rig, double amplitude)
    {
        using var device = new DeviceUnderTest(Rig.Parse(rig, Line));
        var function = Line.Function("line/pass");
        float[] tone = [.. Enumerable.Range(0, 2000).Select(n => (float)(amplitude * Math.Sin(Math.Tau * 1000 * n / RateHz)))];
        Assert.That(device.RouteFor(function, function.Bind()).Digital, Is.False);
        var call = new FunctionCall(function, function.Bind(), new RealStream(tone, RateHz));
        return ((RealStream)device.Call(call, default)).Samples;
    }
}
