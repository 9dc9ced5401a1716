using MathNet.Numerics;
using TestBench.Engine;
using TestBench.Engine.Channels;
using TestBench.Engine.Coding;
using TestBench.Engine.Dsp;
using TestBench.Engine.Functions;
using TestBench.Engine.Statistics;
using TestBench.Engine.Systems.DabMultires;
using TestBench.Engine.Text;
using TestBench.Tests.Support;

namespace TestBench.Tests.Engine.Systems;

/// <summary>Checks of the reference alone, which therefore count towards no device's verdict.</summary>
internal sealed class DabMultiresTests
{
    private static readonly byte[] FrameBits = new SeededRandom(1).Bits(2 * ModeOne.StreamBits);

    [Test]
    [Category(Needs.OutsideProgram)]
    public void The_first_packet_is_dispersed_as_in_DVB_and_has_the_parity_of_libfec()
    {
        byte[] packets = [.. Enumerable.Range(0, 12 * 188).Select(index => index % 188 == 0 ? OuterCode.SyncByte : (byte)0)];
        byte[] sent = OuterCode.Encode(packets);
        int[] word = [.. Enumerable.Range(0, 204).Select(index => (int)sent[index + (204 * (index % 12))])], parity = new int[16];
        Assert.That(Convert.ToHexString([.. word[..5].Select(value => (byte)value)]), Is.EqualTo("B803F60834"));

        nint peer = Libfec.CreateReedSolomon(8, 0x11d, 0, 1, 16, 51);
        Libfec.EncodeReedSolomon(peer, word[..188], parity);
        Libfec.FreeReedSolomon(peer);
        Assert.That(word[188..], Is.EqualTo(parity));
    }

    [TestCase("3A", 144)]
    [TestCase("4B", 855)]
    public void A_profile_fills_its_capacity_units(string profile, int units) =>
        Assert.That(ProtectionProfile.Of(Words.Parse<ProtectionLevel>(profile)).SentBits, Is.EqualTo(64 * units));

    [Test]
    public void The_frequency_interleaver_begins_as_in_the_standard() =>
        Assert.That(string.Join(' ', ModeOne.Ofdm.Carriers[..4].ToArray()), Is.EqualTo("-513 -14 329 692"));

    // One pair of overlay labels in eight turns the product out of its quadrant, which costs one bit of two.
    [TestCase("type=qam, d=0.31")]
    [TestCase("type=psk, d=0.14")]
    public void Beyond_its_bound_an_overlay_breaks_an_ordinary_receiver(string settings)
    {
        var signal = Reference.Run("dab-multires/modulate", new BitStream(FrameBits), settings);
        Assert.That(FirstStreamErrorRate(signal), Is.EqualTo(1.0 / 16).Within(0.004));
    }

    [TestCase(0, -31400)]
    [TestCase(777, 500)]
    [TestCase(100000, 12345)]
    public void A_frame_is_found_after_idle_noise_and_with_a_weak_first_path(int pause, double offsetHz)
    {
        var frame = ((IqStream)Reference.Run("dab-multires/modulate", new BitStream(FrameBits))).Samples;
        var echoed = new Multipath(new Ray(0, 0.5f), new Ray(300, 1)).Apply([.. new Complex32[pause], .. frame]);
        var received = Awgn.Apply(Oscillator.Shift(echoed, offsetHz / ModeOne.SampleRateHz), 1e-3, new SeededRandom(2));
        Assert.That(FirstStreamErrorRate(new IqStream(received)), Is.Zero);
    }

    [Test]
    public void Silence_decodes_to_no_good_packet()
    {
        var profile = ProtectionProfile.Of(ProtectionLevel.ThreeA);
        var packets = OuterCode.Decode(new InnerCode().Decode(new float[24 * InnerCode.CifBits], profile));
        Assert.That(packets.Select(packet => packet.Good), Is.Not.Empty.And.All.False);
    }

    [TestCase(187, "whole number of packets")]
    [TestCase(188, "sync byte 47")]
    public void What_is_no_transport_stream_is_refused(int length, string cause) => Assert.That(
        () => Reference.Run("dab-multires/encode", new ByteStream(new byte[length])),
        Throws.TypeOf<InputException>().With.Message.Contains(cause));

    private static double FirstStreamErrorRate(DataStream signal)
    {
        float[] soft = ((RealStream)Reference.Run("dab-multires/demodulate", signal)).Samples;
        Assert.That(soft, Has.Length.EqualTo(FrameBits.Length));
        byte[] received = Bits.FromSoft(soft.AsSpan(0, ModeOne.StreamBits));
        return (double)Differences.Between<byte>(FrameBits, received).Length / ModeOne.StreamBits;
    }
}
