using TestBench.Engine.Channels;
using TestBench.Engine.Coding;
using TestBench.Engine.Coding.Viterbi;
using TestBench.Engine.Statistics;
using TestBench.Tests.Support;

namespace TestBench.Tests.Engine.Coding;

[Category(Needs.OutsideProgram)]
internal sealed class ConvolutionalCodePeerTests
{
    [Test]
    public void Libfec_decodes_our_code_but_not_with_its_generators_exchanged()
    {
        byte[] data = new SeededRandom(1).Bits(4000);
        byte[] soft = Array.ConvertAll(ConvolutionalCode.K7.Encode(data, terminated: true), bit => (byte)(255 * bit));
        Assert.That(Libfec.DecodeViterbi27(soft, 0x4f, 0x6d), Is.EqualTo(data));
        Assert.That(Differences.Between<byte>(Libfec.DecodeViterbi27(soft, 0x6d, 0x4f), data), Has.Length.GreaterThan(1000));
    }

    // Both search for the likeliest path. They round their metrics differently, which may settle a near tie either way.
    [Test]
    public void In_noise_libfec_makes_nearly_the_same_errors_as_our_decoder()
    {
        var random = new SeededRandom(1);
        byte[] data = random.Bits(100_000);
        float[] sent = Array.ConvertAll(ConvolutionalCode.K7.Encode(data, terminated: true), bit => 1f - (2 * bit));
        float[] received = Awgn.Apply(sent, Awgn.NoiseDensity(1, 0.5, ebN0Db: 2) / 2, random);
        byte[] soft = Array.ConvertAll(received, value => (byte)Math.Clamp(Math.Floor(128 - (32 * value)), 0, 255));

        byte[] theirs = Libfec.DecodeViterbi27(soft, 0x4f, 0x6d);
        byte[] ours = SoftViterbi.Decode(ConvolutionalCode.K7, Array.ConvertAll(soft, value => 127.5f - value), terminated: true);
        int theirErrors = Differences.Between<byte>(data, theirs).Length;
        Assert.That(theirErrors, Is.InRange(300, 1000));
        Assert.That(Differences.Between<byte>(ours, theirs), Has.Length.LessThan(theirErrors / 4));
        Assert.That(Differences.Between<byte>(data, ours), Has.Length.EqualTo(theirErrors).Within(15).Percent);
    }
}
