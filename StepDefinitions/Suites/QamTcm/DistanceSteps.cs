using System.Numerics;
using TestBench.Engine.Coding;
using TestBench.Engine.Dsp;
using TestBench.Engine.Systems.QamTcm;
using TestBench.StepDefinitions.Shared;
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

    [When("the device encodes a single 1 at a4, at a5 and at a6")]
    public void DeviceEncodesImpulses()
    {
        var encode = bench.Function("qam-tcm/encode");
        int[] Response(Trial trial, int bit)
        {
            byte[] impulse = new byte[ImpulseSymbols * BitsPerSymbol];
            impulse[bit] = 1;
            bench.Record.RequireLength(bench.CallDevice(trial, encode.With(new BitStream(impulse))), ImpulseSymbols, trial);
            return trial.OutputSymbols;
        }

        bench.Do(trial => trial.Note(new ImpulseResponses([Response(trial, 3), Response(trial, 4), Response(trial, 5)])));
    }

    [Then("each response leaves a1 to a3 at zero, and ends within three symbols")]
    public void ResponsesEnd() => bench.MeasureWorst("stray labels in the responses", "labels", Limit.AtMost(0), trial =>
    {
        static bool IsStray(int label, int symbol) =>
            symbol < ImpulseTrellis.ResponseSymbols ? label is < 0 or >= Letters : label != 0;
        return (trial.Noted<ImpulseResponses>().Labels.Sum(response => response.Where(IsStray).Count()), null);
    });

    [Then($"the trellis of these responses has a free Hamming distance of {Bounds}")]
    public void FreeHammingDistance(Limit limit) => bench.MeasureWorst("free Hamming distance", "bits", limit, trial =>
        (TrellisOf(trial).FreeDistance(difference => BitOperations.PopCount((uint)difference)), null));

    [Then($"with these points, its free squared distance is {Bounds}")]
    public void FreeDistance(Limit limit) =>
        bench.MeasureWorst("free squared distance", "", limit, trial => (FreeSquaredDistance(trial), null));

    [Then($"the asymptotic gain over uncoded 64-QAM is {Bounds} dB")]
    public void AsymptoticGain(Limit limit) => bench.MeasureWorst("asymptotic coding gain", "dB", limit, trial =>
        (Decibels.FromPower(FreeSquaredDistance(trial) / Samples.MeanPower(trial.OutputIq) / UncodedRatio), null));

    [Then($"the least squared distance within a letter is {Bounds}")]
    public void WithinLetter(Limit limit) =>
        bench.MeasureWorst("least squared distance within a letter", "", limit, trial => (LeastSquaredDistances(trial)[0], null));

    [Then($"between letters, the squared distance is {Bounds} times their Hamming distance")]
    public void BetweenLetters(Limit limit) => bench.MeasureWorst("least squared distance per differing bit", "", limit, trial =>
        (LeastSquaredDistances(trial).Select((least, difference) => least / BitOperations.PopCount((uint)difference))
            .Skip(1).Min(), null));

    [Then($"the points of each letter in the golden table {Quoted} repeat its place in the table every {Number} on each rail")]
    public void LettersRepeat(string name, double period)
    {
        var rows = bench.Golden(name).Table().Rows;
        bool Same(float a, float b) => Math.Abs(Math.IEEERemainder(a - b, period)) < 0.01;

        // Table I lists the letters row by row from A, and each step along a row or down a column moves by 2.
        bool IsInPlace(Complex32[] points, int place)
        {
            long letter = Bits.Read(rows[place].Read("b1b2b3b4", Bits.Parse));
            var expected = points[0] + new Complex32(2 * (place % 4), -2 * (place / 4));
            return points.Where((_, label) => label % Letters == letter)
                .All(point => Same(point.Real, expected.Real) && Same(point.Imaginary, expected.Imaginary));
        }

        bench.MeasureWorst("letters out of place", "letters", Limit.AtMost(0), trial =>
        {
            string[] wrong = [.. rows.Where((_, place) => !IsInPlace(MappedPoints(trial), place)).Select(row => row["letter"])];
            return (wrong.Length, wrong.Length > 0 ? string.Join(", ", wrong) : null);
        });
    }

    private static ImpulseTrellis TrellisOf(Trial trial) => new([.. trial.Noted<ImpulseResponses>().Labels
        .Select(response => Array.ConvertAll(response, label => label & (Letters - 1)))]);

    // Paths through the same letters still differ if their uncoded bits do.
    private double FreeSquaredDistance(Trial trial)
    {
        double[] least = LeastSquaredDistances(trial);
        return Math.Min(least[0], TrellisOf(trial).FreeDistance(difference => difference == 0 ? 0 : least[difference]));
    }

    private Complex32[] MappedPoints(Trial trial)
    {
        if (trial.LastCall.Input is not SymbolStream labels
            || !labels.Symbols.SequenceEqual(Enumerable.Range(0, Groups * Letters)))
        {
            throw new InputException("the device's last call must map each label from 0 to 127 once");
        }

        bench.RequireDigitalRoute();
        bench.Record.RequireLength(trial.Output, labels.Length, trial);
        return trial.OutputIq;
    }

    // For each pattern of bits in which two letters can differ: how near two such points come.
    private double[] LeastSquaredDistances(Trial trial)
    {
        var points = MappedPoints(trial);
        double[] least = [.. Enumerable.Repeat(double.PositiveInfinity, Letters)];
        for (int a = 0; a < points.Length; a++)
        {
            for (int b = 0; b < a; b++)
            {
                least[(a ^ b) % Letters] = Math.Min(least[(a ^ b) % Letters], (points[a] - points[b]).MagnitudeSquared);
            }
        }

        return least;
    }

    private sealed record ImpulseResponses(int[][] Labels);
}
