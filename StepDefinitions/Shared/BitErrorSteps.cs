namespace TestBench.StepDefinitions.Shared;

/// <summary>Counts of wrong bits, for channels in which a good device makes none, or only those that an event forces.</summary>
[Binding]
internal sealed class BitErrorSteps(Bench bench)
{
    /// <summary>A trellis that simply stops leaves its last decisions without the code's protection.</summary>
    [Given($"the last {Number} (bits|symbols) only flush the decoder, and are not judged")]
    public void RunOut(int count, string unit) => bench.Do(trial => trial.RunOutBits = BitErrors.ToBits(trial, count, unit));

    [Then("it makes no bit error")]
    public void NoError() => ErrorCount(Limit.AtMost(0));

    [Then($"it makes {Bounds} bit errors?")]
    public void ErrorCount(Limit limit) => Count("bit errors", limit, _ => 0);

    [Then($"it makes no bit error after the first {Number} (bits|symbols)")]
    public void NoErrorAfter(int count, string unit) =>
        Count($"bit errors after the first {count} {unit}", Limit.AtMost(0), trial => BitErrors.ToBits(trial, count, unit));

    [Then($"every bit error lies within {Number} symbols of the slip")]
    public void ErrorsNearSlip(int count) => Distance("distance from the slip to the farthest error", count, Math.Abs);

    [Then($"it makes no bit error later than {Number} symbols after the slip")]
    public void RecoversFromSlip(int count) =>
        Distance("time from the slip to the last error", count, offset => Math.Max(0, offset));

    private void Count(string name, Limit limit, Func<Trial, int> skipped) => bench.MeasureWorst(name, "bits", limit, trial =>
    {
        var errors = BitErrors.Of(bench, trial, skipped(trial));
        return (errors.Positions.Length, errors.Detail);
    });

    private void Distance(string name, int maxSymbols, Func<int, int> distanceOfOffset) =>
        bench.MeasureWorst(name, "symbols", Limit.AtMost(maxSymbols), trial =>
        {
            int slip = trial.EventSymbol ?? throw new InputException("no Given step has made the carrier slip");
            if (slip + maxSymbols + 1 >= (trial.Data.Length - trial.RunOutBits) / trial.BitsPerSymbol)
            {
                throw new InputException($"the signal ends within {maxSymbols} symbols of the slip, so no error could be late");
            }

            int DistanceOf(int bit) => distanceOfOffset((bit / trial.BitsPerSymbol) - slip);
            int[] errors = BitErrors.Of(bench, trial).Positions;
            return errors.Length == 0
                ? (0, null)
                : (errors.Max(DistanceOf), $"slip at symbol {slip}, wrong bit {errors.MaxBy(DistanceOf)}");
        });
}
