namespace TestBench.StepDefinitions.Shared;

/// <summary>How far from a cycle slip the bit errors reach.</summary>
[Binding]
internal sealed class SlipSteps(Bench bench)
{
    // A differential decoder makes two wrong symbols of one.
    private const int SymbolsOfOneStray = 2;

    /// <summary>Among many trials, noise alone now and then causes an error that no decoder could avoid.</summary>
    [Given("noise may cause one stray error in one of the trials")]
    public void AllowStray() => bench.SetUp(new StrayAllowed());

    [Then($"every bit error lies within {Number} symbols of the slip")]
    public void ErrorsNearSlip(int count) => JudgeDistance("distance from the slip to the farthest error", count, Math.Abs);

    [Then($"it makes no bit error later than {Number} symbols after the slip")]
    public void RecoversFromSlip(int count) =>
        JudgeDistance("time from the slip to the last error", count, offset => Math.Max(0, offset));

    private static WrongBit[] WrongBits(Trial trial, BitComparison comparison, int mostSymbols, Func<int, int> distanceOfOffset)
    {
        var stimulus = trial.Stimulus;
        int slip = stimulus.Fact<Slip>().Symbol;
        int judgedSymbols = (stimulus.RequireData().Length - comparison.RunOutBits(stimulus)) / stimulus.BitsPerSymbol;
        Guard.That(
            slip + mostSymbols + 1 < judgedSymbols,
            $"the signal ends within {mostSymbols} symbols of the slip, so no error could be late");
        return
        [
            .. from bit in comparison.ErrorsIn(trial).Positions
               let symbol = bit / stimulus.BitsPerSymbol
               select new WrongBit(bit, symbol, distanceOfOffset(symbol - slip)),
        ];
    }

    private void JudgeDistance(string name, int mostSymbols, Func<int, int> distanceOfOffset)
    {
        var comparison = BitComparison.For(bench);
        bool allowsStray = bench.FindSetUp<StrayAllowed>() is not null;
        bench.Judge.Pooled(
            () => new FarthestError(mostSymbols, allowsStray),
            (farthest, trial) => farthest.Add(trial, WrongBits(trial, comparison, mostSymbols, distanceOfOffset)),
            farthest => [new Figure(name, "symbols", Limit.AtMost(mostSymbols), farthest.Reading)],
            farthest => farthest.Witness);
    }

    private sealed record WrongBit(int Position, int Symbol, int Distance);

    private sealed record StrayAllowed : IFact
    {
        public static string WhenMissing => "no Given step has allowed a stray error";
    }

    private sealed class FarthestError(int mostSymbols, bool allowsStray)
    {
        private Reading _worst = Reading.Exact(0);
        private string? _stray;

        public Reading Reading => _worst with { Detail = Details.Join(_worst.Detail, _stray) };

        public TrialLog? Witness { get; private set; }

        public void Add(Trial trial, WrongBit[] wrongBits)
        {
            int farSymbols = wrongBits.Where(bit => bit.Distance > mostSymbols).DistinctBy(bit => bit.Symbol).Count();
            bool isNoisy = trial.Stimulus.FindFact<NoiseLevel>() is not null;
            bool isStray = allowsStray && isNoisy && _stray is null && farSymbols is > 0 and <= SymbolsOfOneStray;
            _stray = isStray ? $"one stray error in trial {trial.Number} is left out" : _stray;

            var farthest = wrongBits.Where(bit => !isStray || bit.Distance <= mostSymbols).MaxBy(bit => bit.Distance);
            if (farthest?.Distance > _worst.Value)
            {
                string place = $"slip at symbol {trial.Stimulus.Fact<Slip>().Symbol}, wrong bit {farthest.Position}";
                _worst = Reading.Exact(farthest.Distance, $"{place}, in trial {trial.Number}");
                Witness = trial.Log;
            }
        }
    }
}
