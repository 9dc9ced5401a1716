using TestBench.Engine.Channels;
using TestBench.Engine.Dsp;
using TestBench.Engine.Functions;
using TestBench.Engine.Statistics;
using TestBench.Engine.Systems.VoiceFaxRelay;
using TestBench.Reports.Record;
using TestBench.StepDefinitions.Suites.VoiceFaxRelay;
using TestBench.Tests.Support;

namespace TestBench.Tests.Engine.Systems;

internal sealed class VoiceFaxRelayTests
{
    [Test]
    public void The_example_packet_of_the_manual()
    {
        var format = new PacketFormat();
        Assert.That(
            Convert.ToHexString(format.Encode(new Packet(2, 0, 0x7E, format.DataPayload([0, 1, 1, 1, 1, 1])))),
            Is.EqualTo("02007D5E063E11C57E"));
    }

    // Some of these runs start from the one state in which the scrambler would stick.
    [Test]
    public void The_guard_of_V27ter_is_that_of_libspandsp([Values(0, 1)] byte bit)
    {
        var (rate, random) = (FaxRate.Of(4800), new SeededRandom(1));
        byte[] sent = [.. Enumerable.Range(0, 600).SelectMany(_ => random.Bits(9).Concat(Enumerable.Repeat(bit, 60)))];
        Assert.That(new QamModem().Demodulate(rate, Spandsp.Modulate(rate, sent)).Take(sent.Length).SequenceEqual(sent));
    }

    [TestCase(500, -3)]
    [TestCase(1700, 0)]
    [TestCase(2900, -3)]
    public void The_line_loses_3_dB_at_the_edges_of_the_band(double hertz, double gainDb)
    {
        float[] heard = TelephoneLine.Apply(TestSounds.Tones(8000, hertz), snrDb: 80, gainDb: 0, new SeededRandom(1));
        Assert.That(
            Telephony.Dbm0Of(Samples.MeanPower(heard.AsSpan(400, 7000))) - Telephony.BurstLevelDbm0,
            Is.EqualTo(gainDb).Within(0.1));
    }

    [Test]
    public void The_voice_coder_spoils_9600_bit_per_second() => Assert.That(
        Scenarios.Run(Scenarios.Of("voice-fax-relay", "@VFR-08")).SelectMany(scenario => scenario.Comparisons).Single().Value,
        Is.AtLeast(1e-3));

    [Test]
    public void Noise_short_input_and_random_bytes_give_answers([Values(0, 1, 170, 9000)] int length)
    {
        var random = new SeededRandom(length);
        var noise = new RealStream(Awgn.Apply(new float[length], 0.01, random));
        Assert.That(Reference.Run("voice-fax-relay/demodulate", noise, "rate=9600").Length, Is.Zero);
        Assert.That(Reference.Run("voice-fax-relay/demodulate", noise, "rate=300").Length, Is.AtMost(length / 20));
        Assert.That(
            Reference.Run("voice-fax-relay/receive", Reference.Run("voice-fax-relay/transmit", noise)).Length,
            Is.InRange(length, length + 159));
        Assert.That(Reference.Run("voice-fax-relay/receive", new ByteStream(random.Bytes(length))).Length, Is.Zero);
    }

    [Test]
    [Category(Needs.OutsideProgram)]
    public void Libspandsp_as_the_device_meets_VFR_04()
    {
        using var scratch = new ScratchFolder();
        OutsideProgram.Run("cp", "-rT", Repository.PathOf("examples/spandsp"), scratch.Root).Succeeded();
        OutsideProgram.Run("make", "-B", "-C", scratch.Root).Succeeded();
        var results = Scenarios.Run(Scenarios.Of("voice-fax-relay", "@VFR-04"), scratch.PathOf("benchrig.json"));
        Assert.That(results.Select(scenario => scenario.Verdict), Has.Exactly(36).Items.And.All.EqualTo(Verdict.Pass));
    }
}
