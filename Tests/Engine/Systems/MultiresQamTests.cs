using MathNet.Numerics;
using TestBench.Engine;
using TestBench.Engine.Channels;
using TestBench.Engine.Coding;
using TestBench.Engine.Functions;
using TestBench.Engine.Statistics;
using TestBench.Engine.Systems.MultiresQam;
using TestBench.Tests.Support;

namespace TestBench.Tests.Engine.Systems;

/// <summary>Checks of the reference alone, which therefore count towards no device's verdict.</summary>
internal sealed class MultiresQamTests
{
    [Test]
    [Category(Needs.OutsideProgram)]
    public void Libfec_decodes_the_main_code_and_makes_the_same_parity()
    {
        byte[] packet = new SeededRandom(1).Bytes(188);
        byte[] coded = LayerCodec.Encode(packet, Layout.Parse("1/main/1")[0], order: 16);
        byte[] word = Bits.ToBytes(Libfec.DecodeViterbi27([.. coded.Select(bit => (byte)(255 * bit))], 0x4f, 0x6d));

        int[] data = [.. packet.Select(value => (int)value)], parity = new int[16];
        nint peer = Libfec.CreateReedSolomon(8, 0x11d, 0, 1, 16, 51);
        Libfec.EncodeReedSolomon(peer, data, parity);
        Libfec.FreeReedSolomon(peer);
        Assert.That(word, Is.EqualTo(data.Concat(parity)));
    }

    [TestCase("m=16, n=0", "outer level 3")]
    [TestCase("m=16, n=3", "outer level 3")]
    [TestCase("m=32, n=5", "outer level 5")]
    [TestCase("m=64, n=2.8, A3=2.2", "half of A2")]
    [TestCase("kind=ask, m=16", "m = 4 or 8")]
    public void A_set_whose_points_would_coincide_or_cross_is_refused(string settings, string cause) => Assert.That(
        () => Reference.Run("multires-qam/map", new BitStream(new byte[60]), settings),
        Throws.TypeOf<InputException>().With.Message.Contains(cause));

    [TestCase("layout=3/raw/1", "is no layer")]
    [TestCase("layout=1/raw/2", "frames of 376 bytes")]
    [TestCase("layout=2/raw/1, IT=1", "no room for D2")]
    [TestCase("layout=1/raw/1, IT=4, profile=ofdm", "IT must be 0")]
    public void A_frame_that_cannot_be_built_is_refused(string settings, string cause) => Assert.That(
        () => Reference.Run("multires-qam/tx", new ByteStream(new byte[188]), settings),
        Throws.TypeOf<InputException>().With.Message.Contains(cause));

    [Test]
    public void Frames_back_to_back_come_through_in_every_mode([Values("sc", "tape", "ofdm")] string profile,
        [Values(4, 32, 64)] int order)
    {
        byte[] bytes = new SeededRandom(order).Bytes(4 * 188);
        string settings = $"profile={profile}, layout=1/sub/1+2/main/1";
        var signal = Reference.Run("multires-qam/tx", new ByteStream(bytes), $"{settings}, m={order}, n=1.5");
        var packets = Frames(signal, settings).SelectMany(frame => frame["layers"].Items())
            .Where(layer => layer.Json!.ToString() != "absent").Select(layer => TransportPacket.Read(layer[0]).Data);
        Assert.That(packets, Is.EqualTo(bytes.Chunk(188).Where((_, index) => order > 4 || index % 2 == 0)));
    }

    [Test]
    public void Noise_holds_no_frame([Values("sc", "tape", "ofdm")] string profile, [Values(0, 5, 5000)] int length)
    {
        var random = new SeededRandom(1);
        DataStream noise = profile == "tape"
            ? new RealStream(Awgn.Apply(new float[length], 1, random))
            : new IqStream(Awgn.Apply(new Complex32[length], 1, random));
        Assert.That(Frames(noise, $"profile={profile}"), Is.Empty);
    }

    [Test]
    public void Uniform_32_QAM_reaches_the_symbol_error_rate_of_the_comparison_at_17_3_dB()
    {
        var (set, random) = (new ShiftedQam(32, shift: 1), new SeededRandom(1));
        int[] labels = random.Symbols(100000, 32);
        var received = Awgn.Apply(Array.ConvertAll(labels, label => set.Points[label]), Math.Pow(10, -1.73), random);
        Assert.That(labels.Where((label, k) => set.Slice(received[k]) != label).Count() / 1e5, Is.EqualTo(0.0316).Within(0.004));
    }

    [TestCase(6, 8)]
    [TestCase(9, 6)]
    public void The_printed_antenna_radii_of_D3_need_the_root_of_the_energy_ratio(double peakEnergyRatio, int printed)
    {
        var points = new ShiftedQam(64, shift: 7 / Math.Sqrt(peakEnergyRatio), norm: Scaling.A1).Points;
        double groupWidth = points.Max(point => point.Real) - 1;
        Assert.That(Math.Round(12 / groupWidth), Is.EqualTo(printed));
    }

    private static Message[] Frames(DataStream signal, string settings) => new Message(
        ((MessageStream)Reference.Run("multires-qam/rx", signal, settings)).Json, "answer", cause =>
            new InputException(cause))["frames"]
        .Items();
}
