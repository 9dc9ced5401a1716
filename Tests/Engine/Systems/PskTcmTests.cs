using TestBench.Engine.Channels;
using TestBench.Engine.Coding;
using TestBench.Engine.Functions;
using TestBench.Engine.Statistics;
using TestBench.Tests.Support;

namespace TestBench.Tests.Engine.Systems;

/// <summary>Checks of the reference alone, which therefore count towards no device's verdict.</summary>
internal sealed class PskTcmTests
{
    // A device may beat these. The reference may not: that would mean that the bench adds too little noise.
    [TestCase(8, 4.5, "", 3e-3)]
    [TestCase(8, 5, "", 7e-4)]
    [TestCase(16, 8, "", 4e-3)]
    [TestCase(16, 8.5, "", 5e-4)]
    [TestCase(8, 5, ", select=raw", 0.03)]
    [TestCase(16, 9, ", select=raw", 0.03)]
    public void The_error_rate_is_no_lower_than_an_independent_model_allows(
        int order, double ebN0Db, string settings, double lowest)
    {
        var random = new SeededRandom(1);
        int width = order == 8 ? 2 : 3;
        byte[] data = random.Bits(400_000 * width);
        var noisy = Awgn.Apply(Transmit(data, order, paths: 2).Samples, Awgn.NoiseDensity(1, width, ebN0Db), random);
        var decoded = (BitStream)Run("decode", new IqStream(noisy), $"M={order}, auto=off{settings}");
        Assert.That((double)Differences.Between<byte>(data, decoded.Bits).Length / data.Length, Is.GreaterThan(lowest));
    }

    [TestCase(8, 90, 0.5)]
    [TestCase(16, 45, 0.25)]
    public void One_differential_coder_cannot_cancel_two_steps(int order, double degrees, double expected)
    {
        int width = order == 8 ? 2 : 3;
        byte[] data = new SeededRandom(1).Bits(8192 * width);
        var turned = FlatChannel.Rotate(Transmit(data, order, paths: 1).Samples, degrees);
        var decoded = (BitStream)Run("decode", new IqStream(turned), $"M={order}, paths=1");
        double wrong = Differences.Between<byte>(data, decoded.Bits).Count(bit => bit % width != width - 1);
        Assert.That(wrong / (8192 * (width - 1)), Is.EqualTo(expected).Within(0.03));
    }

    [Test]
    public void Uncoded_theory_gives_the_figures_that_the_coding_gain_is_stated_against()
    {
        Assert.That(ErrorRateTheory.Psk(4, 6), Is.EqualTo(2.4e-3).Within(0.05e-3));
        Assert.That(ErrorRateTheory.Psk(8, 9.5), Is.EqualTo(1.7e-3).Within(0.1e-3));
    }

    [Test]
    [Category(Needs.OutsideProgram)]
    public void Libfec_recovers_the_coded_data_bit_from_the_labels([Values(8, 16)] int order)
    {
        int width = order == 8 ? 2 : 3;
        byte[] data = new SeededRandom(1).Bits(2006 * width);

        // libfec wants a frame that ends in state 0, so the last six differentially coded bits are made zero.
        byte[] toBeCoded = DifferentialCode.Decode([.. new SeededRandom(2).Bits(2000), .. new byte[6]]);
        for (int n = 0; n < toBeCoded.Length; n++)
        {
            data[(width * n) + width - 1] = toBeCoded[n];
        }

        int[] labels = ((SymbolStream)Run("encode", new BitStream(data), $"M={order}")).Symbols;
        byte[] soft = Array.ConvertAll(Bits.FromWords(labels, 2), bit => (byte)(255 * bit));
        Assert.That(DifferentialCode.Decode(Libfec.DecodeViterbi27(soft, 0x4f, 0x6d)), Is.EqualTo(toBeCoded[..2000]));
    }

    private static IqStream Transmit(byte[] data, int order, int paths) =>
        (IqStream)Run("map", Run("encode", new BitStream(data), $"M={order}, paths={paths}"), $"M={order}");

    private static DataStream Run(string name, DataStream input, string settings) =>
        Reference.Run($"psk-tcm/{name}", input, settings);
}
