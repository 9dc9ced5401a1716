using static TestBench.Engine.Systems.MultilineModulator.PhaseRom;

namespace TestBench.Engine.Systems.MultilineModulator;

/// <summary>The stored words of Fig. 3.</summary>
/// <param name="TauIncrement">Δτ.</param>
/// <param name="PhaseIncrements">Δθ for each of the eight steps from space to mark.</param>
internal sealed record FskRom(int TauIncrement, int[] PhaseIncrements)
{
    /// <summary>The frequency follows half a cosine. Δτ is the printed 120 at 600 Bd, and in proportion to it.</summary>
    public static FskRom For(FskWord word) => For(word, along => (1 - Math.Cos(Math.PI * along)) / 2);

    public static FskRom For(FskWord word, Func<double, double> trajectory) => new(word.Baud / 5,
        [.. Enumerable.Range(0, LastStep + 1)
            .Select(k => Increment(double.Lerp(word.SpaceHz, word.MarkHz, trajectory((double)k / LastStep))))]);
}

/// <summary>Fig. 2: τ counts up during a 1 and down during a 0, and its top bits pick the frequency.</summary>
/// <param name="shaped">False for the prior art, which jumps from one tone to the other.</param>
internal sealed class FskProgram(FskWord word, FskRom rom, byte[] bits, bool shaped)
    : LineProgram(bits.Length, word.SamplesPerBit)
{
    protected override int Update(Registers registers, int symbol, int sampleOfSymbol)
    {
        int target = LastStep * bits[symbol];
        registers.Second += rom.TauIncrement * Math.Sign(target - (registers.Second >> StepShift));
        int step = shaped ? (registers.Second >> StepShift) & LastStep : target;
        registers.Phase = (registers.Phase + rom.PhaseIncrements[step]) & (FullTurn - 1);
        return Sine(registers.Phase);
    }
}
