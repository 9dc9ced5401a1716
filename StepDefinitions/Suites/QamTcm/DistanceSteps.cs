using System.Numerics;
using TestBench.Engine.Coding;
using TestBench.Engine.Dsp;
using TestBench.Engine.Systems.QamTcm;
using static TestBench.Engine.Systems.QamTcm.LetterConstellation;

namespace TestBench.StepDefinitions.Suites.QamTcm;

/// <summary>The distances of qam-tcm, worked out from the device's own points and impulse responses.</summary>
[Binding]
[Scope(Tag = "qam-tcm")]
internal sealed class DistanceSteps(Bench bench)
{
    private const int ImpulseSymbols = 8;

    // Equation 4: the least squared distance of uncoded 64-QAM over its mean energy.
    private const double UncodedRatio = 4.0 / 42;

    // Table I lists the letters row by row from A, and each step along a row or down a column moves by 2.
    private const int LettersPerRow = 4;
    private const int LetterSpacing = 2;
    private const double PlaceTolerance = 0.01;

    [When("the device encodes a single 1 at a4, at a5 and at a6")]
    public void DeviceEncodesImpulses()
    {
        var encoder = bench.Bind(QamTcmSystem.Encode);
        bench.Query((_, device) =>
        {
            Answer ResponseTo(int bit)
            {
                byte[] impulse = new byte[ImpulseSymbols * BitsPerSymbol];
                impulse[bit] = 1;
                return device.Run(encoder.On(new BitStream(impulse))).RequireLength(ImpulseSymbols);
            }

            Answer[] answers = [.. Enumerable.Range(UncodedBits, BitsPerSymbol - UncodedBits).Select(ResponseTo)];
            return answers[^1].With(new ImpulseResponses(Array.ConvertAll(answers, answer => answer.Symbols)));
        });
    }

    [Then("each response leaves a1 to a3 at zero, and ends within three symbols")]
    public void ResponsesEnd() => bench.Judge.Worst("stray labels in the responses", "labels", Limit.AtMost(0), trial =>
    {
        static bool IsStray(int label, int symbol) =>
            symbol < ImpulseTrellis.ResponseSymbols ? label is < 0 or >= Letters : label != 0;

        return Reading.Exact(trial.FactOfAnyAnswer<ImpulseResponses>().Labels.Sum(response => response.Where(IsStray).Count()));
    });

    [Then($"the trellis of these responses has a free Hamming distance of {Bounds}")]
    public void FreeHammingDistance(Limit limit) => bench.Judge.Worst("free Hamming distance", "bits", limit, trial =>
        Reading.Exact(TrellisOf(trial).FreeDistance(difference => HammingWeight(difference))));

    [Then($"with these points, its free squared distance is {Bounds}")]
    public void FreeDistance(Limit limit) =>
        bench.Judge.Worst("free squared distance", "", limit, trial => Reading.Exact(FreeSquaredDistance(trial)));

    [Then($"the asymptotic gain over uncoded 64-QAM is {Bounds} dB")]
    public void AsymptoticGain(Limit limit) => bench.Judge.Worst("asymptotic coding gain", "dB", limit, trial =>
    {
        double codedRatio = FreeSquaredDistance(trial) / Samples.MeanPower(trial.Answer.Iq);
        return Reading.Exact(Decibels.FromPower(codedRatio / UncodedRatio));
    });

    [Then($"the least squared distance within a letter is {Bounds}")]
    public void WithinLetter(Limit limit) => bench.Judge.Worst("least squared distance within a letter", "", limit, trial =>
        Reading.Exact(trial.Answer.Derived(LeastSquaredDistances)[0]));

    [Then($"between letters, the squared distance is {Bounds} times their Hamming distance")]
    public void BetweenLetters(Limit limit) => bench.Judge.Worst("least squared distance per differing bit", "", limit, trial =>
    {
        double[] least = trial.Answer.Derived(LeastSquaredDistances);
        var perBit = Enumerable.Range(1, Letters - 1).Select(difference => least[difference] / HammingWeight(difference));
        return Reading.Exact(perBit.Aggregate(Math.Min));
    });

    [Then($"the points of each letter in the golden table {Quoted} repeat its place in the table every {Number} on each rail")]
    public void LettersRepeat(string name, double period)
    {
        var rows = bench.Golden(name).Table().Rows;

        bool IsWholePeriods(float distance) => Math.Abs(Math.IEEERemainder(distance, period)) < PlaceTolerance;

        bool IsInPlace(Complex32[] points, int place)
        {
            long letter = Bits.Read(rows[place].Read("b1b2b3b4", Bits.Parse));
            int column = place % LettersPerRow;
            int row = place / LettersPerRow;
            var expected = points[0] + new Complex32(LetterSpacing * column, -LetterSpacing * row);
            return points.Where((_, label) => label % Letters == letter)
                .Select(point => point - expected)
                .All(offset => IsWholePeriods(offset.Real) && IsWholePeriods(offset.Imaginary));
        }

        bench.Judge.Worst("letters out of place", "letters", Limit.AtMost(0), trial =>
        {
            var points = MappedPoints(trial.Answer);
            string[] wrong = [.. rows.Where((_, place) => !IsInPlace(points, place)).Select(row => row["letter"])];
            return Reading.Exact(wrong.Length, wrong.Length > 0 ? string.Join(", ", wrong) : null);
        });
    }

    private static int HammingWeight(int difference) => BitOperations.PopCount((uint)difference);

    private static ImpulseTrellis TrellisOf(Trial trial)
    {
        static int[] LettersOf(int[] labels) => Array.ConvertAll(labels, label => label & (Letters - 1));

        return new ImpulseTrellis(Array.ConvertAll(trial.FactOfAnyAnswer<ImpulseResponses>().Labels, LettersOf));
    }

    // Paths through the same letters still differ if their uncoded bits do.
    private static double FreeSquaredDistance(Trial trial)
    {
        double[] least = trial.Answer.Derived(LeastSquaredDistances);
        double betweenPaths = TrellisOf(trial).FreeDistance(difference => difference == 0 ? 0 : least[difference]);
        return Math.Min(least[0], betweenPaths);
    }

    private static Complex32[] MappedPoints(Answer answer)
    {
        bool mapsEachLabel =
            answer.Call.Input is SymbolStream labels && labels.Symbols.SequenceEqual(Enumerable.Range(0, Groups * Letters));
        Guard.That(mapsEachLabel, "the device's last call must map each label from 0 to 127 once");
        return answer.RequireDigitalRoute().RequireLength(Groups * Letters).Iq;
    }

    // For each pattern of bits in which two letters can differ: how near two such points come.
    private static double[] LeastSquaredDistances(Answer answer)
    {
        var points = MappedPoints(answer);
        double[] least = [.. Enumerable.Repeat(double.PositiveInfinity, Letters)];
        for (int a = 0; a < points.Length; a++)
        {
            for (int b = 0; b < a; b++)
            {
                int difference = (a ^ b) % Letters;
                least[difference] = Math.Min(least[difference], (points[a] - points[b]).MagnitudeSquared);
            }
        }

        return least;
    }

    /// <param name="Labels">The encoder's output for an impulse at a4, at a5 and at a6.</param>
    private sealed record ImpulseResponses(int[][] Labels) : IFact
    {
        public static string WhenMissing => "no When step has had the device encode a single 1 at a4, at a5 and at a6";
    }
}
