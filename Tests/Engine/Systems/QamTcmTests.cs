using System.Numerics;
using MathNet.Numerics;
using TestBench.Engine.Channels;
using TestBench.Engine.Coding;
using TestBench.Engine.Dsp;
using TestBench.Engine.Functions;
using TestBench.Engine.Statistics;
using TestBench.Engine.Systems.QamTcm;
using TestBench.Tests.Support;

namespace TestBench.Tests.Engine.Systems;

/// <summary>Checks of the reference alone, which therefore count towards no device's verdict.</summary>
internal sealed class QamTcmTests
{
    [Test]
    [Category(Needs.OutsideProgram)]
    public void Libfec_recovers_the_coded_bits_from_the_labels()
    {
        byte[] data = [.. new SeededRandom(1).Bits(6 * 4000), .. new byte[12]];
        int[] labels = ((SymbolStream)Reference.Run("qam-tcm/encode", new BitStream(data))).Symbols;
        byte[] soft = [.. Bits.FromWords(labels, 4).Select(bit => (byte)(255 * bit)).Chunk(4)
            .SelectMany(b => new byte[] { b[0], b[1], b[2], 128, 128, b[3] })];
        Assert.That(Libfec.DecodeViterbi27(soft, 0x6d, 0x4f), Is.EqualTo(data[..^12].Where((_, n) => n % 6 >= 3)));
    }

    [Test]
    public void Liquid_dsp_has_the_same_points()
    {
        using var peer = new Liquid("sqam128");
        var theirs = Samples.Scaled(peer.Points, Math.Sqrt(LetterConstellation.MeanEnergy));
        int[] labels = LetterConstellation.Points.Slice(theirs);
        Assert.That(labels, Is.Unique.And.Length.EqualTo(128));
        Assert.That(TestSignals.Distance(LetterConstellation.Points.Map(labels), theirs), Is.LessThan(1e-3));
    }

    [TestCase("133", "171", 5)]
    [TestCase("171", "133", 4)]
    public void The_order_of_the_generators_decides_the_free_distance(string first, string second, int distance)
    {
        var trellis = new PuncturedTrellis(new ConvolutionalCode(7, first, second));
        int[] Response(int bit) => Array.ConvertAll(trellis.Encode(Bits.FromWords([256 >> bit], 9)), letter => (int)letter);
        var search = new ImpulseTrellis([Response(0), Response(1), Response(2)]);
        Assert.That(search.FreeDistance(letter => BitOperations.PopCount((uint)letter)), Is.EqualTo(distance));
    }

    [Test]
    public void The_sectors_are_numbered_as_in_the_golden_table()
    {
        var rows = TestBench.Engine.Text.CsvTable.Read(Repository.PathOf("Features/QamTcm/golden/sectors.csv")).Rows;
        Assert.That(
            rows.Select(row => new SectorMap().SectorOf(new Complex32((float)row.Number("I"), (float)row.Number("Q")))),
            Is.EqualTo(rows.Select(row => row.Integer("sector"))));
    }

    // A device may beat this. The reference may not: that would mean that the bench adds too little noise.
    [Test]
    public void The_error_rate_is_no_lower_than_an_independent_model_allows()
    {
        var random = new SeededRandom(1);
        byte[] data = random.Bits(6 * 200_000);
        var points = (IqStream)Reference.Run("qam-tcm/map", Reference.Run("qam-tcm/encode", new BitStream(data)));
        var noisy = Awgn.Apply(points.Samples, Awgn.NoiseDensity(LetterConstellation.MeanEnergy, 6, ebN0Db: 13), random);
        var decoded = (BitStream)Reference.Run("qam-tcm/decode", new IqStream(noisy));
        Assert.That((double)Differences.Between<byte>(data, decoded.Bits).Length / data.Length, Is.GreaterThan(1.5e-3));
    }

    [TestCase(14, 2.2e-3)]
    [TestCase(15, 7.7e-4)]
    public void Uncoded_theory_gives_the_figures_that_the_gain_is_stated_against(double ebN0Db, double rate) =>
        Assert.That(ErrorRateTheory.Qam(64, ebN0Db), Is.EqualTo(rate).Within(3).Percent);
}
