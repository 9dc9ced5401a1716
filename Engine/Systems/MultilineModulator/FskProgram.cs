using static TestBench.Engine.Systems.MultilineModulator.PhaseRom;

namespace TestBench.Engine.Systems.MultilineModulator;

/// <summary>The stored words of Fig. 3.</summary>
/// <param name="TauIncrement">Δτ.</param>
/// <param name="PhaseIncrements">Δθ for each of the eight steps from space to mark.</param>
internal sealed record FskRom(int TauIncrement, int[] PhaseIncrements);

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
