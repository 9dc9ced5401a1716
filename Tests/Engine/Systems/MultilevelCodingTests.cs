using TestBench.Engine.Dsp;
using TestBench.Engine.Statistics;
using TestBench.Engine.Systems.MultilevelCoding;
using TestBench.Engine.Text;
using TestBench.Tests.Support;

namespace TestBench.Tests.Engine.Systems;

/// <summary>Checks of the reference alone, which therefore count towards no device's verdict.</summary>
internal sealed class MultilevelCodingTests
{
    [Test]
    public void Liquid_dsp_has_the_levels_of_F()
    {
        using var peer = new Liquid("ask4");
        Assert.That(LevelsOfLastSymbol("M3"), Is.EqualTo(peer.Points.Select(point => point.Real).Order()).Within(1e-5));
    }

    [Test]
    public void Liquid_dsp_has_the_levels_of_E_and_the_two_that_it_leaves_out()
    {
        using var peer = new Liquid("ask8");
        var used = peer.Points.Select(point => point.Real).Order().Where((_, level) => level is not (2 or 5));
        Assert.That(LevelsOfLastSymbol("M6"), Is.EqualTo(used).Within(1e-5));
    }

    [Test]
    public void The_reference_schemes_have_the_exact_figures_of_the_golden_table(
        [Values("B4", "M3", "S4", "U4", "U3")] string name)
    {
        var rows = CsvTable.Read(Repository.PathOf("Features/MultilevelCoding/golden/com-exact.csv")).Rows
            .Where(row => row["scheme"] == name).ToList();
        Assert.That(rows, Has.Count.EqualTo(6));
        Assert.That(
            rows.Select(row => ExactComDb(name, row.Number("channel_db"))),
            Is.EqualTo(rows.Select(row => row.Number("com_db"))).Within(0.011));
    }

    [TestCase("U3", 7.9)]
    [TestCase("U4", 8.45)]
    public void Unequal_durations_beat_the_prior_art_only_on_a_poor_channel(string name, double crossingDb)
    {
        Assert.That(ExactComDb(name, crossingDb - 0.1), Is.GreaterThan(ExactComDb("B4", crossingDb - 0.1)));
        Assert.That(ExactComDb(name, crossingDb + 0.1), Is.LessThan(ExactComDb("B4", crossingDb + 0.1)));
    }

    private static float[] LevelsOfLastSymbol(string name) =>
        [.. SymbolsOfEachWord(name).Select(word => word[^1]).Distinct().Order()];

    private static float[][] SymbolsOfEachWord(string name)
    {
        var scheme = new SchemeTable().Create(Words.Parse<Scheme>(name));
        return [.. scheme.Encode([.. Enumerable.Range(0, scheme.WordCount)]).Chunk(scheme.SymbolsPerWord)];
    }

    // For schemes that decide each symbol alone: the chance of a word is the product of those of its levels.
    private static double ExactComDb(string name, double channelDb)
    {
        float[][] words = SymbolsOfEachWord(name);
        double[] durations = new SchemeTable().Create(Words.Parse<Scheme>(name)).Durations;
        double Chance(int symbol, float sent, float decided)
        {
            double[] levels = [.. words.Select(word => (double)word[symbol])];
            double below = levels.Where(level => level < decided).DefaultIfEmpty(double.NegativeInfinity).Max();
            double above = levels.Where(level => level > decided).DefaultIfEmpty(double.PositiveInfinity).Min();
            double sigma = Decibels.ToAmplitude(-channelDb) / Math.Sqrt(durations[symbol]);
            double Beyond(double neighbour) => ErrorRateTheory.Q((((neighbour + decided) / 2) - sent) / sigma);
            return Beyond(below) - Beyond(above);
        }

        var squaredErrors =
            from sent in words.Index()
            from decided in words.Index()
            select sent.Item.Select((level, symbol) => Chance(symbol, level, decided.Item[symbol]))
                .Aggregate(Math.Pow(sent.Index - decided.Index, 2), (product, chance) => product * chance);
        return Decibels.FromAmplitude(words.Length / Math.Sqrt(squaredErrors.Sum() / words.Length));
    }
}
